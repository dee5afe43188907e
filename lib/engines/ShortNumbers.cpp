#include "engines/ShortNumbers.h"

#include <algorithm>

namespace invgen::engines {

Rational shortestBetween(const Rational& low, const Rational& high) {
  if (low.sign() <= 0 && high.sign() >= 0)
    return 0;
  for (int digits = 1; low < high; ++digits)
    if (const Rational nearest = ((low + high) / 2).toDigits(digits);
        low <= nearest && nearest <= high)
      return nearest;
  return low;
}

Interval inflate(const Interval& range, double least, double most) {
  Rational radius = (*range.high - *range.low) / 2;
  radius = radius.isZero() ? std::max(range.high->abs(), Rational(1)) : radius;
  const Rational near = radius * Rational::fromDouble(least);
  const Rational far = radius * Rational::fromDouble(most);
  return {shortestBetween(*range.low - far, *range.low - near),
          shortestBetween(*range.high + near, *range.high + far)};
}

Box inflate(Box box, double least, double most) {
  for (auto& [var, range] : box)
    range = inflate(range, least, most);
  return box;
}

} // namespace invgen::engines
