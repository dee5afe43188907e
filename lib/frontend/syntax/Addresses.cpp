#include "frontend/syntax/Addresses.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// An address as a base, plus bytes, plus indices times their strides.
struct Displacement {
  Expr base;
  Rational bytes;
  std::vector<std::pair<Expr, Rational>> steps;

  void add(Expr address, int sign) {
    for (; address->op == Op::Advance; address = address->operands[0]) {
      const Expr& step = address->operands[1];
      const Expr& index = step->op == Op::Index ? step->operands[0] : step;
      if (isConstant(index))
        bytes += index->value * address->value * sign;
      else
        steps.emplace_back(index, address->value * sign);
    }
    if (address->op == Op::Address)
      bytes += address->value * sign;
    base = address->op == Op::Address ? addressOf(address->id) : address;
  }
};

/// Nothing unless both have the same base.
std::optional<Displacement> displacement(const Expr& origin, const Expr& address) {
  Displacement result;
  result.add(origin, -1);
  const Expr base = result.base;
  result.add(address, 1);
  return isSame(base, result.base) && result.bytes.abs() < zoneRadius ? std::optional(result)
                                                                      : std::nullopt;
}

bool isPointee(const Program& program, const Expr& fixed) {
  return fixed->op == Op::Address && program.objects[fixed->id].kind == Object::Kind::Pointee;
}

/// Whether no other object can have this address.
bool isUnique(const Program& program, const Expr& fixed) {
  if (fixed->op != Op::Address)
    return false;
  const Object& object = program.objects[fixed->id];
  return (object.kind == Object::Kind::Variable || object.kind == Object::Kind::Function) &&
         fixed->value >= 0 && fixed->value < object.size;
}

/// Of a node whose operands are all fixed, and one an Address. Null if that does not decide it.
Expr withAddresses(const Program& program, ExprNode node) {
  const Expr& a = node.operands.front();
  const Expr& b = node.operands.back();
  const bool shareObject = node.operands.size() == 2 && a->op == b->op && a->id == b->id;
  if (node.op == Op::Equatable || node.op == Op::Ordered) {
    const bool areApart =
        isFalse(a) || isFalse(b) || (isUnique(program, a) && isUnique(program, b));
    return shareObject || (node.op == Op::Equatable && areApart) ? truth(true) : nullptr;
  }
  // Where a pointee lies, only a run knows.
  if (!shareObject && (isPointee(program, a) || isPointee(program, b)))
    return nullptr;
  for (Expr& operand : node.operands)
    if (operand->op == Op::Address)
      operand = constantExpr(addressType(), operand->value + baseOf(operand->id));
  return fold(std::move(node));
}

} // namespace

Expr addressOf(ObjectId object, std::int64_t offset) {
  return makeExpr({.op = Op::Address, .type = addressType(), .value = offset, .id = object});
}

Expr advance(const Expr& pointer, const Expr& index, std::int64_t stride) {
  const Rational bytes = index->value * stride;
  if (stride == 0 || isFalse(index))
    return pointer;
  if (isConstant(index) && isFixed(pointer) && (pointer->value + bytes).abs() < farBytes) {
    ExprNode moved = *pointer;
    moved.value += bytes;
    return makeExpr(std::move(moved));
  }
  return makeExpr({Op::Advance, addressType(), {pointer, index}, stride});
}

Expr plusBytes(const Expr& pointer, std::int64_t bytes) {
  return advance(pointer, addressExpr(bytes), 1);
}

Expr indexBelow(const Expr& index, const Rational& count) {
  const bool isValid = isConstant(index) && index->value >= 0 && index->value < count;
  return isValid ? index : makeExpr({Op::Index, addressType(), {index}, count});
}

Expr readExpr(const Expr& address, Type type, std::shared_ptr<const Access> access) {
  return makeExpr(
      {.op = Op::Read, .type = type, .operands = {address}, .access = std::move(access)});
}

Expr explained(const Expr& inRuns, const Expr& inProofs) {
  return isConstant(inProofs) ? inProofs
                              : makeExpr(Op::Explained, inRuns->type, {inRuns, inProofs});
}

Expr indeterminate(Type type, std::string what) {
  return makeExpr({.op = Op::Indeterminate, .type = type, .name = std::move(what)});
}

bool readsMemory(const Expr& expr) {
  return anyNode(expr, [](const ExprNode& node) { return node.op == Op::Read; });
}

bool isSame(const Expr& a, const Expr& b) {
  const auto bitsOf = [](const Expr& expr) {
    const Access* access = expr->access.get();
    return access != nullptr ? std::tuple(access->bitOffset, access->bitWidth, access->moment)
                             : std::tuple(0U, 0U, 0U);
  };
  return a->op != Op::Indeterminate &&
         (a == b || (a->op == b->op && a->type == b->type && a->id == b->id &&
                     a->value == b->value && a->name == b->name && bitsOf(a) == bitsOf(b) &&
                     std::ranges::equal(a->operands, b->operands, isSame)));
}

