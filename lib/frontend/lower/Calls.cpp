#include "frontend/lower/Calls.h"

#include "frontend/Limits.h"
#include "frontend/link/EntryPoints.h"
#include "frontend/lower/Arithmetic.h"
#include "frontend/lower/Checks.h"
#include "frontend/lower/Contracts.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/Externals.h"
#include "frontend/lower/Library.h"
#include "frontend/lower/Lvalues.h"
#include "frontend/lower/Operands.h"
#include "frontend/lower/Recursion.h"
#include "frontend/lower/Statements.h"
#include "frontend/lower/Validity.h"
#include "frontend/lower/Variables.h"

#include <algorithm>

namespace invgen::frontend {

using Kind = Node::Kind;
using Role = Function::Role;

namespace {

Expr inlined(Context& context, const Invocation& invocation) {
  ActiveCall active(context, invocation);
  captureOlds(context, true, false);
  const Builder::Checks checks = context.builder.checks;
  if (isLeftToMain(context.linker, *context.result.entry, invocation.callee))
    context.builder.checks = Builder::Checks::Skipped;
  active.runBody();
  context.builder.checks = checks;
  return active.finish();
}

Expr firstAsCondition(Context& context, const Invocation& invocation) {
  if (invocation.arguments.empty())
    return context.builder.approximate(Type::boolean(), "a missing argument");
  return scalarOf(context, invocation.arguments[0], invocation.typeOf(0), Type::boolean());
}

/// False if the callee has no role that replaces the call.
bool callByRole(Context& context, const Invocation& invocation) {
  Builder& builder = context.builder;
  const Role role = invocation.callee.role;
  if (role == Role::Assert || role == Role::DisabledAssert || role == Role::Fail)
    builder.check(role == Role::Fail ? truth(false) : firstAsCondition(context, invocation),
                  propertyOf(context, invocation.site, &invocation.callee));
  if (role == Role::Assume || role == Role::Hint)
    builder.assume(firstAsCondition(context, invocation));
  if (role == Role::Fail || role == Role::Exit)
    builder.stop();
  return role >= Role::Assert && role <= Role::Exit;
}

Expr dispatch(Context& context, const Invocation& invocation) {
  const Function& callee = invocation.callee;
  const bool hasContract = !invocation.contracts.empty();
  if (hasContract && callee.role != Role::Ordinary && callee.role != Role::Nondet)
    ActiveCall(context, invocation).finish();
  context.builder.setPlace(invocation.site.extent);
  if (callByRole(context, invocation))
    return nullptr;
  if (callee.role == Role::Math)
    return callMath(context, invocation);
  if (context.linker.hasRival(callee))
    context.builder.unmodelled(invocation.name() + ", whose inline and external bodies differ");
  if (callee.body != nullptr)
    return mayInline(context, invocation) ? inlined(context, invocation)
                                          : summariseRecursion(context, invocation);
  if (callee.isIndirect)
    context.builder.unmodelled(invocation.name() + ", whose body is chosen when it is loaded");
  Expr result = hasContract        ? callByContract(context, invocation)
                : callee.isLibrary ? callLibrary(context, invocation)
                                   : callExternal(context, invocation);
  if (callee.neverReturns)
    context.builder.stop();
  return result;
}

/// `named` is the declaration by which the caller knows `callee`.
Expr invoke(Context& context, const Node& site, const Function& named, const Function& callee,
            std::vector<Expr> arguments) {
  context.builder.setPlace(site.extent);
  // A function that is defined without a prototype still converts its arguments.
  for (std::size_t i = 0; i < arguments.size() && i < callee.parameters.size(); ++i)
    arguments[i] =
        convertValue(context, arguments[i], *site.child(i).type, *callee.parameters[i]->type);
  // Nothing else evaluates them, and the callee may change what they read.
  for (Expr& argument : arguments)
    if (argument && callee.body == nullptr &&
        (callee.role == Role::Ordinary || callee.role == Role::Nondet)) {
      forEachNode(argument, [&](const ExprNode& node) {
        if (node.op == Op::Variable)
          context.result.givenAway.insert(node.id);
      });
      discard(context, argument = context.builder.withoutReads(argument));
    }
  Expr result =
      dispatch(context, {site, callee, arguments, context.linker.contractsOf(callee, &named)});
  context.builder.setPlace(site.extent);
  if (callee.isLibrary && site.type->isFloating && (!result || callee.role != Role::Math))
    checkUnmodelledOperation(context, site, Op::Convert, *site.type);
  const CType& given = *callee.result;
  if (result && given.isScalar() && compatible(given, *site.type))
    return convert(site.type->scalar, result);
  if (result && given.kind == site.type->kind && given.isInMemory() &&
      given.size == site.type->size)
    return result;
  if (result && holdsPointers(given) && !site.type->isVoid())
    context.builder.disclose(Effect::Kind::Reveal, result);
  return approximateValue(context, *site.type, "the result of '" + callee.name + "'");
}

/// A weak definition runs unless a file outside the project replaces it.
Expr callFunction(Context& context, const Node& site, const Function& named,
                  const std::vector<Expr>& arguments) {
  Builder& builder = context.builder;
  const Function& resolved = context.linker.resolve(named);
  const Function& callee = context.linker.defaultOf(resolved);
  if (callee.body == nullptr)
    return invoke(context, site, named,
                  named.symbol.aliasOf.empty() && !callee.isIndirect ? named : callee, arguments);
  if (!resolved.symbol.isWeak || callee.role != Role::Ordinary)
    return invoke(context, site, named, callee, arguments);
  Join join(context, *site.type);
  const BlockId done = builder.newBlock();
  const std::string what = "another file's definition of the weak '" + resolved.name + "'";
  builder.setPlace(site.extent);
  builder.when(
      builder.input(builder.newInput(Input::Kind::Call, "use " + what, {}, Type::boolean())), [&] {
        join.add(approximateCall(context, site, arguments, what));
        builder.jump(done);
      });
  join.add(invoke(context, site, named, callee, arguments));
  builder.begin(done);
  return join.result();
}

/// The Guidance lists the targets, and `confirmCallees` confirms that there is no other.
Expr throughPointer(Context& context, const Node& node, std::vector<Expr> arguments) {
  Builder& builder = context.builder;
  const Expr pointer = builder.snapshot(
      scalarOf(context, arguments.back(), *node.children.back()->type, addressType()));
  arguments.pop_back();
  builder.setPlace(node.extent);
  context.result.indirectCalls.push_back({context.siteOf(node), pointer});
  const std::vector<const Function*> callees = context.guidance.callees[context.siteOf(node)];
  Join join(context, *node.type);
  const BlockId done = builder.newBlock();
  for (const Function* callee : callees)
    if (callee != nullptr)
      builder.when(compare(Op::Equal, pointer, addressOf(objectOf(context, *callee))), [&] {
        join.add(callFunction(context, node, *callee, arguments));
        builder.jump(done);
      });
  builder.setPlace(node.extent);
  const bool mayBeOutside = std::ranges::count(callees, nullptr) > 0;
  checkUnlistedCallee(context, node, pointer, mayBeOutside);
  if (callees.empty() || mayBeOutside) {
    join.add(callUnknownTarget(context, node, arguments, mayBeOutside));
  } else {
    if (!context.options.checkMemory)
      builder.addAssumption(validAccesses);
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
  const InputId isChecked =
      builder.newInput(Input::Kind::Call, "evaluate the assertion, which the build turns off",
                       {InputOrigin::Kind::Choice, &node}, Type::boolean());
  builder.when(builder.input(isChecked), [&] {
    const Expr condition =
        lacksCallee ? builder.approximate(Type::boolean(), "a function that is not declared")
                    : evaluateCondition(context, node.child(0));
    builder.check(condition, propertyOf(context, node, node.function));
    builder.stop();
  });
}

} // namespace

bool isModelledExactly(const Context& context, const Function& named) {
  return named.role == Role::Math && !named.contract &&
         context.linker.resolve(named).symbol.definition == Symbol::Definition::None;
}

Expr call(Context& context, const Node& node) {
  Builder& builder = context.builder;
  const Role role = node.function != nullptr ? node.function->role : Role::Ordinary;
  const bool hasEffects = !std::ranges::all_of(
      node.children, [&](const Node* child) { return isPure(context, *child); });
  builder.setPlace(node.extent);
  if (role == Role::DisabledAssert && hasEffects)
    disabledAssertion(context, node);
  if ((role == Role::DisabledAssert || role == Role::Hint) && hasEffects)
    return approximateValue(context, *node.type, "the value of an assertion");
  const bool wasAsserting =
      std::exchange(context.isAsserting, context.isAsserting || role == Role::Assert);
  const std::vector<Expr> arguments =
      role == Role::Fail && !hasEffects ? std::vector<Expr>() : evaluateOperands(context, node);
  context.isAsserting = wasAsserting;
  if (node.function != nullptr && isModelledExactly(context, *node.function))
    return invoke(context, node, *node.function, *node.function, arguments);
  if (context.activation == nullptr)
    return approximateValue(context, *node.type, "a call in a static initialiser");
  const BlockId first = builder.split();
  Expr result = node.function != nullptr ? callFunction(context, node, *node.function, arguments)
                                         : throughPointer(context, node, arguments);
  context.activation->calls.push_back({first, builder.split()});
  return result;
}

ActiveCall::ActiveCall(Context& context, const Function& function, const Node* site,
                       std::vector<const Function*> contracts)
    : context_(&context), outer_(context.activation),
      activation_{&function, std::move(contracts), site, outer_},
      firstObject_(context.result.objects.size()) {
  activation_.frame = site != nullptr ? frameOf(context, *site, function) : 0;
  activation_.recursionLimit = recursionLimit(context, activation_.frame);
  activation_.exit = context.builder.newBlock();
  context.result.units.insert(function.symbol.unit);
  context.activation = &activation_;
  if (!function.result->isVoid())
    activation_.result = newTemporary(context, *function.result);
  if (function.result->isInMemory())
    create(context, activation_.result.object, *function.result);
}

ActiveCall::ActiveCall(Context& context, const Function& entry)
    : ActiveCall(context, entry, nullptr, context.linker.contractsOf(entry)) {}

ActiveCall::ActiveCall(Context& context, const Invocation& invocation)
    : ActiveCall(context, invocation.callee, &invocation.site, invocation.contracts) {
  const auto& parameters = invocation.callee.parameters;
  const std::vector<Expr>& arguments = invocation.arguments;
  for (std::size_t i = 0; i < parameters.size(); ++i)
    bindLocal(context, *parameters[i], i < arguments.size() ? arguments[i] : nullptr);
  // `va_arg` gives a pointer to anything that has left the program.
  for (std::size_t i = parameters.size(); i < arguments.size(); ++i)
    giveAway(context, arguments[i], invocation.typeOf(i));
  shareParameters();
  checkPreconditions(context);
}

void ActiveCall::shareParameters() {
  const std::vector<const Declaration*>& own = activation_.function->parameters;
  for (const Function* declaration : activation_.contracts)
    for (std::size_t i = 0;
         declaration != activation_.function && i < declaration->parameters.size(); ++i) {
      const Declaration* other = declaration->parameters[i];
      if (i >= own.size() || other->isAddressTaken || other->type->scalar != own[i]->type->scalar ||
          other->type->size != own[i]->type->size)
        throw InputError("this declaration does not match the definition of '" + declaration->name +
                             "'",
                         declaration->extent);
      activation_.locals[other] = homeOf(*context_, *own[i]);
      if (const auto pointee = activation_.pointees.find(own[i]);
          pointee != activation_.pointees.end())
        activation_.pointees[other] = pointee->second;
    }
}

void ActiveCall::runBody() {
  const Function& function = *activation_.function;
  const CType& type = *function.result;
  activation_.isAtStart = false;
  activation_.hasCycles = function.body->hasLabel && contains(*function.body, [](const Node& node) {
                            return node.kind == Kind::Label && node.label->hasBackwardJump;
                          });
  execute(*context_, *function.body);
  if (!type.isVoid())
    store(*context_, lvalueOf(activation_.result, type),
          function.name == "main" && type.isNumber()
              ? constantExpr(type.scalar, 0)
              : approximateValue(*context_, type,
                                 "the result of '" + function.name +
                                     "', which ends without a return"));
  context_->builder.begin(activation_.exit);
}

void ActiveCall::endLives() {
  std::set<ObjectId> objects;
  for (const auto& [local, home] : activation_.locals)
    if (local->isAddressTaken)
      objects.insert(home.object);
  const std::vector<Object>& all = context_->result.program.objects;
  for (ObjectId id = firstObject_; context_->options.checkMemory && id < all.size(); ++id)
    if (all[id].kind == Object::Kind::Allocations && !all[id].isOnHeap)
      objects.insert(id);
  for (const ObjectId object : objects)
    context_->builder.act(Effect::Kind::Destroy, object);
}

Expr ActiveCall::finish() {
  endLives();
  const CType& type = *activation_.function->result;
  return type.isVoid() ? nullptr : load(*context_, lvalueOf(activation_.result, type));
}

} // namespace invgen::frontend
