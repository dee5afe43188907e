#pragma once

#include "algebra/Interval.h"
#include "logic/Formula.h"

namespace invgen {

/// A basic semialgebraic set: the points of a box where some polynomials have given signs.
struct BasicSet {
  std::vector<Polynomial> nonnegative;
  std::vector<Polynomial> positive;
  std::vector<Polynomial> zero;
  Box box;

  /// Those of the polynomials, sorted.
  [[nodiscard]] std::vector<Var> variables() const;
  [[nodiscard]] Formula toFormula() const;
};

/// Sets whose union holds the formula's solutions, or nothing if that takes more than `limit`.
/// p != 0 splits in two and divisibility is dropped; otherwise the union is exact. Each box is the
/// one that interval propagation derives from the set's own constraints.
std::optional<std::vector<BasicSet>> disjunctiveNormalForm(const Formula& formula,
                                                           std::size_t limit);

/// `polynomial` lies in `range`.
Formula within(const Polynomial& polynomial, const Interval& range);

} // namespace invgen
