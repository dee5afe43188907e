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

/// A run may go on past a `check` that fails, so that nothing after it takes it for granted.
Expr demandOf(Context& context, const Clause& clause) {
  Builder& builder = context.builder;
  Expr holds = evaluateClause(context, clause);
  if (!clause.isOnlyChecked || isTrue(holds))
    return holds;
  const InputId goesOn =
      builder.newInput(Input::Kind::Call, "go on if the check fails", {}, Type::boolean());
  context.result.program.inputs[goesOn].isChoice = true;
  return either(builder.input(goesOn), holds);
}

bool isIdle(const Context& context, const Clause& clause) {
  return clause.isOnlyChecked && context.builder.checks != Builder::Checks::Made;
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
  if (!isIdle(context, clause))
    context.builder.check(demandOf(context, clause), property);
}

void assumeClause(Context& context, const Clause& clause, bool isPrecondition) {
  if (!clause.isOnlyChecked)
    context.builder.assume(evaluateClause(context, clause),
                           isPrecondition ? std::optional(clause.extent.place()) : std::nullopt);
}

void assumePreconditions(Context& context) {
  for (const Function* declaration : context.activation->contracts) {
    for (const Clause& clause : declaration->contract->validity) {
      assumeClause(context, clause, true);
      if (contains(*clause.condition, [](const Node& part) { return part.op == Op::LessEqual; }))
        context.builder.addAssumption("no object has 256 GiB, and no pointer is moved that far");
    }
    for (const Clause& clause : declaration->contract->preconditions) {
      assumeClause(context, clause, true);
      if (!clause.isOnlyChecked)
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
    if (isIdle(context, *clause))
      continue;
    const PropertyId property =
        context.builder.property(Property::Kind::CallPrecondition, activation.site->extent, text,
                                 {.site = activation.site, .contracts = activation.contracts});
    const Expr holds = demandOf(context, *clause);
    context.builder.check(holds, property);
    if (context.builder.checks == Builder::Checks::Skipped)
      activation.premise = context.builder.snapshot(both(activation.premise, holds));
  }
}

void assumePostconditions(Context& context) {
  const Activation& activation = *context.activation;
  for (const Function* declaration : activation.contracts)
    for (const Clause& clause : declaration->contract->postconditions)
      if (!clause.isOnlyChecked)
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
