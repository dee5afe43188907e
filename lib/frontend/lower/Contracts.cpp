#include "frontend/lower/Contracts.h"

#include "frontend/lower/Expressions.h"
#include "frontend/lower/Frames.h"

#include <algorithm>

namespace invgen::frontend {

using Kind = Node::Kind;
using Role = Function::Role;

namespace {

Expr evaluateClause(Context& context, const Clause& clause) {
  const Ghost ghost(context);
  for (const Node* axiom : clause.axioms)
    context.builder.assume(evaluateCondition(context, *axiom));
  for (const std::string& name : clause.axiomNames)
    context.builder.addAssumption(name + " holds");
  context.builder.setPlace(clause.extent);
  return evaluateCondition(context, *clause.condition);
}

/// The argument of `assert(...)`, or the whole of a macro that hides one.
std::string assertedText(const Node& call, const Function& callee) {
  std::string text = call.extent.text();
  if (callee.role == Role::Fail) {
    const bool quotes = callee.name.starts_with("__assert") && text.find('"') < text.find("\",");
    return quotes ? text.substr(text.find('"') + 1, text.find("\",") - text.find('"') - 1)
                  : text + " is unreachable";
  }
  const std::size_t open = text.find('(');
  const std::string name = text.substr(0, text.find_first_of(" ("));
  if (open == std::string::npos || !text.ends_with(')') ||
      (name != "assert" && name != callee.name))
    return text;
  const std::size_t first = text.find_first_not_of(' ', open + 1);
  const std::size_t last = text.find_last_not_of(' ', text.size() - 2);
  return first <= last ? text.substr(first, last + 1 - first) : text;
}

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

void captureOld(Context& context, const Node& node, std::vector<std::pair<Expr, Expr>>& copies) {
  Activation& activation = *context.activation;
  if (node.kind != Kind::Old || isUnchangedParameter(context, node.child(0).child(0)) ||
      activation.olds.contains(&node))
    return;
  const Ghost ghost(context);
  const Expr value = evaluate(context, node.child(0));
  auto copy =
      std::ranges::find_if(copies, [&](const auto& one) { return isSame(one.first, value); });
  if (copy == copies.end()) {
    copy = copies.insert(copy, {value, context.builder.snapshot(value)});
    if (copy->second->op == Op::Variable && node.type->isNumber())
      activation.oldVariables[copy->second->id] = &node.child(0).child(0);
  }
  activation.olds[&node] = copy->second;
}

/// Keeps, of the `\separated` that a condition needs, those of fixed addresses.
void noteSeparations(Context& context, const Node& condition) {
  if (condition.kind == Kind::Operation && condition.op == Op::And)
    for (const Node* conjunct : condition.children)
      noteSeparations(context, *conjunct);
  if (condition.kind != Kind::Separated)
    return;
  const ByteRange a = bytesOf(context, condition.child(0), condition.child(1));
  const ByteRange b = bytesOf(context, condition.child(2), condition.child(3));
  const auto isAddress = [](const Expr& end) { return end && end->op == Op::Address; };
  if (isAddress(a.begin) && isAddress(a.end) && isAddress(b.begin) && isAddress(b.end))
    context.result.separated.emplace_back(a, b);
}

} // namespace

void checkClause(Context& context, const Clause& clause, PropertyId property) {
  context.builder.check(evaluateClause(context, clause), property);
}

void assumeClause(Context& context, const Clause& clause, bool isPrecondition) {
  context.builder.assume(evaluateClause(context, clause),
                         isPrecondition ? std::optional(clause.extent.place()) : std::nullopt);
}

void assumePreconditions(Context& context) {
  for (const Function* declaration : context.activation->contracts) {
    for (const Clause& clause : declaration->contract->validity)
      assumeClause(context, clause, true);
    for (const Clause& clause : declaration->contract->preconditions) {
      assumeClause(context, clause, true);
      noteSeparations(context, *clause.condition);
    }
  }
}

void checkPreconditions(Context& context) {
  Activation& activation = *context.activation;
  std::vector<const Clause*> clauses;
  std::string text = activation.function->name + " requires ";
  for (const Function* declaration : activation.contracts)
    for (const Clause& clause : declaration->contract->preconditions) {
      text += (clauses.empty() ? "" : "; ") + clause.extent.text();
      clauses.push_back(&clause);
    }
  for (const Clause* clause : clauses) {
    const PropertyId property =
        context.builder.property(Property::Kind::CallPrecondition, activation.site->extent, text,
                                 {.site = activation.site, .contracts = activation.contracts});
    const Expr holds = evaluateClause(context, *clause);
    context.builder.check(holds, property);
    if (context.builder.checks == Builder::Checks::Skipped)
      activation.premise = context.builder.snapshot(both(activation.premise, holds));
  }
}

void assumePostconditions(Context& context) {
  const Activation& activation = *context.activation;
  for (const Function* declaration : activation.contracts)
    for (const Clause& clause : declaration->contract->postconditions)
      context.builder.assume(implies(activation.premise, evaluateClause(context, clause)));
}

void paperPrecondition(Context& context, const Node& node) {
  const Activation& activation = *context.activation;
  if (activation.site == nullptr) {
    assumeClause(context, *node.clause, true);
    return;
  }
  checkClause(context, *node.clause,
              context.builder.property(Property::Kind::CallPrecondition, activation.site->extent,
                                       activation.function->name + " requires " +
                                           node.clause->extent.text(),
                                       {.site = &node, .clause = node.clause}));
}

/// The addresses of the model tell, whatever those of the target are.
Expr areSeparated(Context& context, const Node& node) {
  const ByteRange a = bytesOf(context, node.child(0), node.child(1));
  const ByteRange b = bytesOf(context, node.child(2), node.child(3));
  if (!a.begin || !b.begin)
    return context.builder.approximate(Type::boolean(), "the address of '\\result'");
  const Program& program = context.result.program;
  return either(either(precedes(program, a.end, a.begin), precedes(program, b.end, b.begin)),
                either(precedes(program, a.end, b.begin), precedes(program, b.end, a.begin)));
}

void captureOlds(Context& context, bool inBody, bool inPostconditions) {
  const Activation& activation = *context.activation;
  std::vector<std::pair<Expr, Expr>> copies;
  const auto capture = [&](const Node& node) { captureOld(context, node, copies); };
  if (inBody)
    walk(*activation.function->body, capture);
  for (const Function* declaration : activation.contracts)
    for (const Clause& clause : declaration->contract->postconditions)
      if (inPostconditions)
        walk(*clause.condition, capture);
}

Expr oldValue(Context& context, const Node& node) {
  const Activation& activation = *context.activation;
  if (const auto captured = activation.olds.find(&node); captured != activation.olds.end())
    return captured->second;
  if (activation.isAtStart || isUnchangedParameter(context, node.child(0).child(0)))
    return evaluate(context, node.child(0));
  return approximateValue(context, *node.type, "a value at the start of the function");
}

PropertyId propertyOf(Context& context, const Node& site, const Function* callee) {
  return context.builder.property(Property::Kind::Assertion, site.extent,
                                  callee != nullptr ? assertedText(site, *callee)
                                                    : site.extent.text(),
                                  {.site = &site, .clause = site.clause});
}

PropertyId propertyOf(Context& context, const Node& loop, const Clause& invariant) {
  return context.builder.property(Property::Kind::LoopInvariant, invariant.extent,
                                  invariant.extent.text(), {.site = &loop, .clause = &invariant});
}

PropertyId propertyOf(Context& context, const Node* loop, const AssignsClause& assigns) {
  return context.builder.property(Property::Kind::Assigns, assigns.extent, assigns.extent.text(),
                                  {.site = loop, .assigns = &assigns});
}

PropertyId propertyOf(Context& context, const Clause& postcondition) {
  return context.builder.property(Property::Kind::Postcondition, postcondition.extent,
                                  postcondition.extent.text(), {.clause = &postcondition});
}

} // namespace invgen::frontend
