#include "frontend/syntax/Fold.h"

#include "frontend/syntax/Literal.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

using Number = std::optional<Rational>;

/// Larger constants are left unfolded, so that repeated squaring cannot exhaust the memory.
constexpr std::size_t largestBits = 1U << 14U;

bool isInfinite(const Expr& constant) {
  return constant->type.isFloat() && constant->value.abs() == infinityAsReal();
}

Rational wrap(const Rational& value, Type type) {
  const Rational low = *type.range().low;
  return (value - low).mod(Rational::powerOfTwo(type.bits)) + low;
}

/// What an operation with this exact result gives in a type.
Number represent(const Rational& exact, Type type) {
  if (type.isFloat()) {
    const Rational rounded = roundToFloat(exact, type.bits);
    return rounded.isZero() && !exact.isZero() ? Number() : rounded;
  }
  if (type.kind == Type::Kind::Unsigned)
    return wrap(exact, type);
  return type.range().contains(exact) && exact.bitSize() < largestBits ? exact : Number();
}

Number converted(const Expr& operand, Type type) {
  const Rational& value = operand->value;
  if (type.kind == Type::Kind::Bool)
    return Rational(value.isZero() ? 0 : 1);
  if (!type.isIntegral())
    return represent(value, type);
  if (operand->type.isIntegral())
    return type.kind == Type::Kind::Integer ? value : wrap(value, type);
  const bool fits = !isInfinite(operand) && type.range().contains(value.truncate());
  return fits ? value.truncate() : Number();
}

Number bitwise(Op op, Type type, const Rational& a, const Rational& b) {
  if (type.kind == Type::Kind::Integer && !(a.toInt64() && b.toInt64()))
    return std::nullopt;
  const std::uint64_t x = a.toBits();
  const std::uint64_t y = b.toBits();
  const std::uint64_t bits = op == Op::BitAnd ? x & y : op == Op::BitOr ? x | y : x ^ y;
  return wrap(bits, type.kind == Type::Kind::Integer ? Type::signedInt(64) : type);
}

Number shifted(Op op, Type type, const Rational& a, const Rational& count) {
  if (count < 0 || count >= (type.kind == Type::Kind::Integer ? largestBits : type.bits))
    return std::nullopt;
  const Rational factor = Rational::powerOfTwo(*count.toInt64());
  if (op == Op::ShiftRight)
    return (a / factor).floor();
  return type.kind == Type::Kind::Signed && a < 0 ? Number() : represent(a * factor, type);
}

Number calculated(Op op, Type type, const Rational& a, const Rational& b) {
  const bool mayBeNegativeZero = type.isFloat() && (a * b).isZero() && (a < 0 || b < 0);
  switch (op) {
  case Op::Add:
    return represent(a + b, type);
  case Op::Subtract:
    return represent(a - b, type);
  case Op::Multiply:
    return mayBeNegativeZero ? Number() : represent(a * b, type);
  case Op::Divide:
    if (b.isZero() || mayBeNegativeZero)
      return std::nullopt;
    return represent(type.isIntegral() ? (a / b).truncate() : a / b, type);
  case Op::Remainder:
    if (b.isZero() || !type.isIntegral() || !represent((a / b).truncate(), type))
      return std::nullopt;
    return a - (a / b).truncate() * b;
  case Op::ShiftLeft:
  case Op::ShiftRight:
    return shifted(op, type, a, b);
  case Op::BitAnd:
  case Op::BitOr:
  case Op::BitXor:
    return bitwise(op, type, a, b);
  case Op::Min:
    return std::min(a, b);
  case Op::Max:
    return std::max(a, b);
  default:
    return std::nullopt;
  }
}