Expr wholeElementsBetween(const Expr& origin, const Expr& address, std::int64_t size) {
  const std::optional<Displacement> gap = displacement(origin, address);
  const auto isWhole = [&](const Rational& bytes) { return (bytes / size).isInteger(); };
  if (!gap || !isWhole(gap->bytes) ||
      !std::ranges::all_of(gap->steps, isWhole, &std::pair<Expr, Rational>::second))
    return nullptr;
  Expr sum = constantExpr(addressType(), gap->bytes / size);
  for (const auto& [index, stride] : gap->steps)
    sum = arithmetic(Op::Add, sum, arithmetic(Op::Multiply, index, stride / size));
  return sum;
}

Expr elementsBetween(const Expr& origin, const Expr& address, std::int64_t size) {
  if (Expr whole = wholeElementsBetween(origin, address, size))
    return whole;
  const Expr bytes = arithmetic(Op::Subtract, address, origin);
  return size == 1 ? bytes : arithmetic(Op::Divide, bytes, size);
}

Expr bytesBetween(const Expr& origin, const Expr& address) {
  return elementsBetween(origin, address, 1);
}

Expr liesWithin(const Expr& origin, const Expr& address, std::int64_t low, std::int64_t high) {
  const auto test = [](const Rational& least, const Expr& value, const Rational& most) {
    return least > most    ? truth(false)
           : least == most ? compare(Op::Equal, value, least)
                           : between(least, value, most);
  };
  const std::optional<Displacement> gap = displacement(origin, address);
  if (!gap && low == high)
    return compare(Op::Equal, address, plusBytes(origin, low));
  if (!gap || gap->steps.size() != 1)
    return test(low, bytesBetween(origin, address), high);
  const auto& [index, stride] = gap->steps.front();
  const Rational first = (Rational(stride > 0 ? low : high) - gap->bytes) / stride;
  const Rational last = (Rational(stride > 0 ? high : low) - gap->bytes) / stride;
  return test(first.ceil(), index, last.floor());
}

Expr withPartsHeld(const Expr& expr, const std::function<Expr(const Expr&)>& hold) {
  if (expr->op != Op::Advance && expr->op != Op::Index)
    return hold(expr);
  ExprNode node = *expr;
  for (Expr& operand : node.operands)
    operand = withPartsHeld(operand, hold);
  return makeExpr(std::move(node));
}

Expr folded(const Program& program, ExprNode node) {
  const std::vector<Expr>& operands = node.operands;
  // An offset from null must not become the address of a device.
  if (node.op == Op::Advance && program.checksMemory && isFalse(operands[0]))
    return makeExpr(std::move(node));
  if (node.op == Op::Advance)
    return advance(operands[0], operands[1], *node.value.toInt64());
  if (node.op == Op::Index)
    return indexBelow(operands[0], node.value);
  if (node.op == Op::Library && node.name == "round" && isConstant(operands[0]) &&
      operands[0]->value > 0)
    return constantExpr(node.type, (operands[0]->value + Rational(1, 2)).floor());
  if (node.op == Op::Explained)
    return explained(operands[0], operands[1]);
  const bool compares = node.op == Op::Equatable || node.op == Op::Ordered;
  if (compares && std::ranges::all_of(operands, isConstant))
    return truth(true);
  const bool subtracts =
      node.op == Op::Subtract || (node.op >= Op::Less && node.op <= Op::NotEqual);
  const auto isMoved = [](const Expr& operand) { return operand->op == Op::Advance; };
  if ((compares || subtracts) && std::ranges::any_of(operands, isMoved) &&
      displacement(operands[1], operands[0])) {
    const Expr gap = bytesBetween(operands[1], operands[0]);
    return compares ? truth(true) : node.op == Op::Subtract ? gap : compareWithZero(node.op, gap);
  }
  if (operands.empty() || (node.op >= Op::Library && !compares))
    return makeExpr(std::move(node));
  if (std::ranges::all_of(operands, isFixed) && !std::ranges::all_of(operands, isConstant) &&
      node.op != Op::Select && (node.op != Op::Convert || node.type != addressType()))
    if (Expr result = withAddresses(program, node))
      return result;
  return compares ? makeExpr(std::move(node)) : fold(std::move(node));
}

Expr precedes(const Program& program, const Expr& first, const Expr& second) {
  return folded(program, {Op::LessEqual, Type::boolean(), {first, second}});
}

Expr isUnchanged(const Expr& now, const Expr& before) {
  Expr isEqual = compare(Op::Equal, now, before);
  if (!now->type.isFloat())
    return isEqual;
  return either(isEqual,
                both(compare(Op::NotEqual, now, now), compare(Op::NotEqual, before, before)));
}

Expr narrowed(const Expr& value, unsigned bitWidth) {
  const Type type = value->type;
  if (bitWidth == 0 || bitWidth >= type.bits)
    return value;
  const Rational modulus = Rational::powerOfTwo(bitWidth);
  const Rational bias = type.kind == Type::Kind::Signed ? modulus / 2 : 0;
  const Expr bits = convert(Type::unsignedInt(type.bits), value);
  const Expr kept = arithmetic(Op::Remainder, arithmetic(Op::Add, bits, bias), modulus);
  return arithmetic(Op::Subtract, convert(type, kept), bias);
}

} // namespace invgen::frontend
