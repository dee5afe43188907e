#pragma once

#include "check/Prover.h"

namespace invgen::check {

/// The states that would break a verification condition.
struct BadStates {
  Formula formula;
  /// Holds all of them.
  Box box;
  Box roundingErrors;
  std::string condition;
};

/// Splits the formula into basic sets, with definitions substituted and rounding errors paid for
/// from the margin, and tries to show each empty over the reals. Appends the certificates that it
/// accepts. `solver` is a linearised one, and is left as it was.
Finding refuteOverReals(const BadStates& bad, const Effort& effort, smt::Solver& solver,
                        std::vector<EmptinessCertificate>& accepted);

} // namespace invgen::check
