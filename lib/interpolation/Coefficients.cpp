#include "interpolation/Coefficients.h"

namespace invgen::interpolation {

Coefficients::Coefficients(const Polynomial& numerical, const Scaling& frame)
    : terms_(numerical.terms()) {
  for (const Term& term : terms_) {
    Rational weight = 1;
    for (const Power& power : term.monomial.powers()) {
      const Scale& scale = frame.at(power.var);
      weight *= (scale.centre.abs() + scale.radius).pow(power.exponent);
    }
    const Rational size = term.coefficient.abs() * weight;
    if (size > size_ && (term.monomial.degree() > 0 || size > size_ * 1'000'000)) {
      size_ = size;
      factor_ = term.coefficient.abs();
    }
    weights_.push_back(std::move(weight));
  }
}

Polynomial Coefficients::round(const Rational& error, Choice choose) const {
  std::vector<Term> terms;
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const Rational value = terms_[i].coefficient / factor_;
    if (const Rational tolerance = error / weights_[i] / factor_; value.abs() > tolerance)
      terms.push_back({choose(value, tolerance), terms_[i].monomial});
  }
  return Polynomial::sum(std::move(terms));
}

Polynomial Coefficients::decimals(const Rational& error) const {
  return round(error, [](const Rational& value, const Rational& tolerance) {
    for (int digits = 1;; ++digits)
      if (Rational rounded = value.toDigits(digits); (rounded - value).abs() <= tolerance)
        return rounded;
  });
}

Polynomial Coefficients::fractions(const Rational& error) const {
  return round(error, [](const Rational& value, const Rational& tolerance) {
    return simplestBetween(value - tolerance, value + tolerance);
  });
}

} // namespace invgen::interpolation
