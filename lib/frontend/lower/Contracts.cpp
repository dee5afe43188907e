#include "frontend/lower/Contracts.h"

#include "frontend/lower/Expressions.h"
#include "frontend/syntax/Conventions.h"

namespace invgen::frontend {

using Kind = Node::Kind;
using Role = Function::Role;

namespace {

Expr evaluateClause(Context& context, const Clause& clause) {
  for (const Node* axiom : clause.axioms)
    context.builder.assume(evaluateCondition(context, *axiom));
  for (const std::string& name : clause.axiomNames)
    context.builder.addAssumption(name + " holds");
  context.builder.setPlace(clause.extent);
  return evaluateCondition(context, *clause.condition);
}

bool isAssertion(const Function& function) {
  return function.role == Role::Assert || function.role == Role::DisabledAssert ||
         function.role == Role::Fail;
}

bool hasPrecondition(const Function& function) {
  return function.contract && !function.contract->preconditions.empty();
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

std::string preconditionText(const Function& callee) {
  const std::vector<Clause>& clauses = callee.contract->preconditions;
  std::string result = callee.name + " requires ";
  for (const Clause& clause : clauses)
    result += (&clause == clauses.data() ? "" : "; ") + clause.extent.text();
  return result;
}

void captureOld(Context& context, const Node& node, std::map<VariableId, Expr>& copies) {
  Activation& activation = *context.activation;
  if (node.kind != Kind::Old || isUnchangedParameter(node.child(0).child(0)) ||
      activation.olds.contains(&node))
    return;
  Value value = evaluate(context, node.child(0));
  if (value.scalar->op != Op::Variable || node.type->isPointer()) {
    activation.olds[&node] = snapshot(context.builder, value);
    return;
  }
  Expr& copy = copies[value.scalar->id];
  if (!copy) {
    const Node& lvalue = node.child(0).child(0);
    const std::string name = context.result.program.variables[value.scalar->id].name;
    const VariableId id =
        context.builder.newVariable("\\at(" + name + ", Pre)", value.scalar->type, false);
    context.builder.assign(id, value.scalar);
    copy = context.builder.read(id);
    // Through a pointer, the variable's own name may mean nothing in this function.
    const bool isOwn = rootOf(lvalue) != nullptr || activation.caller == nullptr;
    activation.oldNames[id] = "\\at(" + (isOwn ? name : lvalue.extent.text()) + ", Pre)";
  }
  activation.olds[&node] = {copy};
}

} // namespace

void checkClause(Context& context, const Clause& clause, PropertyId property) {
  if (!context.builder.reachable())
    return;
  context.objects.note(Effect::Kind::Checks);
  context.builder.check(evaluateClause(context, clause), property);
}

void assumeClause(Context& context, const Clause& clause, bool isPrecondition) {
  const Expr condition = evaluateClause(context, clause);
  context.objects.note(Effect::Kind::Ends);
  context.builder.assume(condition,
                         isPrecondition ? std::optional(clause.extent.place()) : std::nullopt);
}

bool isUnchangedParameter(const Node& lvalue) {
  const Declaration* root = rootOf(lvalue);
  return root != nullptr && root->storage == Declaration::Storage::Parameter && !root->isModified &&
         !root->isAddressTaken;
}

void captureOlds(Context& context, bool inBody, bool inPostconditions) {
  const Function& function = *context.activation->function;
  std::map<VariableId, Expr> copies;
  const auto capture = [&](const Node& node) { captureOld(context, node, copies); };
  if (inBody)
    walk(*function.body, capture);
  if (inPostconditions && function.contract)
    for (const Clause& clause : function.contract->postconditions)
      walk(*clause.condition, capture);
}

PropertyId propertyOf(Context& context, const Node& site, const Function* callee) {
  Builder& builder = context.builder;
  if (callee == nullptr)
    return builder.property(Property::Kind::Assertion, site.extent, site.extent.text(),
                            {.site = &site, .clause = site.clause});
  if (isAssertion(*callee))
    return builder.property(Property::Kind::Assertion, site.extent, assertedText(site, *callee),
                            {&site});
  return builder.property(Property::Kind::CallPrecondition, site.extent, preconditionText(*callee),
                          {&site});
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

bool statesProperty(const Node& node) {
  if (node.kind == Kind::Call && node.function != nullptr)
    return isAssertion(*node.function) || hasPrecondition(*node.function);
  return node.kind == Kind::Assertion ||
         (node.annotation != nullptr &&
          (!node.annotation->invariants.empty() || node.annotation->assigns));
}

void declareProperties(Context& context) {
  if (const std::optional<Contract>& contract = context.entry.contract) {
    for (const Clause& postcondition : contract->postconditions)
      propertyOf(context, postcondition);
    for (const AssignsClause& assigns : contract->assigns)
      propertyOf(context, nullptr, assigns);
  }
  const auto declare = [&](const Node& node) {
    if (!statesProperty(node))
      return;
    if (node.annotation == nullptr) {
      propertyOf(context, node, node.function);
      return;
    }
    for (const Clause& invariant : node.annotation->invariants)
      propertyOf(context, node, invariant);
    if (node.annotation->assigns)
      propertyOf(context, &node, *node.annotation->assigns);
  };
  for (const Function* function : reachableFrom(context.entry))
    if (function->body != nullptr &&
        (function->role == Role::Ordinary || function == &context.entry))
      walk(*function->body, declare);
}

} // namespace invgen::frontend
