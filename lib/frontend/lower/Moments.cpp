#include "frontend/lower/Moments.h"

#include "frontend/lower/Contracts.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/Lvalues.h"
#include "frontend/syntax/Bindings.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

const Node& lvalueIn(const Node& old) { return old.child(0).child(0); }

/// Whether an lvalue has the value of its function's start throughout.
bool isUnchangedParameter(const Context& context, const Node& lvalue) {
  const Declaration* root = rootOf(lvalue);
  if (root == nullptr || root->storage != Declaration::Storage::Parameter)
    return false;
  // A declaration in another file has names of its own for the parameters.
  const std::vector<const Declaration*>& own = context.activation->function->parameters;
  const auto& named = root->function->parameters;
  const std::size_t index = std::ranges::find(named, root) - named.begin();
  return index < own.size() && !own[index]->isModified && !own[index]->isAddressTaken;
}

std::string spellingOf(const Node& old) {
  return "\\at(" + lvalueIn(old).declaration->name + ", " + old.label->name + ")";
}

bool isOfNumberVariable(const Node& old) {
  return lvalueIn(old).kind == Node::Kind::Variable && old.type->isNumber();
}

/// A label may be lowered more than once, and all its copies must set one variable.
Expr keptAtLabel(Context& context, const Node& old, const Expr& value) {
  Builder& builder = context.builder;
  const auto earlier = context.activation->olds.find(&old);
  const VariableId variable = earlier != context.activation->olds.end() ? earlier->second->id
                              : isOfNumberVariable(old)
                                  ? builder.newVariable(spellingOf(old), value->type, false)
                                  : builder.newTemporary(value->type);
  builder.assign(variable, value);
  return builder.read(variable);
}

void keep(Context& context, const Label* label) {
  Activation& activation = *context.activation;
  const Moment& moment = activation.moments[label];
  const Ghost ghost(context);
  std::vector<std::pair<Expr, Expr>> copies;
  activation.passing = label;
  for (const Node* old : moment.olds) {
    const Expr value = evaluate(context, old->child(0));
    auto copy =
        std::ranges::find_if(copies, [&](const auto& one) { return isSame(one.first, value); });
    if (copy == copies.end()) {
      copy = copies.insert(copy, {value, label != nullptr ? keptAtLabel(context, *old, value)
                                                          : context.builder.snapshot(value)});
      if (label == nullptr && copy->second->op == Op::Variable && old->type->isNumber())
        activation.oldVariables[copy->second->id] = &lvalueIn(*old);
    }
    activation.olds[old] = copy->second;
  }
  activation.passing = nullptr;
  if (moment.memory != 0)
    context.builder.emit(Effect{.kind = Effect::Kind::Remember, .moment = moment.memory});
}

/// Whether a jump from outside can lead into the body of a loop.
bool hasSideEntrance(const Function& function, const Node& loop) {
  std::set<const Label*> labels;
  std::set<const Node*> inside;
  walk(loop, [&](const Node& node) {
    if (node.kind == Node::Kind::Label)
      labels.insert(node.label);
    if (node.kind == Node::Kind::Goto)
      inside.insert(&node);
  });
  return loop.hasCase || contains(*function.body, [&](const Node& node) {
           return node.kind == Node::Kind::Goto && labels.contains(node.label) &&
                  !inside.contains(&node);
         });
}

void passInLoop(Context& context, const Node& loop, const Label& label) {
  if (context.activation->moments.contains(&label) &&
      !hasSideEntrance(*context.activation->function, loop))
    passLabel(context, label);
}

/// Null if nothing has kept it.
Expr keptValue(Context& context, const Node& old, const Moment& moment) {
  if (hasFixedPlace(old)) {
    const auto kept = context.activation->olds.find(&old);
    return kept != context.activation->olds.end() ? kept->second : nullptr;
  }
  const Node& lvalue = lvalueIn(old);
  const Expr now = load(context, lvalue, lvalueOf(context, lvalue, evaluate(context, lvalue)));
  if (now->op != Op::Read || moment.memory == 0)
    return nullptr;
  Access access = *now->access;
  access.moment = moment.memory;
  access.text.clear();
  ExprNode read = *now;
  read.id = settledId;
  read.access = std::make_shared<const Access>(std::move(access));
  return makeExpr(std::move(read));
}

} // namespace

void captureOlds(Context& context, bool inBody, bool inPostconditions) {
  Activation& activation = *context.activation;
  std::set<const Node*> seen;
  const auto note = [&](const Node& node) {
    if (node.kind != Node::Kind::Old || isUnchangedParameter(context, lvalueIn(node)) ||
        !seen.insert(&node).second)
      return;
    const auto [entry, isNew] = activation.moments.try_emplace(node.label);
    Moment& moment = entry->second;
    if (isNew && node.label != nullptr) {
      moment.isPassed = context.builder.newTemporary(Type::boolean());
      context.builder.assign(moment.isPassed, truth(false));
    }
    if (hasFixedPlace(node))
      moment.olds.push_back(&node);
    else if (moment.memory == 0)
      moment.memory = ++context.momentCount;
  };
  if (inBody)
    walk(*activation.function->body, note);
  for (const Function* declaration : activation.contracts)
    for (const Clause& clause : declaration->contract->postconditions)
      if (inPostconditions)
        walk(*clause.condition, note);
  keep(context, nullptr);
}

void passLabel(Context& context, const Label& label) {
  const auto moment = context.activation->moments.find(&label);
  if (moment == context.activation->moments.end())
    return;
  keep(context, &label);
  context.builder.assign(moment->second.isPassed, truth(true));
}

void enterLoop(Context& context, const Node& loop) {
  if (loop.label != nullptr)
    passInLoop(context, loop, *loop.label);
}

void beginRound(Context& context, const Node& loop) {
  if (loop.label != nullptr)
    passInLoop(context, loop, *loop.label->round);
}

Expr oldValue(Context& context, const Node& node) {
  const Activation& activation = *context.activation;
  const bool isNow =
      node.label != nullptr ? node.label == activation.passing : activation.isAtStart;
  if ((isNow && (node.label != nullptr || !activation.olds.contains(&node))) ||
      isUnchangedParameter(context, lvalueIn(node)))
    return evaluate(context, node.child(0));
  const auto moment = activation.moments.find(node.label);
  Expr value =
      moment != activation.moments.end() ? keptValue(context, node, moment->second) : nullptr;
  if (node.label == nullptr)
    return value ? value
                 : approximateValue(context, *node.type, "a value at the start of the function");
  Expr unknown = indeterminate(node.type->scalar,
                               "a value at '" + node.label->name + "', which a run may bypass,");
  return value ? choose(context.builder.read(moment->second.isPassed), value, unknown) : unknown;
}

bool isVisibleAt(const Declaration& variable, const Node& loop) {
  for (const Declaration* local = loop.scope; local != nullptr; local = local->previous)
    if (local->name == variable.name)
      return local == &variable;
  return variable.storage == Declaration::Storage::Global &&
         (variable.extent.file != loop.extent.file || variable.extent.begin < loop.extent.begin);
}

void nameKeptValues(const Context& context, const Node& loop, LoopSite& site) {
  for (const auto& [old, value] : context.activation->olds) {
    // The labels of other loops have no name here.
    const bool isNamed =
        old->label != nullptr && (old->label->isDefined || old->label == loop.label);
    if (isNamed && isOfNumberVariable(*old) && isVisibleAt(*lvalueIn(*old).declaration, loop))
      site.visible[value->id] = spellingOf(*old);
  }
}

} // namespace invgen::frontend
