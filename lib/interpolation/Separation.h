#pragma once

#include "interpolation/Interpolant.h"
#include "sos/Program.h"

namespace invgen::interpolation {

struct Settings {
  /// Of the separating polynomial.
  unsigned maxDegree = 12;
  /// Of the sums of squares that prove it.
  unsigned maxRelaxation = 14;
  /// The largest sos::Program::size() to solve.
  std::size_t maxSize = 2500;
  /// Z3's work on one case of a candidate that has no certificate.
  unsigned work = 300'000;
  /// Adds constraints on the polynomial h, which is positive on A and negative on B.
  std::function<void(sos::Program&, const sos::Expression& h, const sos::Relaxation&)> constrain;
  std::function<void(const std::string&)> log;
  Deadline deadline = Deadline::never();

  /// For a query that is worth `factor` times the usual work.
  [[nodiscard]] smt::Budget queryBudget(unsigned factor = 1) const {
    return {deadline.atMost(2.0 * factor), work * factor};
  }
};

/// The paper's method: one polynomial inequality that separates all cases of A from all cases of B,
/// from sums of squares of rising degree. Each case of the result has been confirmed, by an exact
/// certificate or by Z3.
std::optional<Separator> findSeparator(const Sides& sides, const Settings& settings);

/// Has Z3 confirm that a formula separates all cases.
std::optional<Separator> confirmByZ3(const Formula& formula, const Sides& sides,
                                     const smt::Budget& budget);

} // namespace invgen::interpolation
