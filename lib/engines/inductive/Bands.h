#pragma once

#include "engines/inductive/Cycle.h"

namespace invgen::engines {

enum class Bands : std::uint8_t {
  Narrow,       ///< Only very narrow bands, and nothing at all if there is none.
  NarrowOrNone, ///< The same, or else just a box.
  Any,
};

/// Proposes bounds on the signals of a cycle, and on the expressions of the program that stay in a
/// band, such as `d*x` in Newton's iteration for 1/d. Each bound starts where simulation puts it,
/// and moves outward for as long as the prover finds that a step can break it.
void fitBands(Search& search, const Cycle& cycle, Bands wanted);

} // namespace invgen::engines
