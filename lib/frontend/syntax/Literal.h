#pragma once

#include "algebra/Rational.h"

namespace invgen::frontend {

/// A C number, with its digits read exactly.
struct Literal {
  Rational value;
  bool isInteger = true;
  /// 32 after the suffix `f`, 64 after ACSL's suffix `d`, and otherwise 0.
  unsigned floatBits = 0;
};

/// Nothing if the text is malformed, or has more digits or a larger exponent than the limit.
std::optional<Literal> parseLiteral(std::string_view text);
/// Reads a character constant, given with its quotes. Only ASCII has one value on all targets.
std::optional<Rational> parseCharacter(std::string_view text);

/// The nearest value of the floating type with 32 or 64 bits, with infinityAsReal() for overflow.
Rational roundToFloat(const Rational& value, unsigned bits);

} // namespace invgen::frontend
