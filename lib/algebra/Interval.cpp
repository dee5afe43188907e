#include "algebra/Interval.h"

#include <algorithm>
#include <cmath>

namespace invgen {
namespace {

using End = std::optional<Rational>;

End add(const End& a, const End& b) { return a && b ? End(*a + *b) : std::nullopt; }
End negate(const End& a) { return a ? End(-*a) : std::nullopt; }
End raise(const End& a, unsigned exponent) { return a ? End(a->pow(exponent)) : std::nullopt; }

Interval scale(const Interval& a, const Rational& factor) {
  if (factor.isZero())
    return Interval::point(0);
  const End low = a.low ? End(*a.low * factor) : std::nullopt;
  const End high = a.high ? End(*a.high * factor) : std::nullopt;
  return factor.sign() > 0 ? Interval{low, high} : Interval{high, low};
}

/// Encloses a * t for all t from `start` up to infinity.
Interval scaleUpward(const Interval& a, const Rational& start) {
  Interval result = scale(a, start);
  if (!a.isNonnegative())
    result.low.reset();
  if (!a.isNonpositive())
    result.high.reset();
  return result;
}

/// Encloses a long linear sum over the reals in doubles, where fractions would be slow. Nothing if
/// it is none, or if a number is too small or too large for that.
std::optional<Interval> rangeOfLongSum(const Polynomial& sum, const Box& box) {
  if (!sum.isLongRealSum() || sum.terms().size() > 1U << 16U)
    return std::nullopt;
  bool isOrdinary = true;
  const auto estimate = [&](const Rational& number) {
    const double value = number.estimate();
    isOrdinary &= number.isZero() || (std::abs(value) > 1e-150 && std::abs(value) < 1e150);
    return value;
  };
  double low = 0;
  double high = 0;
  double lowSize = 0;
  double highSize = 0;
  for (const auto& [coefficient, monomial] : sum.terms()) {
    std::pair ends(estimate(coefficient), estimate(coefficient));
    for (const Power& power : monomial.powers()) {
      const auto found = box.find(power.var);
      if (found == box.end() || !found->second.isBounded())
        return std::nullopt;
      ends = {ends.first * estimate(*found->second.low),
              ends.second * estimate(*found->second.high)};
    }
    if (coefficient.sign() < 0)
      std::swap(ends.first, ends.second);
    low += ends.first;
    high += ends.second;
    lowSize += std::abs(ends.first);
    highSize += std::abs(ends.second);
  }
  // Each product is off by less than 2^-48 of itself, and each addition by 2^-53 of all.
  const double share = static_cast<double>(sum.terms().size() + 64) * 0x1p-52;
  if (!isOrdinary)
    return std::nullopt;
  return Interval{Rational::fromDouble(low) - Rational::fromDouble(share * lowSize),
                  Rational::fromDouble(high) + Rational::fromDouble(share * highSize)};
}

} // namespace

bool Interval::contains(const Rational& value) const {
  return (!low || *low <= value) && (!high || value <= *high);
}

bool Interval::contains(const Interval& other) const {
  return (!low || (other.low && *low <= *other.low)) &&
         (!high || (other.high && *other.high <= *high));
}

std::optional<Rational> Interval::magnitude() const {
  return isBounded() ? End(std::max(low->abs(), high->abs())) : std::nullopt;
}

Interval Interval::integers() const {
  return {low ? End(low->ceil()) : std::nullopt, high ? End(high->floor()) : std::nullopt};
}

Interval Interval::abs() const {
  if (isNonnegative())
    return *this;
  return isNonpositive() ? -*this : Interval{0, magnitude()};
}

Interval Interval::pow(unsigned exponent) const {
  if (exponent <= 1)
    return exponent == 0 ? point(1) : *this;
  const Interval base = exponent % 2 == 0 ? abs() : *this;
  return {raise(base.low, exponent), raise(base.high, exponent)};
}

Interval Interval::reciprocal() const {
  if (contains(0))
    return {};
  return {high ? 1 / *high : Rational(), low ? 1 / *low : Rational()};
}

Interval operator+(const Interval& a, const Interval& b) {
  return {add(a.low, b.low), add(a.high, b.high)};
}

Interval operator-(const Interval& a) { return {negate(a.high), negate(a.low)}; }
Interval operator-(const Interval& a, const Interval& b) { return a + -b; }

Interval operator*(const Interval& a, const Interval& b) {
  if (a.isPoint())
    return scale(b, *a.low);
  if (b.isPoint())
    return scale(a, *b.low);
  if (b.isBounded())
    return hull(scale(a, *b.low), scale(a, *b.high));
  if (b.low)
    return scaleUpward(a, *b.low);
  return b.high ? scaleUpward(-a, -*b.high) : Interval();
}

Interval intersect(const Interval& a, const Interval& b) {
  return {!a.low || (b.low && *b.low > *a.low) ? b.low : a.low,
          !a.high || (b.high && *b.high < *a.high) ? b.high : a.high};
}

Interval hull(const Interval& a, const Interval& b) {
  return {a.low && b.low ? End(std::min(*a.low, *b.low)) : std::nullopt,
          a.high && b.high ? End(std::max(*a.high, *b.high)) : std::nullopt};
}

Interval rangeOf(const Term& term, const Box& box) {
  static const Interval everything;
  Interval product = Interval::point(term.coefficient);
  for (const auto& [var, exponent] : term.monomial.powers()) {
    const auto found = box.find(var);
    const Interval& range = found == box.end() ? everything : found->second;
    product = exponent == 1 ? product * range : product * range.pow(exponent);
  }
  return product;
}

Interval rangeOf(const Polynomial& polynomial, const Box& box) {
  if (std::optional<Interval> quick = rangeOfLongSum(polynomial, box))
    return std::move(*quick);
  Interval total = Interval::point(0);
  for (const Term& term : polynomial.terms()) {
    total = total + rangeOf(term, box);
    if (!total.low && !total.high)
      break;
  }
  return total;
}

} // namespace invgen
