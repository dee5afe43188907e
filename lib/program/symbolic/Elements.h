#pragma once

#include "program/symbolic/State.h"

namespace invgen::symbolic {

// The elements of buffers. A path lists what it changes. Of every other element it knows what the
// lemmas of its source say, since those hold at every index.

/// For Op::Element. Outside the buffer, it is arbitrary.
Value elementBetween(Facts& facts, BufferId buffer, const Polynomial& first,
                     const Polynomial& last);

void overwrite(State& state, const Overwrite& some);

} // namespace invgen::symbolic
