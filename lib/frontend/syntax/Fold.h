#pragma once

#include "frontend/syntax/Tree.h"

// Expressions that fold as they are built. An operation that overflows, divides by zero, or might
// give a negative zero stays as it is, so that runs still meet it.

namespace invgen::frontend {

/// The `id` of a floating Multiply or Divide that may go into a sum unrounded. It is folded only
/// where that makes no difference.
constexpr std::uint32_t fusableId = 1;

Expr fold(Op op, Type type, std::vector<Expr> operands);
/// Keeps the `id` and `name` of a node that stays.
Expr fold(ExprNode node);
Expr convert(Type type, const Expr& operand);
/// Add, Subtract and so on, in the type of the left operand.
Expr arithmetic(Op op, const Expr& left, const Expr& right);
Expr arithmetic(Op op, const Expr& left, const Rational& right);
Expr compare(Op op, const Expr& left, const Expr& right);
Expr compare(Op op, const Expr& left, const Rational& right);
Expr compareWithZero(Op op, const Expr& left);
/// low <= value && value <= high
Expr between(const Rational& low, const Expr& value, const Rational& high);

Expr truth(bool value);
Expr negation(const Expr& condition);
Expr both(const Expr& left, const Expr& right);
Expr either(const Expr& left, const Expr& right);
Expr implies(const Expr& premise, const Expr& conclusion);
Expr choose(const Expr& condition, const Expr& ifTrue, const Expr& ifFalse);

inline bool isConstant(const Expr& expr) { return expr->op == Op::Constant; }
inline bool isTrue(const Expr& expr) { return isConstant(expr) && !expr->value.isZero(); }
inline bool isFalse(const Expr& expr) { return isConstant(expr) && expr->value.isZero(); }
/// Whether it is a constant whose magnitude is a power of two.
bool isPowerOfTwo(const Expr& expr);
/// Whether its evaluation is defined on all values, so that nothing is lost by skipping it.
bool isHarmless(const Expr& expr);

/// The value of a node made of constants and `const` variables alone.
std::optional<Rational> constantValue(const Node& node);

} // namespace invgen::frontend
