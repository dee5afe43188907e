#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// An operation on numbers at `site`, with its checks, and under -fwrapv.
Expr operate(Context& context, const Node& site, Op op, Type type, std::vector<Expr> operands);
/// A pointer moved by `count` elements: forward for Add, backward for Subtract.
Expr moved(Context& context, const Expr& pointer, const CType& element, const Expr& count,
           Op direction);
/// In elements.
Expr distance(Context& context, const Expr& left, const Expr& right, const CType& element);
Expr comparePointers(Context& context, Op op, const Expr& left, const Expr& right);
Expr pointerToNumber(Context& context, const Expr& pointer, Type type);
Expr numberToPointer(Context& context, const Expr& number);

} // namespace invgen::frontend
