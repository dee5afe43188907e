#pragma once

#include "engines/Search.h"

namespace invgen::engines {

/// The equations that the samples satisfy, for an engine whose own candidates may support them.
Invariant guessEquations(Search& search);

} // namespace invgen::engines
