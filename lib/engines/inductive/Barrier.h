#pragma once

#include "engines/inductive/Frame.h"
#include "support/Deadline.h"

namespace invgen::engines {

/// The search for an inductive interpolant of a system: a polynomial V with
///
///     V <= 1                               where the loop begins,
///     V(next) - 1 <= lambda * (V - 1)      on each move, for a lambda in [0, 1) of its own,
///     V >= clearance                       on the bad sets,
///
/// and the mean 0 on the samples. Then V <= c is an invariant for every c >= 1, with the margin
/// (1 - lambda) * (c - 1) to pay for rounding, and it avoids the bad sets if c < clearance.
/// For given lambdas, the largest clearance is the optimum of one sum-of-squares program.
struct BarrierProblem {
  System system;
  Frame frame;
  Cloud samples;
  unsigned degree = 2;
  /// Whether V <= c has to be an ellipsoid. Otherwise the system is confined to a box.
  bool ellipsoid = true;
  /// If set, the level c is 1 plus this and the clearance is only an objective. Otherwise the
  /// search ends at the first comfortable clearance, and c lies midway to it.
  std::optional<double> tightMargin;
  /// The most coefficients that one program may have to match.
  std::size_t mostEquations = 0;
  Deadline deadline = Deadline::never();
};

/// polynomial <= level, in the program's variables and in few digits.
struct Barrier {
  Polynomial polynomial;
  Rational level;
};

struct BarrierResult {
  std::optional<Barrier> barrier;
  /// The best that the search came to. Below 1, it tells how near the miss was.
  double clearance = 0;
};

BarrierResult findBarrier(const BarrierProblem& problem);

} // namespace invgen::engines
