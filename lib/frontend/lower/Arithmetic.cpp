#include "frontend/lower/Arithmetic.h"

#include "frontend/lower/Checks.h"
#include "frontend/lower/Variables.h"

namespace invgen::frontend {

namespace {

/// `value`, if C fixes how the pointers compare.
Expr ifComparable(Context& context, Op test, const Expr& left, const Expr& right,
                  const Expr& value) {
  const Expr isFixed = folded(context.result.program, {test, Type::boolean(), {left, right}});
  if (isTrue(isFixed) || (test == Op::Equatable && (isFalse(left) || isFalse(right))))
    return value;
  const auto isBound = [](const ExprNode& node) { return node.op == Op::Bound; };
  const bool varies = anyNode(left, isBound) || anyNode(right, isBound);
  const std::string what = "how two objects lie in memory";
  return choose(isFixed, value,
                varies ? context.builder.approximate(value->type, what)
                       : context.builder.approximateAhead(value->type, what));
}

} // namespace

Expr operate(Context& context, const Node& site, Op op, Type type, std::vector<Expr> operands) {
  checkOperation(context, site, {op, type, operands});
  // `loosenFloats` must see what a compiler may compute in another way.
  const bool mayFuse = context.floats == Target::Floats::Fused && context.activation != nullptr &&
                       (op == Op::Multiply || op == Op::Divide);
  if (operands[0]->type.isFloat() && (mayFuse || context.floats == Target::Floats::Loose))
    return makeExpr(op, type, std::move(operands));
  if (!context.target().signedOverflowWraps || type.kind != Type::Kind::Signed || !canWrap(op))
    return fold(op, type, std::move(operands));
  const Type bits = Type::unsignedInt(type.bits);
  for (std::size_t i = 0; i < (op == Op::ShiftLeft ? 1 : operands.size()); ++i)
    operands[i] = convert(bits, operands[i]);
  return convert(type, fold(op, bits, std::move(operands)));
}

Expr moved(Context& context, const Expr& pointer, const CType& element, const Expr& count,
           Op direction) {
  const auto [factor, unit] = sizeOf(context, element);
  return advance(pointer, arithmetic(Op::Multiply, count, factor),
                 direction == Op::Subtract ? -unit : unit);
}

Expr distance(Context& context, const Expr& left, const Expr& right, const CType& element) {
  return ifComparable(context, Op::Ordered, left, right,
                      arithmetic(Op::Divide, bytesBetween(right, left), bytesIn(context, element)));
}

Expr comparePointers(Context& context, Op op, const Expr& left, const Expr& right) {
  return ifComparable(context, op == Op::Equal || op == Op::NotEqual ? Op::Equatable : Op::Ordered,
                      left, right, compare(op, left, right));
}

/// Only null and the addresses of devices are what they are on the target.
Expr pointerToNumber(Context& context, const Expr& pointer, Type type) {
  Builder& builder = context.builder;
  const Expr address = builder.snapshot(pointer);
  builder.disclose(Effect::Kind::Reveal, address);
  // Compilers differ in how they widen a pointer with its top bit set.
  const unsigned bits = context.target().pointerBits;
  const Rational end = Rational::powerOfTwo(type.bits > bits ? bits - 1 : bits);
  const Expr isPlain = between(0, address, std::min<Rational>(end, farBytes) - 1);
  return isTrue(isPlain) ? convert(type, address)
                         : choose(isPlain, convert(type, address),
                                  builder.approximate(type, "an address as a number"));
}

Expr numberToPointer(Context& context, const Expr& number) {
  const unsigned bits = context.target().pointerBits;
  Expr address =
      convert(addressType(), bits < 64 ? convert(Type::unsignedInt(bits), number) : number);
  if (isConstant(address) && address->value.abs() < farBytes)
    return address;
  return choose(compareWithZero(Op::Equal, address), addressExpr(0),
                context.builder.approximate(addressType(), "a number as an address"));
}

} // namespace invgen::frontend
