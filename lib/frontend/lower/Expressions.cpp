#include "frontend/lower/Expressions.h"

#include "frontend/lower/Arithmetic.h"
#include "frontend/lower/Binders.h"
#include "frontend/lower/Calls.h"
#include "frontend/lower/Checks.h"
#include "frontend/lower/Contracts.h"
#include "frontend/lower/Lifetimes.h"
#include "frontend/lower/Lvalues.h"
#include "frontend/lower/Moments.h"
#include "frontend/lower/Operands.h"
#include "frontend/lower/Statements.h"
#include "frontend/lower/Validity.h"
#include "frontend/lower/Variables.h"

#include <array>

namespace invgen::frontend {

using Kind = Node::Kind;

namespace {

std::string valueOfType(const CType& type) { return "a value of type '" + type.spelling + "'"; }

/// A value goes into something that is not modelled, and any pointer in it with it.
void loseTrack(Context& context, const Expr& value, const CType& type) {
  if (value && type.isPointer())
    context.builder.disclose(Effect::Kind::Reveal, value);
  if (type.isInMemory())
    context.builder.scatter(value, type.size);
}

Expr read(Context& context, const Node& node) {
  const Node& lvalue = node.child(0);
  const Declaration* variable = lvalue.kind == Kind::Variable ? lvalue.declaration : nullptr;
  const Activation* activation = context.activation;
  if (variable != nullptr && variable->isStatic())
    if (const std::optional<Rational> value = constantValue(node))
      return constantExpr(node.type->scalar, *value);
  if (activation != nullptr && activation->isAtStart && activation->pointees.contains(variable))
    return activation->pointees.at(variable);
  return load(context, lvalue, lvalueOf(context, lvalue, evaluate(context, lvalue)));
}

/// Gives the value that the lvalue then has.
Expr write(Context& context, const Node& target, const Lvalue& place, const Expr& value) {
  context.builder.setPlace(target.extent);
  if (target.type->isVolatile && rootOf(target) == nullptr && place.address->op != Op::Address)
    context.result.deviceWrites.insert(&target);
  store(context, place, value);
  return value && target.type->isScalar() ? narrowed(value, target.type->bitWidth) : value;
}

Expr assign(Context& context, const Node& node, bool isUsed) {
  const Node& target = node.child(0);
  const std::vector<Expr> operands = evaluateOperands(context, node);
  if (target.type->bitWidth > 0 && node.child(1).kind == Kind::Cast)
    checkUnmodelledOperation(context, node, Op::Convert, *node.child(1).child(0).type);
  return write(context, target, lvalueOf(context, target, operands[0]),
               isUsed ? snapshot(context, operands[1], *target.type) : operands[1]);
}

Expr update(Context& context, const Node& node, bool isUsed) {
  const Node& target = node.child(0);
  const CType& type = *target.type;
  const CType& wide = *node.operandType;
  const CType& given = *node.child(1).type;
  const std::vector<Expr> operands = evaluateOperands(context, node);
  const Lvalue place = lvalueOf(context, target, operands[0]);
  Expr before = load(context, target, place);
  if (isUsed && node.kind == Kind::PostUpdate)
    before = snapshot(context, before, type);
  Expr after;
  if (type.isPointer()) {
    after = moved(context, before, *type.element,
                  scalarOf(context, operands[1], given, addressType()), node.op);
  } else if (type.isNumber() && wide.isNumber()) {
    const bool isShift = node.op == Op::ShiftLeft || node.op == Op::ShiftRight;
    const Expr right = scalarOf(context, operands[1], given,
                                isShift && given.isNumber() ? given.scalar : wide.scalar);
    after = operate(context, node, node.op, wide.scalar, {convert(wide.scalar, before), right});
    checkOperation(context, node, {Op::Convert, type.scalar, {after}});
    if (type.bitWidth > 0)
      checkUnmodelledOperation(context, node, Op::Convert, wide);
    after = convert(type.scalar, after);
  } else {
    loseTrack(context, before, type);
    loseTrack(context, operands[1], given);
    checkUnmodelledOperation(context, node, node.op, wide);
    after = approximateValue(context, type, valueOfType(wide));
  }
  if (isUsed && node.kind == Kind::Update)
    after = snapshot(context, after, type);
  after = write(context, target, place, after);
  return node.kind == Kind::Update ? after : before;
}

/// An operand of And, Or or Select that has no side effect.
Expr guarded(Context& context, const Expr& condition, const Node& operand, Type type) {
  Expr value;
  context.builder.underGuard(condition, [&] {
    value = scalarOf(context, evaluate(context, operand), *operand.type, type);
  });
  return value;
}

Expr junction(Context& context, const Node& node) {
  Builder& builder = context.builder;
  if (isPure(context, node.child(1))) {
    const Expr left = evaluateCondition(context, node.child(0));
    const Expr goesOn = node.op == Op::And ? left : negation(left);
    return compare(node.op, left, guarded(context, goesOn, node.child(1), Type::boolean()));
  }
  Join join(context, CType::boolean());
  const std::array<BlockId, 3> blocks{builder.newBlock(), builder.newBlock(), builder.newBlock()};
  branchOn(context, node, blocks[1], blocks[0]);
  for (const bool outcome : {true, false}) {
    builder.begin(blocks[outcome ? 1 : 0]);
    join.add(truth(outcome));
    builder.jump(blocks[2]);
  }
  builder.begin(blocks[2]);
  return join.result();
}

Expr selection(Context& context, const Node& node) {
  Builder& builder = context.builder;
  if (isPure(context, node.child(1)) && isPure(context, node.child(2)) && node.type->isScalar()) {
    const Expr condition = evaluateCondition(context, node.child(0));
    const Expr then = guarded(context, condition, node.child(1), node.type->scalar);
    return choose(condition, then,
                  guarded(context, negation(condition), node.child(2), node.type->scalar));
  }
  Join join(context, *node.type);
  const std::array<BlockId, 3> blocks{builder.newBlock(), builder.newBlock(), builder.newBlock()};
  branchOn(context, node.child(0), blocks[1], blocks[2]);
  for (const std::size_t arm : {1, 2}) {
    builder.begin(blocks[arm]);
    join.add(evaluate(context, node.child(arm)));
    builder.jump(blocks[0]);
  }
  builder.begin(blocks[0]);
  return join.result();
}

Expr operation(Context& context, const Node& node) {
  if (node.op == Op::And || node.op == Op::Or)
    return junction(context, node);
  if (node.op == Op::Select)
    return selection(context, node);
  if (node.op == Op::Valid)
    return evaluateValidity(context, node);
  if (node.op == Op::Indeterminate)
    return indeterminate(node.type->scalar, node.name);
  std::vector<Expr> operands = evaluateOperands(context, node);
  context.builder.setPlace(node.extent);
  for (std::size_t i = 0; i < operands.size(); ++i)
    if (!operands[i] || !node.child(i).type->isScalar() || !node.type->isNumber()) {
      for (std::size_t each = 0; each < operands.size(); ++each)
        loseTrack(context, operands[each], *node.child(each).type);
      checkUnmodelledOperation(context, node, node.op, *node.type);
      return approximateValue(context, *node.type, valueOfType(*node.child(i).type));
    }
  if (operands.size() == 2 && node.child(0).type->isPointer())
    return comparePointers(context, node.op, operands[0], convert(addressType(), operands[1]));
  if (node.op != Op::Library && node.op != Op::Apply)
    return operate(context, node, node.op, node.type->scalar, std::move(operands));
  return makeExpr(
      {.op = node.op, .type = node.type->scalar, .operands = operands, .name = node.name});
}

Expr pointerArithmetic(Context& context, const Node& node) {
  const std::vector<Expr> operands = evaluateOperands(context, node);
  context.builder.setPlace(node.extent);
  const CType& element = *node.child(0).type->element;
  const Expr right = scalarOf(context, operands[1], *node.child(1).type, addressType());
  if (node.kind == Kind::Distance)
    return convert(node.type->scalar, distance(context, operands[0], right, element));
  return moved(context, operands[0], element, right, node.op);
}

Expr cast(Context& context, const Node& node) {
  const Node& operand = node.child(0);
  if (node.type->isVoid()) {
    discard(context, operand);
    return nullptr;
  }
  const Expr value = evaluate(context, operand);
  context.builder.setPlace(node.extent);
  if (value && operand.type->isNumber() && node.type->isNumber())
    checkOperation(context, node, {Op::Convert, node.type->scalar, {value}});
  else
    checkUnmodelledOperation(context, node, Op::Convert,
                             operand.type->isNumber() ? *node.type : *operand.type);
  // Only the conversion of a whole index may be taken to keep its value.
  if (value && value->type == Type::integer() && node.type->isNumber() &&
      node.type->scalar == addressType())
    return convert(addressType(), convert(Type::unsignedInt(addressType().bits), value));
  return convertValue(context, value, *operand.type, *node.type);
}

Expr arbitrary(Context& context, const Node& node) {
  for (const Node* child : node.children)
    loseTrack(context, evaluate(context, *child), *child->type);
  context.builder.setPlace(node.extent);
  return approximateValue(context, *node.type, node.name);
}

Expr sequence(Context& context, const Node& node) {
  if (node.type->isVoid() || node.children.empty()) {
    execute(context, node);
    return nullptr;
  }
  for (std::size_t i = 0; i + 1 < node.children.size(); ++i)
    execute(context, node.child(i));
  const Expr value = snapshot(context, evaluate(context, *node.children.back()), *node.type);
  leaveBlock(context, node);
  return value ? value : approximateValue(context, *node.type, "the value of this block");
}

} // namespace

bool isPure(const Context& context, const Node& node) {
  // These take statements that no guard can hold back.
  const auto branchesOrCopies = [&](const Node& part) {
    if (part.kind == Kind::Call)
      return part.function == nullptr || !isModelledExactly(context, *part.function);
    return (part.kind == Kind::Operation && part.op == Op::Select && !part.type->isScalar()) ||
           (part.kind == Kind::Read && holdsVolatile(*part.type));
  };
  return node.isPure && !(node.hasCallOrCopy && contains(node, branchesOrCopies));
}

Expr approximateValue(Context& context, const CType& type, const std::string& what) {
  if (type.isInMemory())
    return openValue(context, type, context.builder.newApproximation(what));
  return type.isVoid() ? nullptr : context.builder.approximate(type.scalar, what);
}

Expr scalarOf(Context& context, const Expr& value, const CType& from, Type type) {
  return value && from.isScalar() ? convert(type, value)
                                  : context.builder.approximate(type, valueOfType(from));
}

Expr convertValue(Context& context, const Expr& value, const CType& from, const CType& to) {
  if (value && to.isInMemory() && from.kind == to.kind && from.size == to.size &&
      (to.kind == CType::Kind::Struct || from.spelling == to.spelling))
    return value;
  if (!value || !from.isScalar() || !to.isScalar()) {
    loseTrack(context, value, from);
    return approximateValue(context, to, valueOfType(from));
  }
  if (from.isPointer() == to.isPointer() || to.scalar == Type::boolean())
    return convert(to.scalar, value);
  return from.isPointer() ? pointerToNumber(context, value, to.scalar)
                          : numberToPointer(context, value);
}

Expr evaluate(Context& context, const Node& node) {
  if (node.isLvalue())
    return locate(context, node);
  switch (node.kind) {
  case Kind::AddressOf:
    return takeAddress(context, node.child(0));
  case Kind::FunctionAddress:
    return addressOfFunction(context, *node.function);
  case Kind::Advance:
  case Kind::Distance:
    return pointerArithmetic(context, node);
  case Kind::Constant:
    return node.op == Op::NotANumber ? makeExpr(node.op, node.type->scalar, {})
                                     : constantExpr(node.type->scalar, node.value);
  case Kind::Read:
    return read(context, node);
  case Kind::SizeOf:
    return convert(node.type->scalar, bytesIn(context, *node.operandType));
  case Kind::Cast:
    return cast(context, node);
  case Kind::Operation:
    return operation(context, node);
  case Kind::Separated:
    return areSeparated(context, node);
  case Kind::Assign:
    return assign(context, node, true);
  case Kind::Update:
  case Kind::PostUpdate:
    return update(context, node, true);
  case Kind::Call:
    return call(context, node);
  case Kind::Old:
    return oldValue(context, node);
  case Kind::Binding:
    return evaluateBinding(context, node);
  case Kind::Arbitrary:
    return arbitrary(context, node);
  case Kind::Sequence:
    return sequence(context, node);
  default:
    execute(context, node);
    return approximateValue(context, *node.type, node.name);
  }
}

void discard(Context& context, const Expr& value) {
  if (value && (!isHarmless(value) || readsMemory(value)))
    context.builder.snapshot(value);
}

void discard(Context& context, const Node& node) {
  if (node.kind == Kind::Assign)
    assign(context, node, false);
  else if (node.isWrite())
    update(context, node, false);
  else if (node.kind >= Kind::Sequence)
    execute(context, node);
  else
    discard(context, evaluate(context, node));
}

Expr evaluateCondition(Context& context, const Node& node) {
  return scalarOf(context, evaluate(context, node), *node.type, Type::boolean());
}

void branchOn(Context& context, const Node& condition, BlockId ifTrue, BlockId ifFalse) {
  Builder& builder = context.builder;
  // C's tests are Bools under casts that change nothing.
  const Node* node = &condition;
  if (node->kind == Kind::Cast && node->child(0).kind == Kind::Cast &&
      node->child(0).child(0).type == &CType::boolean() && node->child(0).type->isNumber())
    node = &node->child(0).child(0);
  const bool splits = node->kind == Kind::Operation && !isPure(context, *node);
  if (splits && node->op == Op::Not) {
    branchOn(context, node->child(0), ifFalse, ifTrue);
  } else if (splits && (node->op == Op::And || node->op == Op::Or)) {
    const BlockId right = builder.newBlock();
    branchOn(context, node->child(0), node->op == Op::And ? right : ifTrue,
             node->op == Op::And ? ifFalse : right);
    builder.begin(right);
    branchOn(context, node->child(1), ifTrue, ifFalse);
  } else {
    builder.branch(evaluateCondition(context, *node), ifTrue, ifFalse);
  }
}

Join::Join(Context& context, const CType& type) : context_(&context) {
  if (!type.isVoid())
    variable_ = context.builder.newTemporary(type.isScalar() ? type.scalar : addressType());
}

void Join::add(const Expr& value) {
  if (variable_ && value)
    context_->builder.assign(*variable_, convert(result()->type, value));
  else if (variable_)
    context_->builder.havoc(*variable_,
                            context_->builder.newApproximation("a value that is not modelled"));
}

Expr Join::result() const { return variable_ ? context_->builder.read(*variable_) : nullptr; }

} // namespace invgen::frontend
