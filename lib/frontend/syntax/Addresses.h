#pragma once

#include "frontend/syntax/Fold.h"

// Expressions about memory that fold as they are built.

namespace invgen::frontend {

Expr addressOf(ObjectId object, std::int64_t offset = 0);
/// `index` has the type of addresses.
Expr advance(const Expr& pointer, const Expr& index, std::int64_t stride);
Expr plusBytes(const Expr& pointer, std::int64_t bytes);
Expr indexBelow(const Expr& index, const Rational& count);
Expr readExpr(const Expr& address, Type type, std::shared_ptr<const Access> access);
/// For Op::Explained.
Expr explained(const Expr& inRuns, const Expr& inProofs);
Expr indeterminate(Type type, std::string what);

/// A Constant or an Address.
inline bool isFixed(const Expr& expr) { return isConstant(expr) || expr->op == Op::Address; }
bool readsMemory(const Expr& expr);
/// Whether two expressions are built alike.
bool isSame(const Expr& a, const Expr& b);

/// The bytes from `origin` to `address`.
Expr bytesBetween(const Expr& origin, const Expr& address);
/// The same in elements of a size that divides them.
Expr elementsBetween(const Expr& origin, const Expr& address, std::int64_t size);
/// Null unless the expressions themselves show that the size divides them.
Expr wholeElementsBetween(const Expr& origin, const Expr& address, std::int64_t size);
/// That they are in [low, high]. Where an index decides that, it is a test of the index.
Expr liesWithin(const Expr& origin, const Expr& address, std::int64_t low, std::int64_t high);

/// The expression with `hold` applied to it or, if it is an address, to its base and its indices.
Expr withPartsHeld(const Expr& expr, const std::function<Expr(const Expr&)>& hold);

/// A node of any kind, folded.
Expr folded(const Program& program, ExprNode node);
/// That one address of the model is no higher than another.
Expr precedes(const Program& program, const Expr& first, const Expr& second);

/// That a value is what it was, where NaN is the same as NaN.
Expr isUnchanged(const Expr& now, const Expr& before);
/// What a bit-field keeps of a value.
Expr narrowed(const Expr& value, unsigned bitWidth);

} // namespace invgen::frontend
