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

/// Conversions to any type but Bool.
Value convertToInteger(Facts& facts, Type from, Type to, const Value& value);
Value convertToFloat(Facts& facts, Type from, Type to, const Value& value);

/// The mathematical sum and product, with errors carried along. Wrapping is the caller's concern.
Value exactSum(const Value& a, const Value& b);
Value exactNegation(const Value& a);
Value exactProduct(Facts& facts, const Value& a, const Value& b);

} // namespace invgen::symbolic
