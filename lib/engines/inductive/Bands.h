#pragma once

#include "engines/inductive/Cycle.h"

namespace invgen::engines {

/// Proposes bounds on the signals of a cycle, and on the expressions of the program that stay in a
/// narrow band, such as `d*x` in Newton's iteration for 1/d. Each bound starts where simulation
/// puts it, and moves outward for as long as the prover finds that a step can break it.
void fitBands(Search& search, const Cycle& cycle);

} // namespace invgen::engines
