#include "frontend/lower/Calls.h"

#include "frontend/Limits.h"
#include "frontend/lower/Contracts.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/Externals.h"
#include "frontend/lower/Library.h"
#include "frontend/lower/Operands.h"
#include "frontend/lower/Statements.h"
#include "frontend/lower/Variables.h"

#include <algorithm>

namespace invgen::frontend {

using Kind = Node::Kind;
using Role = Function::Role;

namespace {

/// How often a function may be inlined inside itself: always, and while an argument is constant
/// and the program is small.
constexpr unsigned recursionDepth = 4;
constexpr unsigned constantRecursionDepth = 128;
constexpr std::size_t recursionSize = 50'000;

bool mayRecurse(Context& context, const Invocation& invocation) {
  unsigned depth = 0;
  unsigned copies = 0;
  for (const Activation* outer = context.activation; outer != nullptr; outer = outer->caller) {
    ++depth;
    copies += outer->function == &invocation.callee ? 1 : 0;
  }
  if (copies == 0 && depth > limits::callDepth)
    throw InputError("calls are nested past the limit of " + std::to_string(limits::callDepth),
                     invocation.site.extent);
  if (copies == 0)
    return true;
  if (invocation.callee.contract || context.builder.size() > recursionSize ||
      depth > limits::callDepth / 2)
    return false;
  bool hasConstant = false;
  for (std::size_t i = 0; i < invocation.arguments.size(); ++i) {
    const Node& source = invocation.site.child(i);
    hasConstant |= source.type->isNumber() && isConstant(invocation.arguments[i].scalar) &&
                   withoutCasts(source).kind == Kind::Operation;
  }
  return copies < (hasConstant ? constantRecursionDepth : recursionDepth);
}

Value inlined(Context& context, const Invocation& invocation) {
  ActiveCall active(context, invocation.callee, &invocation.site);
  active.bindArguments(invocation);
  active.checkPreconditions(invocation);
  captureOlds(context, true, false);
  active.runBody();
  return active.result();
}

Expr argumentAsCondition(Context& context, const Invocation& invocation) {
  return scalarOf(context, invocation.arguments.empty() ? Value() : invocation.arguments[0],
                  Type::boolean());
}

/// A helper that the file defines without a prototype still converts its argument.
std::vector<Value> asParameters(Context& context, const Invocation& invocation) {
  std::vector<Value> values = invocation.arguments;
  const auto& parameters = invocation.callee.parameters;
  for (std::size_t i = 0; i < values.size() && i < parameters.size(); ++i)
    values[i] =
        convertValue(context, values[i], *invocation.site.child(i).type, *parameters[i]->type);
  return values;
}

Value dispatch(Context& context, const Invocation& invocation) {
  Builder& builder = context.builder;
  const Function& callee = invocation.callee;
  switch (callee.role) {
  case Role::Assert:
  case Role::DisabledAssert:
  case Role::Fail:
    context.objects.note(Effect::Kind::Checks);
    builder.check(callee.role == Role::Fail ? truth(false)
                                            : argumentAsCondition(context, invocation),
                  propertyOf(context, invocation.site, &callee));
    if (callee.role == Role::Fail)
      builder.stop();
    return {};
  case Role::Assume:
  case Role::Hint:
    context.objects.note(Effect::Kind::Ends);
    builder.assume(argumentAsCondition(context, invocation));
    return {};
  case Role::Exit:
    context.objects.note(Effect::Kind::Ends);
    builder.stop();
    return {};
  case Role::Math:
    return callMath(context, invocation);
  default:
    break;
  }
  if (callee.body != nullptr)
    return mayRecurse(context, invocation) ? inlined(context, invocation)
                                           : summariseRecursion(context, invocation);
  Value result = callee.contract    ? callByContract(context, invocation)
                 : callee.isLibrary ? callLibrary(context, invocation)
                                    : callExternal(context, invocation);
  if (callee.neverReturns) {
    context.objects.note(Effect::Kind::Ends);
    builder.stop();
  }
  return result;
}

Value invoke(Context& context, const Node& site, const Function& callee,
             const std::vector<Value>& given) {
  context.builder.setPlace(site.extent);
  const std::vector<Value> arguments = asParameters(context, {site, callee, given});
  std::vector<Effect>& effects = context.objects.effects;
  const std::size_t first = effects.size();
  Value result;
  if (context.builder.reachable()) {
    const bool usesArguments = callee.body != nullptr || callee.role != Role::Ordinary;
    if (!usesArguments)
      for (const Value& argument : arguments)
        discard(context, argument);
    result = dispatch(context, {site, callee, arguments});
  }
  for (std::size_t i = first; i < effects.size(); ++i)
    effects[i].event = first;
  context.builder.setPlace(site.extent);
  const bool isUsable = result.scalar || !site.type->isScalar();
  if (isUsable && compatible(*callee.result, *site.type))
    return site.type->isNumber() ? Value{convert(site.type->scalar, result.scalar)} : result;
  return approximateValue(context.builder, *site.type, "the result of '" + callee.name + "'");
}

Value throughPointer(Context& context, const Node& node) {
  Builder& builder = context.builder;
  std::vector<Value> arguments = evaluateOperands(context, node);
  const Value pointer = snapshot(builder, arguments.back());
  arguments.pop_back();
  builder.setPlace(node.extent);
  Join join(builder, *node.type);
  const BlockId done = builder.newBlock();
  const auto callIf = [&](const Expr& condition, const Function& callee) {
    builder.when(condition, [&] {
      join.add(invoke(context, node, callee, arguments));
      builder.jump(done);
    });
  };
  const Targets targets = pointer.scalar ? pointer.baseTargets() : Targets{.unknown = true};
  for (const auto& [id, offsets] : targets.objects)
    if (const auto known = context.facts.functions.find(id); known != context.facts.functions.end())
      callIf(compare(Op::Equal, pointer.scalar, baseOf(id)), *known->second);
  builder.setPlace(node.extent);
  if (targets.unknown || targets.objects.empty() || targets.objects.contains(looseMemory)) {
    const std::string what = "a call through a pointer whose target is not known";
    if (std::ranges::any_of(context.unit.definitions, &Function::isAddressTaken))
      builder.unmodelled(what);
    join.add(approximateCall(context, arguments, *node.type, what));
  } else {
    builder.addAssumption("array indices are in bounds, and pointers are valid when used");
    builder.stop();
  }
  builder.begin(done);
  return join.result();
}

/// The compiled program drops the argument with its side effects. So one run evaluates it, checks
/// it and ends, and another goes on without.
void disabledAssertion(Context& context, const Node& node) {
  Builder& builder = context.builder;
  // Its definition may well stand under `#ifndef NDEBUG`.
  const bool lacksCallee = contains(node.child(0), [](const Node& part) {
    return part.kind == Kind::Call && part.function != nullptr && part.function->isImplicit &&
           part.function->role == Role::Ordinary && !part.function->isLibrary;
  });
  const Expr isChecked = builder.input(Type::boolean(), Input::Kind::Call,
                                       "evaluate the assertion, which NDEBUG turns off",
                                       {InputOrigin::Kind::Choice, &node});
  const std::size_t effects = context.objects.effects.size();
  builder.when(isChecked, [&] {
    const Expr condition =
        lacksCallee ? builder.approximate(Type::boolean(), "a function that is not declared")
                    : evaluateCondition(context, node.child(0));
    builder.check(condition, propertyOf(context, node, node.function));
    builder.stop();
  });
  context.objects.effects.resize(effects);
}

} // namespace

Value call(Context& context, const Node& node) {
  if (node.function == nullptr)
    return throughPointer(context, node);
  const Role role = node.function->role;
  const bool hasEffects = !std::ranges::all_of(node.children, &Node::isPure);
  context.builder.setPlace(node.extent);
  if (role == Role::DisabledAssert && hasEffects)
    disabledAssertion(context, node);
  if ((role == Role::DisabledAssert || role == Role::Hint) && hasEffects)
    return {};
  if (role == Role::Fail && !hasEffects)
    return invoke(context, node, *node.function, {});
  return invoke(context, node, *node.function, evaluateOperands(context, node));
}

ActiveCall::ActiveCall(Context& context, const Function& function, const Node* site)
    : context_(&context), outer_(context.activation) {
  const FrameId caller = outer_ != nullptr ? outer_->frame : 0;
  activation_ = {.function = &function,
                 .frame = context.facts.frame(caller, site, function),
                 .caller = outer_,
                 .exit = context.builder.newBlock(),
                 .isAtStart = true};
  if (function.result->kind != CType::Kind::Void) {
    // The caller reads it after this activation has ended, so each call has one of its own.
    const ObjectId id = context.facts.objectId({activation_.frame, &function, 0});
    activation_.result = &context.objects.create({.id = id, .size = function.result->size},
                                                 regionsOf(*function.result));
    context.objects.beginLife(*activation_.result);
    activation_.locals.push_back(activation_.result);
    if (function.result->isScalar())
      context.builder.track(activation_.result->parts[0].variables[0]);
  }
  context.activation = &activation_;
}

ActiveCall::~ActiveCall() {
  for (Object* local : activation_.locals)
    context_->objects.endLife(*local);
  context_->activation = outer_;
}

void ActiveCall::bindArguments(const Invocation& invocation) {
  const auto& parameters = invocation.callee.parameters;
  for (std::size_t i = 0; i < parameters.size(); ++i)
    bind(*context_, *parameters[i],
         i < invocation.arguments.size() ? invocation.arguments[i] : Value());
  // `va_arg` gives a pointer to anything that has escaped.
  for (std::size_t i = parameters.size(); i < invocation.arguments.size(); ++i)
    context_->objects.escape(invocation.arguments[i]);
}

void ActiveCall::checkPreconditions(const Invocation& invocation) {
  if (invocation.callee.contract)
    for (const Clause& clause : invocation.callee.contract->preconditions)
      checkClause(*context_, clause, propertyOf(*context_, invocation.site, &invocation.callee));
}

void ActiveCall::runBody() {
  const Function& function = *activation_.function;
  activation_.isAtStart = false;
  activation_.hasCycles = function.body->hasLabel && contains(*function.body, [](const Node& node) {
                            return node.kind == Kind::Label && node.label->hasBackwardJump;
                          });
  if (activation_.hasCycles)
    createAddressedLocals(*context_, *function.body);
  context_->cycles += activation_.hasCycles ? 1 : 0;
  execute(*context_, *function.body);
  context_->cycles -= activation_.hasCycles ? 1 : 0;
  if (activation_.result != nullptr && function.name == "main")
    context_->objects.zero(*activation_.result);
  else if (activation_.result != nullptr)
    context_->objects.smash(*activation_.result,
                            "the result of '" + function.name + "', which ends without a return");
  context_->builder.begin(activation_.exit);
}

Value ActiveCall::result() {
  if (activation_.result == nullptr)
    return {};
  return context_->memory.read(Value::pointerTo(activation_.result->id),
                               *activation_.function->result);
}

} // namespace invgen::frontend
