#pragma once

#include "algebra/Interval.h"
#include "logic/Formula.h"

namespace invgen {

/// Ranges of unknowns and of whole polynomials, narrowed by interval propagation.
class Bounds {
public:
  /// Narrows by a formula. False means that nothing satisfies it within the bounds.
  [[nodiscard]] bool assume(const Formula& formula);
  [[nodiscard]] bool assume(const Polynomial& polynomial, const Interval& range);

  [[nodiscard]] Interval range(const Polynomial& polynomial) const;
  /// Replaces the atoms that the bounds decide.
  [[nodiscard]] Formula simplify(const Formula& formula) const;
  [[nodiscard]] const Box& box() const { return box_; }

  /// Keeps only what also holds in `other`.
  void join(const Bounds& other);

private:
  [[nodiscard]] bool assume(const Atom& atom);
  [[nodiscard]] bool narrow(Var var, const Interval& range);
  [[nodiscard]] bool narrowTerms(const Polynomial& polynomial, const Interval& range);

  Box box_;
  /// Each key has no constant term, and but for a long sum the leading coefficient 1.
  std::map<Polynomial, Interval> polynomials_;
};

} // namespace invgen
