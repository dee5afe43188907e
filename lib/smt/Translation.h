#pragma once

#include "logic/Formula.h"

#include <z3++.h>

namespace invgen::smt {

/// The one Z3 context of this process, made on first use.
z3::context& context();

/// Formulas as Z3 terms.
class Translation {
public:
  /// If `linearised`, each nonlinear monomial becomes a constant of its own.
  explicit Translation(bool linearised) : linearised_(linearised) {}

  /// Divisibility brings in existential unknowns, so the result must not be negated.
  z3::expr formula(const Formula& formula);
  z3::expr monomial(const Monomial& monomial);
  [[nodiscard]] const std::map<Monomial, z3::expr>& monomials() const { return monomials_; }
  /// Whether an integer had a coefficient on which Z3's cuts can run away, counting no work.
  [[nodiscard]] bool hasLongCoefficients() const { return hasLongCoefficients_; }

private:
  z3::expr atom(const Atom& atom);
  z3::expr sum(const Polynomial& polynomial, bool real);

  bool linearised_;
  bool hasLongCoefficients_ = false;
  std::map<Monomial, z3::expr> monomials_;
};

/// An irrational number is approximated.
Rational numberOf(const z3::expr& value);

} // namespace invgen::smt
