#pragma once

#include "program/Expr.h"
#include "program/symbolic/Facts.h"

namespace invgen::symbolic {

/// Negate to BitXor, Floor, Ceil and Sqrt: an operation whose result has the given type.
/// A unary one ignores `b`.
Value integerOperation(Facts& facts, Op op, Type type, const Value& a, const Value& b);
Value realOperation(Facts& facts, Op op, const Value& a, const Value& b);
Value floatOperation(Facts& facts, Op op, Type type, const Value& a, const Value& b);
Value libraryCall(Facts& facts, const std::string& name, Type type, const std::vector<Value>& args);

/// An operand of a floating sum. An unrounded one need not be a number of the type.
struct Summand {
  Value value;
  bool isUnrounded = false;
};
Value floatSum(Facts& facts, Type type, const Summand& a, const Summand& b);
/// The result of a Multiply or Divide, before or after its rounding.
Value unroundedOperation(Facts& facts, Op op, Type type, const Value& a, const Value& b);
/// A value, or any real in `possible` that rounds to it in the type.
Value unroundedValue(Facts& facts, Type type, const Value& value, const Interval& possible = {});

/// Whether the error of a long sum is many times its last place. In an unrolled recurrence it would
/// grow with each round, while as an unknown of its own it dies away with the signal.
bool hasSwollenError(const Value& value, Type type);
/// Narrows the bounds, where a number of a floating type is known to be less than `limit`.
void assumeBelow(Facts& facts, Type type, const Polynomial& number, const Rational& limit);

/// Conversions to any type but Bool.
Value convertToInteger(Facts& facts, Type from, Type to, const Value& value);
Value convertToFloat(Facts& facts, Type from, Type to, const Value& value);

/// For Op::Reinterpret.
Value reinterpret(Facts& facts, Type from, Type to, const Value& value);

/// The same value, with the range that a lemma gives to a part of it, as
/// `x*x + y*y >= 1` does to `(x*x + y*y) * (1 + t*t)`.
Value narrowedByLemmas(const Facts& facts, Value value);

/// The mathematical sum and product, with errors carried along. Wrapping is the caller's concern.
Value exactSum(const Value& a, const Value& b);
Value exactNegation(const Value& a);
Value exactProduct(Facts& facts, const Value& a, const Value& b);

} // namespace invgen::symbolic
