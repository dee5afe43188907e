#include "frontend/lower/Arithmetic.h"

#include "frontend/lower/Variables.h"

namespace invgen::frontend {

namespace {

bool canWrap(Op op) { return (op >= Op::Negate && op <= Op::Multiply) || op == Op::ShiftLeft; }

/// That a signed operation has a defined result, or null if it always has.
Expr staysInRange(Op op, Type type, const std::vector<Expr>& operands) {
  const Interval range = type.range();
  const Expr& a = operands.front();
  const Expr& b = operands.back();
  if (op == Op::Divide || op == Op::Remainder)
    return isConstant(b) && b->value != -1
               ? nullptr
               : either(compare(Op::NotEqual, b, -1), compare(Op::NotEqual, a, *range.low));
  if (op == Op::ShiftLeft) {
    const Expr largest = fold(Op::ShiftRight, type, {constantExpr(type, *range.high), b});
    return both(between(0, convert(Type::integer(), b), type.bits - 1),
                both(negation(compareWithZero(Op::Less, a)), compare(Op::LessEqual, a, largest)));
  }
  if (!canWrap(op) && op != Op::Abs)
    return nullptr;
  std::vector<Expr> exact;
  for (const Expr& operand : operands)
    exact.push_back(convert(Type::integer(), operand));
  return between(*range.low, fold(op, Type::integer(), std::move(exact)), *range.high);
}

void checkOperation(Context& context, const Node& site, Op op, Type type,
                    const std::vector<Expr>& operands) {
  // The likes of `-1` and `x / 2` are not worth a line of the report.
  if (constantValue(site))
    return;
  const auto check = [&](Property::Kind kind, const Expr& condition) {
    context.builder.check(condition,
                          context.builder.property(kind, site.extent, site.extent.text(), {&site}));
  };
  if ((op == Op::Divide || op == Op::Remainder) &&
      constantValue(*site.children.back()).value_or(0).isZero())
    check(Property::Kind::DivisionByZero, compareWithZero(Op::NotEqual, operands.back()));
  if (type.kind == Type::Kind::Signed && !(context.unit.target.signedOverflowWraps && canWrap(op)))
    if (const Expr condition = staysInRange(op, type, operands))
      check(Property::Kind::Overflow, condition);
}

/// The one object that both pointers point into.
bool shareObject(const Targets& left, const Targets& right) {
  return !left.unknown && !right.unknown && left.objects.size() == 1 && right.objects.size() == 1 &&
         left.objects.begin()->first == right.objects.begin()->first;
}

/// That a pointer has left the modelled part of a pointee, where it might really equal the other.
Expr strays(Context& context, const Value& pointer, const Expr& other) {
  const Value flat = pointer.flattened();
  Expr condition = truth(false);
  for (const auto& [id, offsets] : flat.targets.objects) {
    const Object* object = context.objects.find(id);
    if (object == nullptr || !object->isPointee)
      continue;
    const auto size = static_cast<std::int64_t>(object->size);
    if (offsets && *offsets->begin() >= 0 && *offsets->rbegin() < size)
      continue;
    const Expr isModelled = between(baseOf(id), flat.scalar, baseOf(id) + size - 1);
    condition = either(condition, both(isInZone(flat.scalar, id),
                                       negation(either(isModelled, isInZone(other, id)))));
  }
  return condition;
}

} // namespace

Expr operate(Context& context, const Node& site, Op op, Type type, std::vector<Expr> operands) {
  const bool isMachineInteger =
      type.kind == Type::Kind::Signed || type.kind == Type::Kind::Unsigned;
  if (context.options.checkOverflow && isMachineInteger && context.builder.reachable())
    checkOperation(context, site, op, type, operands);
  if (!context.unit.target.signedOverflowWraps || type.kind != Type::Kind::Signed || !canWrap(op))
    return fold(op, type, std::move(operands));
  const Type bits = Type::unsignedInt(type.bits);
  for (std::size_t i = 0; i < (op == Op::ShiftLeft ? 1 : operands.size()); ++i)
    operands[i] = convert(bits, operands[i]);
  return convert(type, fold(op, bits, std::move(operands)));
}

Value advance(Context& context, const Value& pointer, const CType& element, const Expr& count,
              Op direction, bool isInArray) {
  const auto [factor, unit] = sizeOf(context, element);
  const Expr index = arithmetic(Op::Multiply, convert(addressType(), count), factor);
  return pointer.plus({index, direction == Op::Subtract ? -unit : unit, isInArray});
}

Expr distance(Context& context, const Value& left, const Value& right, const CType& element) {
  if (!shareObject(left.baseTargets(), right.baseTargets()))
    return context.builder.approximate(addressType(), "the distance between two objects");
  const auto [factor, unit] = sizeOf(context, element);
  return arithmetic(Op::Divide, arithmetic(Op::Subtract, left.address(), right.address()),
                    arithmetic(Op::Multiply, factor, unit));
}

Expr comparePointers(Context& context, Op op, const Value& left, const Value& right) {
  const Expr a = left.address();
  const Expr b = right.address();
  const bool isEquality = op == Op::Equal || op == Op::NotEqual;
  if (shareObject(left.baseTargets(), right.baseTargets()) ||
      (isEquality && (isFalse(a) || isFalse(b))))
    return compare(op, a, b);
  const Expr isOpen =
      isEquality ? either(strays(context, left, b), strays(context, right, a)) : truth(true);
  if (isFalse(isOpen))
    return compare(op, a, b);
  return choose(isOpen,
                context.builder.approximate(Type::boolean(), "how two objects lie in memory"),
                compare(op, a, b));
}

} // namespace invgen::frontend
