#include "frontend/lower/Expressions.h"

#include "frontend/lower/Arithmetic.h"
#include "frontend/lower/Calls.h"
#include "frontend/lower/Contracts.h"
#include "frontend/lower/Library.h"
#include "frontend/lower/Operands.h"
#include "frontend/lower/Statements.h"
#include "frontend/lower/Variables.h"

#include <array>

namespace invgen::frontend {

using Kind = Node::Kind;

namespace {

std::string valueOfType(const CType& type) { return "a value of type '" + type.spelling + "'"; }

/// Stands in where no run comes, or where a type is not modelled, for a missing address.
Value asPointer(Context& context, const Value& value) {
  if (value.scalar)
    return value;
  return {context.builder.approximate(addressType(), "an address"), {.unknown = true}};
}

Value volatileRead(Context& context, const Node& lvalue) {
  context.builder.setPlace(lvalue.extent);
  if (!lvalue.type->isNumber())
    return approximateValue(context.builder, *lvalue.type, "a volatile pointer");
  context.objects.note(Effect::Kind::Input, reinterpret_cast<std::uintptr_t>(&lvalue));
  const InputOrigin origin{InputOrigin::Kind::Result, &lvalue, nullptr, {.type = lvalue.type}};
  return {narrowed(*lvalue.type, context.builder.input(lvalue.type->scalar, Input::Kind::Volatile,
                                                       lvalue.extent.text(), origin))};
}

Value load(Context& context, const Node& lvalue, const Value& address) {
  context.builder.setPlace(lvalue.extent);
  if (lvalue.type->isVolatile)
    return volatileRead(context, lvalue);
  Value value = context.memory.read(address, *lvalue.type);
  if (lvalue.type->isAggregate()) {
    const auto leaves = leavesOf(regionsOf(*lvalue.type));
    for (std::size_t i = 0; leaves && i < leaves->size(); ++i)
      if ((*leaves)[i].type->isVolatile)
        value.leaves[i] = {};
  }
  return value;
}

void store(Context& context, const Node& lvalue, const Value& address, const Value& value) {
  context.builder.setPlace(lvalue.extent);
  if (lvalue.type->isVolatile && address.baseTargets().objects.contains(looseMemory))
    context.result.deviceWrites.insert(&lvalue);
  context.memory.write(address, *lvalue.type, value);
}

Value read(Context& context, const Node& node) {
  const Node& lvalue = node.child(0);
  if (lvalue.kind == Kind::Variable && lvalue.declaration->isStatic())
    if (const std::optional<Rational> value = constantValue(node))
      return {constantExpr(node.type->scalar, *value)};
  return load(context, lvalue, evaluate(context, lvalue));
}

Value assign(Context& context, const Node& node, bool isUsed) {
  const Node& target = node.child(0);
  std::vector<Value> operands = evaluateOperands(context, node);
  if (isUsed)
    operands[1] = snapshot(context.builder, operands[1]);
  store(context, target, operands[0], operands[1]);
  if (operands[1].scalar)
    operands[1].scalar = narrowed(*target.type, operands[1].scalar);
  return operands[1];
}

Value update(Context& context, const Node& node, bool isUsed) {
  const Node& target = node.child(0);
  const CType& type = *target.type;
  const CType& wide = *node.operandType;
  const std::vector<Value> operands = evaluateOperands(context, node);
  Value before = load(context, target, operands[0]);
  if (isUsed && node.kind == Kind::PostUpdate)
    before = snapshot(context.builder, before);
  Value after;
  if (type.isPointer()) {
    after = advance(context, before, *type.element, scalarOf(context, operands[1], addressType()),
                    node.op, false);
  } else if (type.isNumber() && wide.isNumber()) {
    const bool isShift = node.op == Op::ShiftLeft || node.op == Op::ShiftRight;
    const Expr right = isShift && operands[1].scalar ? operands[1].scalar
                                                     : scalarOf(context, operands[1], wide.scalar);
    const Expr result =
        operate(context, node, node.op, wide.scalar, {convert(wide.scalar, before.scalar), right});
    after.scalar = convert(type.scalar, result);
  } else {
    after = approximateValue(context.builder, type, valueOfType(wide));
  }
  if (isUsed && node.kind == Kind::Update)
    after = snapshot(context.builder, after);
  store(context, target, operands[0], after);
  if (after.scalar)
    after.scalar = narrowed(type, after.scalar);
  return node.kind == Kind::Update ? after : before;
}

/// An operand of And, Or or Select that has no side effect.
Value guarded(Context& context, const Expr& condition, const Node& operand) {
  Value value;
  context.builder.underGuard(condition, [&] {
    value = evaluate(context, operand);
    if (!value.scalar)
      value = approximateValue(context.builder, *operand.type, valueOfType(*operand.type));
  });
  return operand.type->isPointer() ? value.flattened() : value;
}

Value junction(Context& context, const Node& node) {
  Builder& builder = context.builder;
  if (node.child(1).isPure) {
    const Expr left = evaluateCondition(context, node.child(0));
    const Expr goesOn = node.op == Op::And ? left : negation(left);
    return {isFalse(goesOn)
                ? left
                : compare(node.op, left, guarded(context, goesOn, node.child(1)).scalar)};
  }
  Join join(builder, CType::boolean());
  const std::array<BlockId, 3> blocks{builder.newBlock(), builder.newBlock(), builder.newBlock()};
  branchOn(context, node, blocks[1], blocks[0]);
  for (const bool outcome : {true, false}) {
    builder.begin(blocks[outcome ? 1 : 0]);
    join.add({truth(outcome)});
    builder.jump(blocks[2]);
  }
  builder.begin(blocks[2]);
  return join.result();
}

Value selection(Context& context, const Node& node) {
  Builder& builder = context.builder;
  if (node.child(1).isPure && node.child(2).isPure && !node.type->isAggregate()) {
    const Expr condition = evaluateCondition(context, node.child(0));
    if (isConstant(condition))
      return evaluate(context, node.child(isTrue(condition) ? 1 : 2));
    Value result = guarded(context, condition, node.child(1));
    const Value other = guarded(context, negation(condition), node.child(2));
    result.targets.merge(other.targets);
    result.scalar =
        node.type->isScalar() ? choose(condition, result.scalar, other.scalar) : nullptr;
    return result;
  }
  Join join(builder, *node.type);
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

Value operation(Context& context, const Node& node) {
  if (node.op == Op::And || node.op == Op::Or)
    return junction(context, node);
  if (node.op == Op::Select)
    return selection(context, node);
  const std::vector<Value> values = evaluateOperands(context, node);
  context.builder.setPlace(node.extent);
  if (values.size() == 2 && node.child(0).type->isPointer())
    return {comparePointers(context, node.op, asPointer(context, values[0]),
                            asPointer(context, values[1]))};
  std::vector<Expr> operands;
  for (std::size_t i = 0; i < values.size(); ++i)
    if (!operands.emplace_back(values[i].scalar) || !node.type->isNumber())
      return approximateValue(context.builder, *node.type, valueOfType(*node.child(i).type));
  if (node.op != Op::Library && node.op != Op::Apply)
    return {operate(context, node, node.op, node.type->scalar, std::move(operands))};
  return {std::make_shared<const ExprNode>(
      ExprNode{.op = node.op, .type = node.type->scalar, .operands = operands, .name = node.name})};
}

Value cast(Context& context, const Node& node) {
  const Node& operand = node.child(0);
  if (node.type->kind == CType::Kind::Void) {
    discard(context, operand);
    return {};
  }
  if (node.type->isPointer() && isAllocation(operand))
    return allocate(context, operand, *node.type->element);
  const Value value = evaluate(context, operand);
  context.builder.setPlace(node.extent);
  return convertValue(context, value, *operand.type, *node.type);
}

Value pointerArithmetic(Context& context, const Node& node) {
  const std::vector<Value> values = evaluateOperands(context, node);
  context.builder.setPlace(node.extent);
  const Value base = asPointer(context, values[0]);
  const CType& element = *node.child(0).type->element;
  if (node.kind == Kind::Distance)
    return {convert(node.type->scalar,
                    distance(context, base, asPointer(context, values[1]), element))};
  return advance(context, base, element, scalarOf(context, values[1], addressType()), node.op,
                 node.kind == Kind::Element);
}

Value old(Context& context, const Node& node) {
  const Activation& activation = *context.activation;
  const auto captured = activation.olds.find(&node);
  if (captured != activation.olds.end())
    return captured->second;
  if (activation.isAtStart || isUnchangedParameter(node.child(0).child(0)))
    return evaluate(context, node.child(0));
  return approximateValue(context.builder, *node.type, "a value at the start of the function");
}

Value arbitrary(Context& context, const Node& node) {
  for (const Node* child : node.children)
    context.objects.escape(evaluate(context, *child).targets);
  context.builder.setPlace(node.extent);
  return approximateValue(context.builder, *node.type, node.name);
}

Value sequence(Context& context, const Node& node) {
  if (node.type->kind == CType::Kind::Void || node.children.empty()) {
    execute(context, node);
    return {};
  }
  for (std::size_t i = 0; i + 1 < node.children.size(); ++i)
    execute(context, node.child(i));
  Value value = evaluate(context, *node.children.back());
  leaveBlock(context, node);
  return value;
}

} // namespace

Value convertValue(Context& context, const Value& value, const CType& from, const CType& to) {
  if (to.isAggregate())
    return value;
  const bool isTest = to.isNumber() && to.scalar == Type::boolean();
  if (from.isPointer() && !to.isPointer() && !isTest &&
      !(value.scalar && isFalse(value.address()))) {
    context.objects.escape(value.targets);
    return approximateValue(context.builder, to, "an address as a number");
  }
  if (!value.scalar || !to.isScalar()) {
    context.objects.escape(value.targets);
    return approximateValue(context.builder, to, valueOfType(from));
  }
  if (to.isNumber())
    return {convert(to.scalar, from.isPointer() ? value.address() : value.scalar)};
  if (from.isPointer()) {
    Value result = value;
    // Nothing is accessed through a `void *`, so only the cast back from it matters.
    result.targets.punned |=
        to.element->kind != CType::Kind::Void && !compatible(*from.element, *to.element);
    return result;
  }
  if (isConstant(value.scalar) && value.scalar->value >= 0 && value.scalar->value < zoneRadius / 2)
    return Value{convert(addressType(), value.scalar)}.flattened();
  return approximateValue(context.builder, to, "a number as an address");
}

Value evaluate(Context& context, const Node& node) {
  switch (node.kind) {
  case Kind::Variable:
    return Value::pointerTo(objectOf(context, *node.declaration).id);
  case Kind::Temporary:
    return Value::pointerTo(declare(context, *node.declaration).id);
  case Kind::Result:
    return Value::pointerTo(context.activation->result->id);
  case Kind::Dereference:
  case Kind::AddressOf:
    return asPointer(context, evaluate(context, node.child(0)));
  case Kind::Member:
    return evaluate(context, node.child(0)).plus(static_cast<std::int64_t>(node.offset));
  case Kind::Element:
  case Kind::Advance:
  case Kind::Distance:
    return pointerArithmetic(context, node);
  case Kind::Constant:
    return {node.op == Op::NotANumber ? makeExpr(node.op, node.type->scalar, {})
                                      : constantExpr(node.type->scalar, node.value)};
  case Kind::Read:
    return read(context, node);
  case Kind::FunctionAddress: {
    const ObjectId id = context.facts.objectId({0, node.function, 0});
    context.facts.functions[id] = node.function;
    return Value::pointerTo(id);
  }
  case Kind::SizeOf: {
    const auto [factor, unit] = sizeOf(context, *node.operandType);
    return {convert(node.type->scalar, arithmetic(Op::Multiply, factor, unit))};
  }
  case Kind::Cast:
    return cast(context, node);
  case Kind::Operation:
    return operation(context, node);
  case Kind::Assign:
    return assign(context, node, true);
  case Kind::Update:
  case Kind::PostUpdate:
    return update(context, node, true);
  case Kind::Call:
    return call(context, node);
  case Kind::Old:
    return old(context, node);
  case Kind::Arbitrary:
    return arbitrary(context, node);
  case Kind::Sequence:
    return sequence(context, node);
  default:
    execute(context, node);
    return approximateValue(context.builder, *node.type, node.name);
  }
}

void discard(Context& context, const Value& value) {
  if (value.scalar && !isHarmless(value.scalar))
    context.builder.snapshot(value.scalar);
}

void discard(Context& context, const Node& node) {
  if (node.kind == Kind::Assign)
    assign(context, node, false);
  else if (node.isWrite())
    update(context, node, false);
  else if (node.kind >= Kind::Sequence)
    execute(context, node);
  else if (const Value value = evaluate(context, node); !context.builder.isGuarded())
    discard(context, value);
}

Expr scalarOf(Context& context, const Value& value, Type type) {
  return value.scalar ? convert(type, value.address())
                      : context.builder.approximate(type, "a value that is not modelled");
}

Expr evaluateCondition(Context& context, const Node& node) {
  return scalarOf(context, evaluate(context, node), Type::boolean());
}

void branchOn(Context& context, const Node& condition, BlockId ifTrue, BlockId ifFalse) {
  Builder& builder = context.builder;
  // C's tests are Bools under casts that change nothing.
  const Node* node = &condition;
  if (node->kind == Kind::Cast && node->child(0).kind == Kind::Cast &&
      node->child(0).child(0).type == &CType::boolean() && node->child(0).type->isNumber())
    node = &node->child(0).child(0);
  const bool splits = !node->isPure && node->kind == Kind::Operation;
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

} // namespace invgen::frontend
