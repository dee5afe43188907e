#pragma once

#include "algebra/Polynomial.h"

namespace invgen {

/// A closed interval with exact ends. A missing end is infinite.
struct Interval {
  std::optional<Rational> low;
  std::optional<Rational> high;

  static Interval point(const Rational& value) { return {value, value}; }
  static Interval around(const Rational& radius) { return {-radius, radius}; }

  [[nodiscard]] bool isEmpty() const { return low && high && *low > *high; }
  [[nodiscard]] bool isBounded() const { return low && high; }
  [[nodiscard]] bool isPoint() const { return low && high && *low == *high; }
  [[nodiscard]] bool isNonnegative() const { return low && low->sign() >= 0; }
  [[nodiscard]] bool isNonpositive() const { return high && high->sign() <= 0; }
  [[nodiscard]] bool contains(const Rational& value) const;
  [[nodiscard]] bool contains(const Interval& other) const;
  /// The largest absolute value, if there is one.
  [[nodiscard]] std::optional<Rational> magnitude() const;
  /// Shrinks the ends to integers.
  [[nodiscard]] Interval integers() const;
  [[nodiscard]] Interval abs() const;
  [[nodiscard]] Interval pow(unsigned exponent) const;
  /// Unbounded if the interval holds 0.
  [[nodiscard]] Interval reciprocal() const;

  bool operator==(const Interval&) const = default;
};

Interval operator+(const Interval& a, const Interval& b);
Interval operator-(const Interval& a, const Interval& b);
Interval operator*(const Interval& a, const Interval& b);
Interval operator-(const Interval& a);
Interval intersect(const Interval& a, const Interval& b);
Interval hull(const Interval& a, const Interval& b);

/// An unknown that a box lacks is unbounded.
using Box = std::map<Var, Interval>;

/// Encloses the values on the box, term by term.
Interval rangeOf(const Term& term, const Box& box);
Interval rangeOf(const Polynomial& polynomial, const Box& box);

} // namespace invgen
