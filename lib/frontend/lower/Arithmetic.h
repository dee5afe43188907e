#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// An operation on numbers at `site`, with the checks of --check-overflow, and under -fwrapv.
Expr operate(Context& context, const Node& site, Op op, Type type, std::vector<Expr> operands);

/// A pointer moved by `count` elements: forward for Add, backward for Subtract.
Value advance(Context& context, const Value& pointer, const CType& element, const Expr& count,
              Op direction, bool isInArray);
/// In elements.
Expr distance(Context& context, const Value& left, const Value& right, const CType& element);
Expr comparePointers(Context& context, Op op, const Value& left, const Value& right);

} // namespace invgen::frontend
