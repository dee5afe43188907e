#pragma once

#include "program/Expr.h"
#include "program/run/Value.h"

namespace invgen::run {

/// A mathematical number within `radius` of `centre`. Numbers are exact for as long as they are
/// short, but a loop that squares a fraction doubles its length with every step.
struct Enclosure {
  Rational centre;
  Rational radius;
  bool isNan = false;

  static Enclosure of(const Value& value);
  [[nodiscard]] bool isExact() const { return radius.isZero(); }
  [[nodiscard]] Rational low() const { return centre - radius; }
  [[nodiscard]] Rational high() const { return centre + radius; }
};

/// Why an operation has no result.
enum class Doubt : std::uint8_t {
  Arbitrary, ///< It is undefined, or beyond any precision.
  Imprecise, ///< Narrower enclosures of the operands might give one.
};

/// Applies the node's operation, of which the result or an operand is an Integer or a Real.
/// A comparison gives 0 or 1, and a conversion a value of the node's type. Fractions are cut to
/// about `precision` significant bits. An operation with one operand ignores `b`.
std::variant<Enclosure, Doubt> evaluate(const ExprNode& node, const Enclosure& a,
                                        const Enclosure& b, unsigned precision);

} // namespace invgen::run
