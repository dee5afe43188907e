#include "frontend/lower/Externals.h"

#include "frontend/lower/Contracts.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/Variables.h"

#include <algorithm>

namespace invgen::frontend {

using Kind = Node::Kind;

namespace {

InputOrigin originOf(Context& context, InputOrigin::Kind kind, const Node& site) {
  context.objects.note(Effect::Kind::Input, reinterpret_cast<std::uintptr_t>(&site));
  return {.kind = kind, .site = &site, .copy = context.calls};
}

/// Gives inputs to all that a function without a body can reach.
void writeReachable(Context& context, const Invocation& invocation) {
  Objects& objects = context.objects;
  if (invocation.callee.role == Function::Role::Nondet && invocation.arguments.empty() &&
      invocation.callee.result->kind != CType::Kind::Void)
    return;
  for (const Value& argument : invocation.arguments)
    objects.escape(argument);
  const std::vector<Object*> reached = objects.reachable();
  refuseCallbacks(context, invocation.name());
  if (invocation.callee.writesNothing)
    return;
  context.builder.addAssumption("functions without a body call no function of this file");
  objects.noteLooseWrite(nullptr, nullptr, nullptr);
  const std::string what = "what " + invocation.name() + " may write";
  for (Object* object : reached) {
    if (object->isReadOnly)
      continue;
    const Expr isKnown = objects.hasEscaped(*object);
    // Whether it learnt the address before the entry point ran, only the callers can tell.
    if (object->isOutside)
      context.builder.when(negation(isKnown), [&] { objects.smash(*object, what); });
    context.builder.when(isKnown, [&] {
      objects.havoc(*object, Input::Kind::Call,
                    originOf(context, InputOrigin::Kind::Write, invocation.site), what, {});
    });
  }
}

/// Approximates all that the body of a function, with its callees, may write.
void smashEffects(Context& context, const Invocation& invocation, const std::string& what) {
  std::vector<const Declaration*> statics;
  std::set<const Declaration*> assigned;
  bool usesPointers = false;
  for (const Function* function : reachableFrom(invocation.callee)) {
    if (function->role != Function::Role::Ordinary)
      continue;
    usesPointers |= function->body == nullptr || holdsPointers(*function->result);
    if (function->body == nullptr)
      continue;
    assigned.merge(assignedIn(*function->body));
    walk(*function->body, [&](const Node& node) {
      if (node.kind == Kind::Variable && node.declaration->isStatic())
        statics.push_back(node.declaration);
      usesPointers |=
          (node.isWrite() && (rootOf(node.child(0)) == nullptr || holdsPointers(*node.type))) ||
          (node.kind == Kind::Call && node.function == nullptr);
    });
  }
  std::set<const Declaration*> seen;
  for (const Declaration* variable : statics) {
    if (!seen.insert(variable).second)
      continue;
    Object& object = objectOf(context, *variable);
    if (usesPointers && variable->isAddressTaken)
      context.objects.escape(Value::pointerTo(object.id));
    else if (usesPointers)
      context.objects.escapeContents(object);
    if (assigned.contains(variable))
      context.memory.smash(Value::pointerTo(object.id), addressExpr(object.size), what);
    context.objects.noteReads(object);
  }
  if (usesPointers)
    approximateCall(context, invocation.arguments, CType::none(), what);
}

/// Whether no cell lies across a byte's start.
bool isAligned(const Object& object, std::int64_t byte) {
  return std::ranges::all_of(object.parts, [&](const Part& part) {
    return part.region.cellAround(byte) == part.region.cellAt(byte);
  });
}

/// The first of the clauses that holds for every call, or null.
const AssignsClause* frameOf(const Contract& contract) {
  const auto found = std::ranges::find(contract.assigns, nullptr, &AssignsClause::guard);
  return found != contract.assigns.end() ? &*found : nullptr;
}

void writeListed(Context& context, const Invocation& invocation, const AssignsClause& clause) {
  std::vector<std::pair<Value, Expr>> ranges;
  bool sharesPointers = holdsPointers(*invocation.callee.result);
  for (const AssignsClause::Range& range : clause.ranges) {
    const Value first = snapshot(context.builder, evaluate(context, *range.first));
    const auto [factor, unit] = sizeOf(context, *range.last->type);
    const Value end = evaluate(context, *range.last).plus({factor, unit});
    const bool isOne = range.first == range.last;
    ranges.emplace_back(
        first,
        context.builder.snapshot(isOne ? arithmetic(Op::Multiply, factor, unit)
                                       : arithmetic(Op::Subtract, end.address(), first.address())));
    sharesPointers |= holdsPointers(*range.last->type);
  }
  if (sharesPointers)
    for (const Value& argument : invocation.arguments)
      context.objects.escape(argument);
  context.builder.setPlace(invocation.site.extent);
  for (const auto& [first, size] : ranges)
    writeInputs(context, invocation, first, size);
}

} // namespace

void refuseCallbacks(Context& context, const std::string& caller) {
  if (const Function* callback = context.objects.escapedFunction())
    context.builder.unmodelled("a call of '" + callback->name + "' that " + caller + " may make");
}

Value arbitraryResult(Context& context, const Invocation& invocation) {
  const CType& type = *invocation.callee.result;
  const auto input = [&](const CType& leaf, const std::string& path) -> Value {
    if (!leaf.isNumber())
      return approximateValue(context.builder, leaf, "the result of " + invocation.name());
    InputOrigin origin = originOf(context, InputOrigin::Kind::Result, invocation.site);
    origin.cell = {nullptr, path, &leaf};
    const bool isFlag = invocation.callee.name == "__VERIFIER_nondet_bool";
    const Expr value =
        context.builder.input(isFlag ? Type::boolean() : leaf.scalar, Input::Kind::Call,
                              invocation.callee.name + "()" + path, origin);
    return {narrowed(leaf, convert(leaf.scalar, value))};
  };
  if (!type.isAggregate())
    return input(type, "");
  Value result;
  for (const Leaf& leaf : leavesOf(regionsOf(type)).value_or(std::vector<Leaf>{}))
    result.leaves.push_back(input(*leaf.type, leaf.path));
  return result;
}

void writeInputs(Context& context, const Invocation& invocation, const Value& pointer,
                 const Expr& size) {
  const std::string what = "what " + invocation.name() + " writes";
  const Value flat = pointer.flattened();
  Object* object = isConstant(flat.scalar) && isConstant(size) && !flat.targets.objects.empty()
                       ? context.objects.find(flat.targets.objects.begin()->first)
                       : nullptr;
  const Rational begin = object != nullptr ? flat.scalar->value - baseOf(object->id) : Rational(-1);
  if (begin < 0 || begin + size->value > object->size || flat.targets.punned ||
      !isAligned(*object, begin.toBits())) {
    context.memory.smash(pointer, size, what);
    return;
  }
  if (size->value <= 0)
    return;
  if (std::ranges::any_of(object->parts, [](const Part& part) { return part.variables.empty(); }))
    context.objects.noteLooseWrite(object, flat.scalar, size);
  context.objects.escapeContents(*object);
  const bool isReal = invocation.callee.body == nullptr;
  context.objects.havoc(*object, isReal ? Input::Kind::Call : Input::Kind::Approximation,
                        originOf(context, InputOrigin::Kind::Write, invocation.site), what,
                        {begin.toBits(), (begin + size->value).toBits()});
}

Value approximateCall(Context& context, const std::vector<Value>& arguments, const CType& result,
                      const std::string& what) {
  context.builder.inexactUnless(truth(false), what);
  for (const Value& argument : arguments)
    context.objects.escape(argument);
  context.objects.noteLooseWrite(nullptr, nullptr, nullptr);
  context.objects.smashReachable(what);
  return approximateValue(context.builder, result, what);
}

Value callExternal(Context& context, const Invocation& invocation) {
  const Function& callee = invocation.callee;
  ++context.calls;
  if (callee.isAlias)
    context.builder.unmodelled(invocation.name() + ", which is an alias");
  writeReachable(context, invocation);
  return arbitraryResult(context, invocation);
}

Value callByContract(Context& context, const Invocation& invocation) {
  const Function& callee = invocation.callee;
  const std::string what = "the call of " + invocation.name() + ", known only by its contract";
  ++context.calls;
  ActiveCall active(context, callee, &invocation.site);
  active.bindArguments(invocation);
  active.checkPreconditions(invocation);
  captureOlds(context, false, true);
  context.builder.setPlace(invocation.site.extent);
  if (callee.body != nullptr)
    context.builder.inexactUnless(truth(false), what);
  if (const AssignsClause* frame = frameOf(*callee.contract))
    writeListed(context, invocation, *frame);
  else if (callee.body != nullptr)
    smashEffects(context, invocation, what);
  else if (!callee.contract->assigns.empty())
    approximateCall(context, invocation.arguments, CType::none(), what);
  else
    writeReachable(context, invocation);
  if (const Object* result = active.resultObject())
    context.memory.write(Value::pointerTo(result->id), *callee.result,
                         callee.body != nullptr
                             ? approximateValue(context.builder, *callee.result, what)
                             : arbitraryResult(context, invocation));
  context.activation->isAtStart = false;
  for (const Clause& clause : callee.contract->postconditions)
    assumeClause(context, clause, false);
  context.builder.addAssumption(invocation.name() + " meets its contract");
  return active.result();
}

Value summariseRecursion(Context& context, const Invocation& invocation) {
  const std::string what = "deep recursion in " + invocation.name();
  // An entry point's own proof covers the properties in its body.
  const bool isProvedElsewhere =
      invocation.callee.contract &&
      (context.options.function.empty() || &invocation.callee == &context.entry);
  const auto hasProperty = [&](const Function* function) {
    return function->body != nullptr && function->role == Function::Role::Ordinary &&
           (context.options.checkOverflow || contains(*function->body, [](const Node& node) {
              return statesProperty(node) || node.kind == Kind::Unsupported;
            }));
  };
  if (!isProvedElsewhere && std::ranges::any_of(reachableFrom(invocation.callee), hasProperty))
    context.builder.unmodelled(what);
  if (invocation.callee.contract)
    return callByContract(context, invocation);
  context.objects.note(Effect::Kind::Ends);
  context.builder.inexactUnless(truth(false), what);
  smashEffects(context, invocation, what);
  return approximateValue(context.builder, *invocation.callee.result, what);
}

} // namespace invgen::frontend
