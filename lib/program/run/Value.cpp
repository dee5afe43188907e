#include "program/run/Value.h"

#include "support/Overloaded.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace invgen::run {

Value nearestValue(const Rational& number, Type type) {
  if (type.kind == Type::Kind::Real)
    return number;
  if (type.isFloat())
    return number.toDouble(type.bits);
  Rational rounded = (number + Rational(1, 2)).floor();
  const Interval range = type.range();
  if (!range.low || !range.high)
    return rounded;
  return toValue(std::clamp(rounded, *range.low, *range.high).toBits(), type);
}

std::optional<Rational> toRational(const Value& value) {
  using Result = std::optional<Rational>;
  return std::visit(Overloaded{[](double x) -> Result {
                                 if (std::isnan(x))
                                   return std::nullopt;
                                 if (std::isinf(x))
                                   return x > 0 ? infinityAsReal() : -infinityAsReal();
                                 return Rational::fromDouble(x);
                               },
                               [](const auto& x) -> Result { return Rational(x); }},
                    value);
}

double toDouble(const Value& value) {
  return std::visit(Overloaded{[](const Rational& x) { return x.toDouble(); },
                               [](auto x) { return static_cast<double>(x); }},
                    value);
}

bool isSame(const Value& a, const Value& b) {
  const auto* x = std::get_if<double>(&a);
  const auto* y = std::get_if<double>(&b);
  if (x == nullptr || y == nullptr)
    return a == b;
  return wordOf(*x) == wordOf(*y) || (std::isnan(*x) && std::isnan(*y));
}

std::string toText(const Value& value, Type type) {
  return std::visit(
      Overloaded{[](const Rational& x) { return x.toDecimal().value_or(x.toString()); },
                 [&](double x) {
                   if (std::isnan(x))
                     return std::string("nan");
                   return type == Type::floating(32) ? fmt::to_string(static_cast<float>(x))
                                                     : fmt::to_string(x);
                 },
                 [](auto x) { return std::to_string(x); }},
      value);
}

Word normalise(Word word, Type type) {
  const unsigned unused = 64 - type.bits;
  switch (type.kind) {
  case Type::Kind::Bool:
    return word != 0 ? 1 : 0;
  case Type::Kind::Signed:
    return static_cast<Word>(asSigned(word << unused) >> unused);
  case Type::Kind::Unsigned:
    return word << unused >> unused;
  case Type::Kind::Float:
    return type.bits == 32 ? wordOf(roundToSingle(asDouble(word))) : word;
  default:
    return word;
  }
}

Value toValue(Word word, Type type) {
  switch (type.kind) {
  case Type::Kind::Unsigned:
    return word;
  case Type::Kind::Float:
    return asDouble(word);
  case Type::Kind::Integer:
    return Rational(asSigned(word));
  case Type::Kind::Real:
    return Rational::parse(fmt::to_string(asDouble(word))).value_or(0);
  default:
    return asSigned(word);
  }
}

Word toWord(const Value& value, Type type) {
  if (!type.isIntegral())
    return normalise(wordOf(toDouble(value)), type);
  const Word word =
      std::visit(Overloaded{[](const Rational& x) { return x.truncate().toBits(); },
                            [](double x) { return toRational(x).value_or(0).truncate().toBits(); },
                            [](auto x) { return static_cast<Word>(x); }},
                 value);
  return normalise(word, type);
}

} // namespace invgen::run