/// Of constant operands.
Number evaluated(Op op, Type type, const std::vector<Expr>& operands) {
  const Rational& a = operands.front()->value;
  const Rational& b = operands.back()->value;
  switch (op) {
  case Op::Convert:
    return converted(operands[0], type);
  case Op::Negate:
    return type.isFloat() && a.isZero() ? Number() : represent(-a, type);
  case Op::BitNot:
    return represent(-a - 1, type);
  case Op::Abs:
    return represent(a.abs(), type);
  case Op::Floor:
    return a.floor();
  case Op::Ceil:
    return a < 0 && a > -1 ? Number() : a.ceil();
  case Op::Not:
    return Rational(a.isZero() ? 1 : 0);
  case Op::Less:
    return Rational(a < b ? 1 : 0);
  case Op::LessEqual:
    return Rational(a <= b ? 1 : 0);
  case Op::Equal:
  case Op::NotEqual:
    return Rational((a == b) == (op == Op::Equal) ? 1 : 0);
  default:
    return std::ranges::any_of(operands, isInfinite) ? Number() : calculated(op, type, a, b);
  }
}

/// The operand of a conversion between integral types that keeps every value, or else null.
Expr beforeWidening(const Expr& expr) {
  if (expr->op != Op::Convert || !expr->type.isIntegral())
    return nullptr;
  const Expr& inner = expr->operands[0];
  const bool widens = inner->type.isIntegral() && expr->type.range().contains(inner->type.range());
  return widens ? inner : nullptr;
}

Expr simplifiedLogic(Op op, const Expr& a, const Expr& b) {
  const auto isNeutral = op == Op::And ? isTrue : isFalse;
  if (isConstant(a))
    return isNeutral(a) ? b : a;
  if (isNeutral(b))
    return a;
  return isConstant(b) && isHarmless(a) ? b : nullptr;
}

/// A simpler form that needs only some operands to be constant, or else null.
Expr simplified(Op op, Type type, const std::vector<Expr>& operands) {
  const Expr& a = operands.front();
  const Expr& b = operands.back();
  const auto is = [&](const Expr& expr, int value) {
    return !type.isFloat() && isConstant(expr) && expr->value == value;
  };
  switch (op) {
  case Op::Convert:
    if (a->type == type)
      return a;
    return beforeWidening(a) ? convert(type, beforeWidening(a)) : nullptr;
  case Op::And:
  case Op::Or:
    return simplifiedLogic(op, a, b);
  case Op::Select:
    return isConstant(a) ? operands[isTrue(a) ? 1 : 2] : nullptr;
  case Op::Not:
    return a->op == Op::Not ? a->operands[0] : nullptr;
  case Op::Equal:
  case Op::NotEqual:
    if (const Expr inner = beforeWidening(a); inner && inner->type == Type::boolean() && is(b, 0))
      return op == Op::Equal ? negation(inner) : inner;
    return nullptr;
  case Op::Add:
    return is(a, 0) ? b : is(b, 0) ? a : nullptr;
  case Op::Subtract:
    return is(b, 0) ? a : nullptr;
  case Op::Multiply:
    return is(a, 1) ? b : is(b, 1) ? a : nullptr;
  default:
    return nullptr;
  }
}

/// Whether an operation on constants may have to round. A compiler may do in floats what is
/// written in doubles, if the operands allow it.
bool mayRound(const ExprNode& node) {
  const Rational& a = node.operands[0]->value;
  const Rational& b = node.operands[1]->value;
  if (b.isZero())
    return false;
  const auto fits = [](const Rational& value, unsigned bits) {
    return value.abs() < infinityAsReal() && roundToFloat(value, bits) == value;
  };
  return !fits(node.op == Op::Multiply ? a * b : a / b,
               fits(a, 32) && fits(b, 32) ? 32 : node.type.bits);
}

Expr constantOf(const Node& node, unsigned lookUps) {
  if (!node.type->isNumber())
    return nullptr;
  if (node.kind == Node::Kind::Constant && node.op == Op::Constant)
    return constantExpr(node.type->scalar, node.value);
  if (node.kind == Node::Kind::Old)
    return constantOf(node.child(0), lookUps);
  if (node.kind == Node::Kind::Read) {
    const Declaration* variable = node.child(0).declaration;
    const bool isFixed = variable != nullptr && variable->type->isConst && node.isPure &&
                         variable->initialisers && variable->initialisers->size() == 1;
    return isFixed && lookUps > 0 ? constantOf(*variable->initialisers->front().value, lookUps - 1)
                                  : nullptr;
  }
  if ((node.kind != Node::Kind::Cast && node.kind != Node::Kind::Operation) ||
      node.op == Op::Library || node.op == Op::Apply)
    return nullptr;
  std::vector<Expr> operands;
  for (const Node* child : node.children)
    if (!operands.emplace_back(constantOf(*child, lookUps)))
      return nullptr;
  const Op op = node.kind == Node::Kind::Cast ? Op::Convert : node.op;
  const Expr result = fold(op, node.type->scalar, std::move(operands));
  return isConstant(result) ? result : nullptr;
}

} // namespace

