#include "frontend/lower/Lvalues.h"

#include "frontend/lower/Arithmetic.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/Intrinsics.h"
#include "frontend/lower/Operands.h"
#include "frontend/lower/Validity.h"
#include "frontend/lower/Variables.h"
#include "frontend/syntax/Layout.h"

namespace invgen::frontend {

using Kind = Node::Kind;

namespace {

std::string membersOf(const Node& lvalue) {
  if (lvalue.kind == Kind::Member)
    return membersOf(lvalue.child(0)) + stepInto(*lvalue.child(0).type, lvalue.offset);
  if (lvalue.kind == Kind::Element)
    return stepInto(*lvalue.child(0).type, membersOf(lvalue.child(0)));
  return lvalue.kind == Kind::Dereference ? "" : std::string(wholeVariable);
}

Expr element(Context& context, const Node& node) {
  const std::vector<Expr> operands = evaluateOperands(context, node);
  const Expr index = scalarOf(context, operands[1], *node.child(1).type, addressType());
  // Where the size of an element varies, the index is only a factor of the step.
  return moved(context, operands[0], *node.type,
               node.type->size > 0 ? indexBelow(index, validElements(node.child(0))) : index,
               Op::Add);
}

std::shared_ptr<const Access> accessOf(Context& context, const Lvalue& place) {
  if (!isFixed(place.address) && !context.options.checkMemory)
    context.builder.addAssumption(validAccesses);
  else if (!isFixed(place.address) && context.isGhost)
    context.builder.addAssumption("annotations read only valid memory");
  Access access = accessTo(*place.type, place.members);
  access.isGhost = context.isGhost;
  access.place = context.builder.place().place();
  if (context.isAsserting || context.isGhost)
    access.text = context.builder.place().text();
  return std::make_shared<const Access>(std::move(access));
}

void forgetVolatileParts(Context& context, const Expr& address, const CType& type) {
  if (type.isVolatile || type.isArray())
    context.builder.emit(Effect{.kind = Effect::Kind::Set,
                                .address = address,
                                .size = addressExpr(bytesOf(type)),
                                .input = context.builder.newApproximation("a volatile member")});
  else
    for (const Field& field : type.fields)
      if (holdsVolatile(*field.type))
        forgetVolatileParts(context, plusBytes(address, field.offset), *field.type);
}

} // namespace

/// Behind a pointer, the last member of a struct may go on past its declared end. So may any
/// member of a union.
std::uint64_t validElements(const Node& array) {
  const CType* record = array.kind == Kind::Member ? array.child(0).type : nullptr;
  const std::uint64_t count = array.type->count;
  const bool isLast = record != nullptr && record->fields.back().offset == array.offset;
  const bool goesOn =
      (record != nullptr && record->isUnion) || (isLast && rootOf(array) == nullptr) ||
      (count == 1 && (isLast || array.kind == Kind::Variable || array.kind == Kind::Dereference));
  return count == 0 || goesOn ? farBytes : count;
}

Expr withoutIndexChecks(const Expr& address) {
  if (!address || address->op != Op::Advance)
    return address;
  const Expr& step = address->operands[1];
  return advance(withoutIndexChecks(address->operands[0]),
                 step->op == Op::Index ? step->operands[0] : step, *address->value.toInt64());
}

Lvalue lvalueOf(const Home& home, const CType& type, std::uint64_t offset) {
  return {&type, home.variable, home.variable ? nullptr : addressOf(home.object, offset),
          std::string(anyMembers)};
}

Lvalue lvalueOf(Context& context, const Node& node, const Expr& address) {
  if (address)
    return {node.type, std::nullopt, address, membersOf(node), &node};
  return lvalueOf(node.kind == Kind::Result ? context.activation->result
                                            : homeOf(context, *node.declaration),
                  *node.type);
}

Expr locate(Context& context, const Node& lvalue) {
  switch (lvalue.kind) {
  case Kind::Variable:
    if (lvalue.declaration->isStatic())
      return addressOfStatic(context, *lvalue.declaration);
    return lvalueOf(homeOf(context, *lvalue.declaration), *lvalue.type).address;
  case Kind::Temporary:
    return lvalueOf(declare(context, *lvalue.declaration), *lvalue.type).address;
  case Kind::Result:
    return lvalueOf(context.activation->result, *lvalue.type).address;
  case Kind::Member:
    return plusBytes(locate(context, lvalue.child(0)), lvalue.offset);
  case Kind::Element:
    return element(context, lvalue);
  default:
    return scalarOf(context, evaluate(context, lvalue.child(0)), *lvalue.child(0).type,
                    addressType());
  }
}

Expr takeAddress(Context& context, const Node& lvalue) {
  return withoutIndexChecks(locate(context, lvalue));
}

Expr load(Context& context, const Lvalue& place) {
  if (place.variable)
    return context.builder.read(*place.variable);
  if (!place.type->isScalar())
    return place.type->isVoid() ? nullptr : place.address;
  return readExpr(place.address, place.type->scalar, accessOf(context, place));
}

Expr load(Context& context, const Node& node, const Lvalue& place) {
  Builder& builder = context.builder;
  const CType& type = *place.type;
  builder.setPlace(node.extent);
  checkAccess(context, place, Use::Read);
  if (type.isAtomic && !holdsVolatile(type) && !context.isGhost) {
    synchronise(context);
    return snapshot(context, load(context, place), type);
  }
  if (!holdsVolatile(type))
    return load(context, place);
  builder.scatter(place.address, bytesOf(type));
  if (type.isInMemory()) {
    const Expr copy = snapshot(context, place.address, type);
    forgetVolatileParts(context, copy, type);
    return copy;
  }
  if (!type.isNumber())
    return approximateValue(context, type, "a volatile pointer");
  const InputOrigin origin{InputOrigin::Kind::Result, &node, nullptr, {.type = &type}};
  const InputId input =
      builder.newInput(Input::Kind::Volatile, node.extent.text(), origin, type.scalar);
  return narrowed(builder.input(input), type.bitWidth);
}

void store(Context& context, const Lvalue& place, const Expr& value) {
  Builder& builder = context.builder;
  const CType& type = *place.type;
  if (type.isVoid())
    return;
  checkAccess(context, place, Use::Write);
  Expr stored = value ? value : approximateValue(context, type, "a value that is not modelled");
  if (type.isScalar())
    stored = narrowed(convert(type.scalar, stored), type.bitWidth);
  // Whoever reads a volatile pointer gets one to anything that has left the program.
  if (holdsVolatile(type) && holdsPointers(type))
    builder.disclose(Effect::Kind::Reveal, stored = snapshot(context, stored, type));
  if (place.variable)
    builder.assign(*place.variable, stored);
  else if (type.isScalar())
    builder.emit(Effect{.kind = Effect::Kind::Write,
                        .address = place.address,
                        .value = stored,
                        .access = accessOf(context, place)});
  else
    builder.emit(Effect{Effect::Kind::Copy, place.address, stored, addressExpr(type.size)});
}

Expr snapshot(Context& context, const Expr& value, const CType& type) {
  if (!value || !type.isInMemory())
    return value ? context.builder.snapshot(value) : nullptr;
  const ObjectId copy = newTemporary(context, type).object;
  create(context, copy, type);
  context.builder.emit(Effect{Effect::Kind::Copy, addressOf(copy), value, addressExpr(type.size)});
  return addressOf(copy);
}

} // namespace invgen::frontend
