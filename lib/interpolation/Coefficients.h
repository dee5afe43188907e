#pragma once

#include "check/Emptiness.h"

namespace invgen::interpolation {

/// Shortens the coefficients of a numerical polynomial. Errors are measured where they matter: by
/// how far they can move its value on the box of a frame.
class Coefficients {
public:
  Coefficients(const Polynomial& numerical, const Scaling& frame);

  /// The size of the weightiest term that is not constant. Its coefficient is rounded to 1 or -1.
  [[nodiscard]] const Rational& size() const { return size_; }
  /// A rounded polynomial times this is close to the numerical one.
  [[nodiscard]] const Rational& factor() const { return factor_; }

  /// The shortest decimals that move no term by more than `error`.
  [[nodiscard]] Polynomial decimals(const Rational& error) const;
  /// The same with the simplest fractions, which recovers coefficients that must be exact.
  [[nodiscard]] Polynomial fractions(const Rational& error) const;

private:
  using Choice = Rational (*)(const Rational& value, const Rational& tolerance);
  [[nodiscard]] Polynomial round(const Rational& error, Choice choose) const;

  std::vector<Term> terms_;
  /// The largest value of each term's monomial.
  std::vector<Rational> weights_;
  Rational size_;
  Rational factor_ = 1;
};

} // namespace invgen::interpolation
