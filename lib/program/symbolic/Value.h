#pragma once

#include "logic/Formula.h"
#include "program/Type.h"

namespace invgen::symbolic {

/// The value of an expression on a path. It is *settled* when it simply equals `term`. The other
/// forms put off a local unknown until one is needed, so that a long sum costs one and not many.
struct Value {
  Polynomial term;
  /// Holds the value; where it wraps, `term`. For a NaN, both are junk that is consistent.
  Interval range;
  /// The value is within this distance of `term`.
  Rational error;
  /// The value is `term` wrapped into this type.
  std::optional<Type> wraps;
  /// The value is 1 where this holds and 0 elsewhere, and `term` means nothing.
  std::optional<Formula> truth;
  Formula nan = Formula::constant(false);
  /// A floating value is known to be a multiple of this, unless it is 0.
  Rational grid;
  /// If it is a NaN, then it is known to be no signalling one.
  bool isQuiet = false;
  /// It is a long sum under way, whose range the ranges of its terms would not narrow. Adding those
  /// up at each of its steps would cost the square of its length.
  bool isTight = false;

  static Value constant(const Rational& value) {
    return {.term = value, .range = Interval::point(value), .grid = value.abs()};
  }
  static Value of(const Formula& truth) {
    if (truth.size() == 0)
      return constant(truth.isTrue() ? 1 : 0);
    return {.range = {0, 1}, .truth = truth};
  }

  [[nodiscard]] bool isSettled() const { return error.isZero() && !wraps && !truth; }
  [[nodiscard]] bool maySignal() const { return !isQuiet && !nan.isFalse(); }
  [[nodiscard]] std::optional<Rational> asConstant() const {
    const bool known = isSettled() && term.isConstant() && nan.isFalse();
    return known ? std::optional(term.constantTerm()) : std::nullopt;
  }
};

} // namespace invgen::symbolic
