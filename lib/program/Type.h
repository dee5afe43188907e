#pragma once

#include "algebra/Interval.h"

namespace invgen {

/// The type of a scalar. Integer and Real are the mathematical types of annotations; under
/// `--float=real`, Real stands for the floating types too.
struct Type {
  enum class Kind : std::uint8_t { Bool, Signed, Unsigned, Float, Integer, Real };
  Kind kind = Kind::Bool;
  /// At most 64 for Signed and Unsigned; 32 or 64 for Float.
  unsigned bits = 0;

  static Type boolean() { return {Kind::Bool, 1}; }
  static Type signedInt(unsigned bits) { return {Kind::Signed, bits}; }
  static Type unsignedInt(unsigned bits) { return {Kind::Unsigned, bits}; }
  static Type floating(unsigned bits) { return {Kind::Float, bits}; }
  static Type integer() { return {Kind::Integer, 0}; }
  static Type real() { return {Kind::Real, 0}; }

  [[nodiscard]] bool isIntegral() const { return kind != Kind::Float && kind != Kind::Real; }
  [[nodiscard]] bool isFloat() const { return kind == Kind::Float; }
  [[nodiscard]] Sort sort() const { return isIntegral() ? Sort::Integer : Sort::Real; }
  /// All values of Bool, Signed or Unsigned; unbounded for the other kinds.
  [[nodiscard]] Interval range() const;

  bool operator==(const Type&) const = default;
};

/// 2^1024: what an infinity of either floating type counts as in annotations and invariants.
const Rational& infinityAsReal();

} // namespace invgen
