#pragma once

#include "algebra/Interval.h"

#include <string_view>

namespace invgen {

/// A real function of one argument that <math.h> has, with enclosures from MPFR.
struct Elementary {
  /// Null if the name, such as `sin`, is of none.
  static const Elementary* named(std::string_view name);

  /// Holds the values on the part of `arguments` that lies in the domain, and their limits.
  [[nodiscard]] Interval enclose(const Interval& arguments) const;

  std::string_view name;
  Interval domain;
  /// Holds all values.
  Interval image;
};

/// Holds each power. The base must not be negative, nor 0 unless the exponent is positive.
Interval enclosePower(const Interval& base, const Interval& exponent);

} // namespace invgen
