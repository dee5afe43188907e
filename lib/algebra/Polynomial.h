#pragma once

#include "algebra/Monomial.h"
#include "algebra/Rational.h"

#include <functional>
#include <map>
#include <memory>

namespace invgen {

struct Term {
  Rational coefficient;
  Monomial monomial;
  bool operator==(const Term&) const = default;
};

class Polynomial;
using Substitution = std::map<Var, Polynomial>;
using Point = std::map<Var, Rational>;

/// An immutable polynomial with rational coefficients, cheap to copy. A FLINT polynomial belongs
/// to a ring with a fixed number of unknowns, so terms are stored sparsely and handed to FLINT for
/// each product and division.
class Polynomial {
public:
  Polynomial() = default;
  Polynomial(const Rational& constant);
  template <std::integral T>
  Polynomial(T constant) : Polynomial(Rational(constant)) {}
  Polynomial(Var var);
  explicit Polynomial(const Monomial& monomial, const Rational& coefficient = 1);
  /// The sum of terms in any order.
  static Polynomial sum(std::vector<Term> terms);

  /// The leading term first, with no zero coefficient.
  [[nodiscard]] const std::vector<Term>& terms() const;
  [[nodiscard]] bool isZero() const { return terms().empty(); }
  [[nodiscard]] bool isConstant() const { return degree() == 0; }
  [[nodiscard]] unsigned degree() const;
  [[nodiscard]] unsigned degreeIn(Var var) const;
  [[nodiscard]] Rational coefficient(const Monomial& monomial) const;
  [[nodiscard]] Rational constantTerm() const;
  /// Sorted.
  [[nodiscard]] std::vector<Var> variables() const;
  /// The unknown, if the polynomial is exactly one.
  [[nodiscard]] std::optional<Var> asVariable() const;
  /// Whether all unknowns range over the integers.
  [[nodiscard]] bool hasIntegerVariables() const;
  /// Whether it is linear in a real and has many terms, as the step of a large filter does.
  [[nodiscard]] bool isLongRealSum() const;
  /// The positive number that divides the coefficients into coprime integers; 0 for zero.
  [[nodiscard]] Rational content() const;

  [[nodiscard]] Polynomial pow(unsigned exponent) const;
  [[nodiscard]] Polynomial derivative(Var var) const;
  /// Replaces the given unknowns, all at once.
  [[nodiscard]] Polynomial substitute(const Substitution& values) const;
  /// An unknown that `point` lacks is 0.
  [[nodiscard]] Rational evaluate(const Point& point) const;

private:
  explicit Polynomial(std::vector<Term> sortedTerms);
  friend Polynomial operator+(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);

  std::shared_ptr<const std::vector<Term>> terms_;
};

Polynomial operator+(const Polynomial& a, const Polynomial& b);
Polynomial operator-(const Polynomial& a, const Polynomial& b);
Polynomial operator*(const Polynomial& a, const Polynomial& b);
Polynomial operator-(const Polynomial& a);
inline Polynomial& operator+=(Polynomial& a, const Polynomial& b) { return a = a + b; }
inline Polynomial& operator-=(Polynomial& a, const Polynomial& b) { return a = a - b; }
inline Polynomial& operator*=(Polynomial& a, const Polynomial& b) { return a = a * b; }
bool operator==(const Polynomial& a, const Polynomial& b);
/// An arbitrary total order, for containers.
std::strong_ordering operator<=>(const Polynomial& a, const Polynomial& b);

/// dividend = remainder + the sum of quotients[i] * divisors[i]
struct Division {
  std::vector<Polynomial> quotients;
  Polynomial remainder;
};
/// No divisor may be zero.
Division divide(const Polynomial& dividend, std::span<const Polynomial> divisors);

} // namespace invgen
