#pragma once

#include "algebra/Interval.h"

namespace invgen::engines {

/// The decimal with the fewest digits in [low, high].
Rational shortestBetween(const Rational& low, const Rational& high);

/// Each end moves out by between `least` and `most` times the radius, to a short number.
Interval inflate(const Interval& range, double least, double most);
Box inflate(Box box, double least, double most);

} // namespace invgen::engines
