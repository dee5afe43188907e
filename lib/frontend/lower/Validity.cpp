#include "frontend/lower/Validity.h"

#include "frontend/lower/Contracts.h"
#include "frontend/lower/Expressions.h"
#include "frontend/syntax/Layout.h"

namespace invgen::frontend {
namespace {

const std::string invalidAccess =
    "the access is out of bounds, or its pointer is null, uninitialised or dangling";

Expr indicesFit(const Expr& address) {
  if (address->op != Op::Advance)
    return truth(true);
  const Expr& step = address->operands[1];
  Expr outer = indicesFit(address->operands[0]);
  if (step->op != Op::Index)
    return outer;
  const Expr& index = step->operands[0];
  return both(outer, step->value < farBytes ? between(0, index, step->value - 1)
                                            : compare(Op::LessEqual, addressExpr(0), index));
}

const Expr& startOf(const Expr& address) {
  return address->op == Op::Advance ? startOf(address->operands[0]) : address;
}

Expr startsFromObject(const Context& context, const Expr& address) {
  return folded(context.result.program, {Op::Convert, Type::boolean(), {startOf(address)}});
}

bool isIndexed(const Node& lvalue) {
  return lvalue.kind == Node::Kind::Element ||
         (lvalue.kind == Node::Kind::Member && isIndexed(lvalue.child(0)));
}

/// A variable that is in scope lives, so neither it nor a member of it needs a property.
bool isPlainlyValid(const Context& context, const Lvalue& place) {
  const Expr& address = place.address;
  if (const Node& node = *place.node; node.kind == Node::Kind::Dereference)
    if (const Function* callee = node.child(0).function; callee != nullptr && callee->isLibrary)
      return callee->name == "__errno_location";
  if (rootOf(*place.node) == nullptr || isIndexed(*place.node) || address->op != Op::Address)
    return false;
  return address->value >= 0 &&
         address->value + bytesOf(*place.type) <= context.result.program.objects[address->id].size;
}

/// Whether an lvalue is reached from a number other than 0, as the register of a device is.
bool startsFromNumber(const Node& node) {
  if (const std::optional<Rational> number = constantValue(node))
    return !number->isZero();
  return !node.children.empty() && startsFromNumber(node.child(0));
}

Use useIn(const Node& validity) {
  return useOf(*validity.child(0).type->element, validity.name == "\\valid");
}

/// The address and the bytes.
std::pair<Expr, Expr> rangeOf(Context& context, const Node& validity) {
  const Node& pointer = validity.child(0);
  return {scalarOf(context, evaluate(context, pointer), *pointer.type, addressType()),
          convert(Type::integer(), evaluate(context, validity.child(1)))};
}

void grantIf(Context& context, const Node& condition, bool outcome, const Node& consequence) {
  if (contains(condition, isValidity) || !contains(consequence, isValidity))
    return;
  const Expr holds = evaluateCondition(context, condition);
  context.builder.when(outcome ? holds : negation(holds), [&] { grantAll(context, consequence); });
}

} // namespace

Use useOf(const CType& type, bool isWrite) {
  if (holdsVolatile(type))
    return isWrite ? Use::VolatileWrite : Use::VolatileRead;
  return isWrite ? Use::Write : Use::Read;
}

Expr allows(Context& context, Use use, const Expr& address, const Expr& bytes) {
  Expr isValid = makeExpr({.op = Op::Valid,
                           .type = Type::boolean(),
                           .operands = {withoutIndexChecks(address), bytes},
                           .id = static_cast<std::uint32_t>(use)});
  // A run cannot move far from null.
  if (address->op == Op::Advance)
    isValid = both(startsFromObject(context, address), isValid);
  return both(indicesFit(address), isValid);
}

Expr allowsAll(Context& context, Use use, const Expr& address, const Expr& bytes) {
  return either(compareWithZero(Op::LessEqual, bytes),
                both(compare(Op::Less, bytes, farBytes),
                     allows(context, use, address, convert(addressType(), bytes))));
}

void checkMemory(Context& context, const Node& site, const Expr& condition, std::string failure) {
  if (!context.options.checkMemory || context.isGhost)
    return;
  Builder& builder = context.builder;
  builder.setPlace(site.extent);
  builder.addAssumption("no object has 256 GiB, and no pointer is moved that far");
  builder.check(condition, builder.property(Property::Kind::Memory, builder.place(),
                                            builder.place().text(), {&site}, std::move(failure)));
}

void checkAccess(Context& context, const Lvalue& place, Use use) {
  if (!context.options.checkMemory || context.isGhost || place.node == nullptr || !place.address ||
      place.type->isVoid() || isPlainlyValid(context, place))
    return;
  use = useOf(*place.type, writes(use));
  if (isVolatile(use) && isConstant(place.address) && startsFromNumber(*place.node))
    return;
  checkMemory(context, *place.node,
              allows(context, use, place.address, addressExpr(bytesOf(*place.type))),
              invalidAccess);
}

void checkIndices(Context& context, const Node& lvalue, const Expr& address) {
  if (const Expr fit = indicesFit(address); !isTrue(fit))
    checkMemory(context, lvalue, fit, invalidAccess);
}

void checkUnlistedCallee(Context& context, const Node& call, const Expr& pointer,
                         bool mayBeOutside) {
  if (context.options.checkMemory && mayBeOutside)
    context.builder.addAssumption(
        "a function pointer from outside is null, or leads to a function");
  checkMemory(context, call, mayBeOutside ? startsFromObject(context, pointer) : truth(false),
              "the pointer leads to no function");
}

void trustOutsideCode(Context& context) {
  if (context.options.checkMemory)
    context.builder.addAssumption(
        "a call of a function without a body makes only valid accesses, and frees nothing");
}

Expr choiceOfProofs(Context& context, std::string name, Input::Kind kind) {
  Builder& builder = context.builder;
  const InputId input = builder.newInput(kind, std::move(name), {}, Type::boolean());
  context.result.program.inputs[input].isChoice = true;
  return builder.input(input);
}

bool isValidity(const Node& node) {
  return node.kind == Node::Kind::Operation && node.op == Op::Valid;
}

Expr evaluateValidity(Context& context, const Node& node) {
  const auto [address, bytes] = rangeOf(context, node);
  return allowsAll(context, useIn(node), address, bytes);
}

void grantAll(Context& context, const Node& precondition) {
  const Ghost ghost(context);
  const Node& node = precondition;
  if (node.kind != Node::Kind::Operation)
    return;
  if (node.op == Op::Valid) {
    const auto [address, bytes] = rangeOf(context, node);
    grant(context, useIn(node), address, bytes);
  } else if (node.op == Op::And) {
    for (const Node* conjunct : node.children)
      grantAll(context, *conjunct);
  } else if (node.op == Op::Or) {
    grantIf(context, node.child(0), false, node.child(1));
    grantIf(context, node.child(1), false, node.child(0));
  } else if (node.op == Op::Select) {
    grantIf(context, node.child(0), true, node.child(1));
    grantIf(context, node.child(0), false, node.child(2));
  }
}

void grant(Context& context, Use use, const Expr& address, const Expr& bytes) {
  Builder& builder = context.builder;
  builder.assume(compare(Op::Less, bytes, farBytes));
  builder.assume(either(compareWithZero(Op::LessEqual, bytes), startsFromObject(context, address)));
  builder.emit(Effect{Effect::Kind::Grant, address, truth(writes(use)),
                      convert(addressType(), arithmetic(Op::Max, bytes, Rational()))});
}

} // namespace invgen::frontend
