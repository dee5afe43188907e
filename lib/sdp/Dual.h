#pragma once

#include "sdp/Presolve.h"

namespace invgen::sdp {

/// The time to solve grows with the cube of the number of equations. An S-procedure has one for
/// nearly every entry of its matrices, and few degrees of freedom: X = X0 + sum of y_k * A_k. Its
/// dual has one equation for each y_k, and X as its slack.
///
/// Returns that dual, over the same matrices, if it is much smaller. Its `bound`, less its
/// objective at any of its solutions, is at least the optimum of the presolved problem.
struct Dual {
  Problem problem;
  double bound = 0;
};
std::optional<Dual> smallerDual(const Presolve& presolve);

} // namespace invgen::sdp
