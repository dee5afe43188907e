#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// The value of an expression, or the address of an lvalue. It may read variables, so it must be
/// used before they can change.
Value evaluate(Context& context, const Node& node);
/// For its effects alone.
void discard(Context& context, const Node& node);
/// Keeps any overflow in a value that nothing uses from going unseen.
void discard(Context& context, const Value& value);

/// The scalar of a value, or an approximation of one that has none.
Expr scalarOf(Context& context, const Value& value, Type type);
Expr evaluateCondition(Context& context, const Node& node);
void branchOn(Context& context, const Node& condition, BlockId ifTrue, BlockId ifFalse);
Value convertValue(Context& context, const Value& value, const CType& from, const CType& to);

} // namespace invgen::frontend
