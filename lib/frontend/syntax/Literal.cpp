#include "frontend/syntax/Literal.h"

#include "frontend/Limits.h"
#include "frontend/syntax/Conventions.h"
#include "program/Type.h"

#include <cctype>
#include <charconv>
#include <cmath>

namespace invgen::frontend {

namespace {

/// Appends the digits at the start of `text` to `value`, and tells how many there were.
int readDigits(std::string_view& text, int base, Rational& value) {
  int count = 0;
  for (int digit = 0; !text.empty(); text.remove_prefix(1), ++count) {
    if (std::from_chars(text.begin(), text.begin() + 1, digit, base).ec != std::errc())
      break;
    value = value * base + digit;
  }
  return count;
}

bool consume(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix))
    return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::optional<std::int64_t> readExponent(std::string_view& text) {
  const bool negative = !consume(text, "+") && consume(text, "-");
  Rational size;
  if (readDigits(text, 10, size) == 0 || size > limits::literalDigits)
    return std::nullopt;
  return (negative ? -size : size).toInt64();
}

} // namespace

std::optional<Literal> parseLiteral(std::string_view spelling) {
  if (spelling.size() > limits::literalDigits)
    return std::nullopt;
  std::string lower;
  for (const char c : spelling)
    lower += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  std::string_view text = lower;
  int base = 10;
  if (consume(text, "0x"))
    base = 16;
  else if (consume(text, "0b"))
    base = 2;
  else if (text.starts_with('0') && text.find_first_of(".e") == std::string_view::npos)
    base = 8;

  Literal literal;
  int digits = readDigits(text, base, literal.value);
  if (base >= 10 && consume(text, ".")) {
    const int decimals = readDigits(text, base, literal.value);
    literal.value /= Rational(base).pow(decimals);
    literal.isInteger = false;
    digits += decimals;
  }
  if (base >= 10 && consume(text, base == 16 ? "p" : "e")) {
    const std::optional<std::int64_t> exponent = readExponent(text);
    if (!exponent)
      return std::nullopt;
    literal.value *= Rational(base == 16 ? 2 : 10).pow(*exponent);
    literal.isInteger = false;
  }
  if (digits == 0 ||
      !(text.empty() || isOneOf(text, literal.isInteger ? "u l ul lu ll ull llu" : "f d l")))
    return std::nullopt;
  if (text == "f" || text == "d")
    literal.floatBits = text == "f" ? 32 : 64;
  return literal;
}

std::optional<Rational> parseCharacter(std::string_view text) {
  constexpr std::string_view escapes = "abfnrtv\\'\"?";
  constexpr std::string_view meanings = "\a\b\f\n\r\t\v\\'\"?";
  text = text.substr(1, text.size() - 2);
  Rational value;
  if (!consume(text, "\\")) {
    value = static_cast<unsigned char>(text[0]);
    text.remove_prefix(1);
  } else if (text.size() == 1 && escapes.find(text[0]) != std::string_view::npos) {
    return Rational(int{meanings[escapes.find(text[0])]});
  } else if (const int base = consume(text, "x") ? 16 : 8;
             text.size() > 3 || readDigits(text, base, value) == 0) {
    return std::nullopt;
  }
  return text.empty() && value < 128 ? std::optional(value) : std::nullopt;
}

Rational roundToFloat(const Rational& value, unsigned bits) {
  const double rounded = value.toDouble(bits);
  return std::isinf(rounded) ? infinityAsReal() * value.sign() : Rational::fromDouble(rounded);
}

} // namespace invgen::frontend
