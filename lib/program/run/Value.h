#pragma once

#include "program/Type.h"

#include <variant>

namespace invgen::run {

/// A concrete scalar. Bool and Signed values are int64_t, Unsigned ones uint64_t, and Float ones
/// double. Integer and Real values are Rational; a Real that is known only roughly is a double.
using Value = std::variant<std::int64_t, std::uint64_t, double, Rational>;

/// The value of the type that is nearest to a number: rounded, and held within the type's range.
Value nearestValue(const Rational& number, Type type);

/// Nothing for NaN; plus or minus infinityAsReal() for an infinity.
std::optional<Rational> toRational(const Value& value);
double toDouble(const Value& value);

/// Unlike `==`, it tells the two zeros apart and finds NaN the same as NaN.
bool isSame(const Value& a, const Value& b);

/// The shortest text that reads back as the same value of the type: `-3`, `0.1`, `1/3`, `nan`.
std::string toText(const Value& value, Type type);

} // namespace invgen::run
