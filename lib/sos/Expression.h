#pragma once

#include "algebra/Polynomial.h"

namespace invgen::sos {

/// A number that the solver chooses.
using Decision = std::uint32_t;

/// A polynomial whose coefficients are affine in the decisions: known + sum of d * parts[d].
/// It is exact, so that moving it far from the origin loses no digits.
class Expression {
public:
  Expression() = default;
  template <std::convertible_to<Polynomial> T>
  Expression(const T& known) : known_(known) {}
  /// decision * part
  Expression(Decision decision, const Polynomial& part) : parts_{{decision, part}} {}

  [[nodiscard]] const Polynomial& known() const { return known_; }
  [[nodiscard]] const std::map<Decision, Polynomial>& parts() const { return parts_; }
  /// Every monomial that may have a coefficient, each with coefficient 1.
  [[nodiscard]] Polynomial support() const;

  /// Applies a linear map of polynomials, such as a derivative or an integral.
  [[nodiscard]] Expression map(const std::function<Polynomial(const Polynomial&)>& linear) const;
  /// h(f(x)) from h(x), or the value at a point if all values are constants.
  [[nodiscard]] Expression substitute(const Substitution& values) const;

  Expression& operator+=(const Expression& other);
  Expression& operator-=(const Expression& other) { return *this += -other; }
  friend Expression operator-(const Expression& a) { return a * Polynomial(-1); }
  friend Expression operator+(Expression a, const Expression& b) { return std::move(a += b); }
  friend Expression operator-(Expression a, const Expression& b) { return std::move(a -= b); }
  friend Expression operator*(const Expression& a, const Polynomial& b) {
    return a.map([&](const Polynomial& part) { return part * b; });
  }
  friend Expression operator*(const Polynomial& a, const Expression& b) { return b * a; }

private:
  Polynomial known_;
  std::map<Decision, Polynomial> parts_;
};

} // namespace invgen::sos
