#pragma once

#include "program/Type.h"

#include <bit>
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

/// A value in 64 bits, for speed: an integer extended to that width, or the bits of a double.
/// A `float` is held as the double that equals it.
using Word = std::uint64_t;

inline double asDouble(Word word) { return std::bit_cast<double>(word); }
inline std::int64_t asSigned(Word word) { return static_cast<std::int64_t>(word); }
inline Word wordOf(double value) { return std::bit_cast<Word>(value); }
inline double roundToSingle(double value) { return static_cast<float>(value); }

/// The order of the values that two words of a type stand for.
inline bool isLess(Word a, Word b, Type type) {
  if (!type.isIntegral())
    return asDouble(a) < asDouble(b);
  return type.kind == Type::Kind::Unsigned ? a < b : asSigned(a) < asSigned(b);
}

/// Any word as one of the type: wrapped or rounded.
Word normalise(Word word, Type type);
/// A Real is taken to be the shortest decimal that rounds to the double, so that 0.1 is 1/10.
Value toValue(Word word, Type type);
/// Wraps or rounds a value that the type lacks.
Word toWord(const Value& value, Type type);

} // namespace invgen::run
