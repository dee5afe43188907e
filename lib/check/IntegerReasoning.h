#pragma once

#include "check/Prover.h"

namespace invgen::check {

/// Whether a formula is `p == c1 || p == c2 || ...` with so many cases that it is best to take them
/// one by one.
bool isLongValueList(const Formula& formula);

/// Tries to show that `premises && negatedGoal` has no solution, by polynomial reduction over the
/// integers and modulo the moduli in it, and by products of its inequalities. `solver` is a
/// linearised one, and is left as it was.
Finding refuteByAlgebra(const Formula& premises, const Formula& negatedGoal, const Effort& effort,
                        smt::Solver& solver);

} // namespace invgen::check