Expr fold(ExprNode node) {
  const std::vector<Expr>& operands = node.operands;
  if (operands.empty() || node.op == Op::Load || node.op >= Op::Unrounded)
    return std::make_shared<const ExprNode>(std::move(node));
  if (const Expr simpler = simplified(node.op, node.type, operands))
    return simpler;
  const bool isFusable =
      node.id == fusableId &&
      (node.op == Op::Multiply || (node.op == Op::Divide && isPowerOfTwo(operands[1])));
  if (std::ranges::all_of(operands, isConstant) && !(isFusable && mayRound(node)))
    if (const Number value = evaluated(node.op, node.type, operands))
      return constantExpr(node.type, *value);
  return std::make_shared<const ExprNode>(std::move(node));
}

Expr fold(Op op, Type type, std::vector<Expr> operands) {
  return fold(ExprNode{op, type, std::move(operands)});
}

Expr convert(Type type, const Expr& operand) { return fold(Op::Convert, type, {operand}); }

Expr arithmetic(Op op, const Expr& left, const Expr& right) {
  return fold(op, left->type, {left, right});
}

Expr arithmetic(Op op, const Expr& left, const Rational& right) {
  return arithmetic(op, left, constantExpr(left->type, right));
}

Expr compare(Op op, const Expr& left, const Expr& right) {
  return fold(op, Type::boolean(), {left, right});
}

Expr compare(Op op, const Expr& left, const Rational& right) {
  return compare(op, left, constantExpr(left->type, right));
}

Expr compareWithZero(Op op, const Expr& left) { return compare(op, left, Rational()); }

Expr between(const Rational& low, const Expr& value, const Rational& high) {
  return both(compare(Op::LessEqual, constantExpr(value->type, low), value),
              compare(Op::LessEqual, value, high));
}

Expr truth(bool value) { return constantExpr(Type::boolean(), value ? 1 : 0); }
Expr negation(const Expr& condition) { return fold(Op::Not, Type::boolean(), {condition}); }
Expr both(const Expr& left, const Expr& right) { return compare(Op::And, left, right); }
Expr either(const Expr& left, const Expr& right) { return compare(Op::Or, left, right); }

Expr implies(const Expr& premise, const Expr& conclusion) {
  return either(negation(premise), conclusion);
}

Expr choose(const Expr& condition, const Expr& ifTrue, const Expr& ifFalse) {
  return fold(Op::Select, ifTrue->type, {condition, ifTrue, ifFalse});
}

bool isPowerOfTwo(const Expr& expr) {
  const Rational& value = expr->value;
  return isConstant(expr) && !value.isZero() &&
         value.abs() == Rational::powerOfTwo(value.floorLog2());
}

bool isHarmless(const Expr& expr) {
  if (expr->operands.empty())
    return true;
  bool harmless = true;
  forEachNode(expr, [&](const ExprNode& node) {
    const bool mayOverflow =
        node.type.kind == Type::Kind::Signed &&
        (node.op == Op::Abs || (node.op >= Op::Negate && node.op < Op::Divide));
    const bool isPartial = node.op >= Op::Divide && node.op <= Op::ShiftRight &&
                           !(node.op <= Op::Remainder && node.type.kind == Type::Kind::Unsigned &&
                             isTrue(node.operands[1]));
    const bool truncates =
        node.op == Op::Convert && node.type.isIntegral() && !node.operands[0]->type.isIntegral();
    harmless &= !mayOverflow && !isPartial && !truncates && node.op != Op::Load;
  });
  return harmless;
}

std::optional<Rational> constantValue(const Node& node) {
  constexpr unsigned lookUps = 3;
  const Expr result = constantOf(node, lookUps);
  return result ? Number(result->value) : std::nullopt;
}

} // namespace invgen::frontend
