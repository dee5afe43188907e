#pragma once

#include "algebra/Interval.h"
#include "logic/Formula.h"

namespace invgen::check {

/// Takes out the inputs that multiply the state, such as a gain that varies. Where the last atom,
/// p >= 0 or p > 0, is convex in such an unknown, it holds at an end of its range if anywhere. The
/// other atoms with that unknown are dropped.
///
/// Returns conjunctions of degree at most 2, one of which is satisfiable if the atoms are within
/// the box. Nothing if there is no such input, or if the degree stays higher.
std::optional<std::vector<std::vector<Formula>>> atCorners(const std::vector<Formula>& atoms,
                                                           const Box& box);

} // namespace invgen::check
