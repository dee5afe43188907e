#include "frontend/syntax/Tree.h"

#include <algorithm>

namespace invgen::frontend {

using Kind = Node::Kind;

namespace {

bool isPureItself(const Node& node) {
  if (node.kind == Kind::Read)
    return !node.child(0).type->isVolatile && !node.child(0).type->isAtomic;
  if (node.kind == Kind::Call)
    return node.function != nullptr && node.function->role == Function::Role::Math;
  return node.kind < Kind::Sequence && node.kind != Kind::Temporary && !node.isWrite();
}

} // namespace

const Node* TranslationUnit::add(Node node) {
  node.isPure = isPureItself(node);
  node.hasCallOrCopy = node.kind == Kind::Call || (!node.isLvalue() && !node.type->isScalar());
  node.hasLabel = node.kind == Kind::Label;
  node.hasCase = node.kind == Kind::Case;
  node.weight = 1;
  for (const Node* child : node.children) {
    node.isPure &= child->isPure;
    node.hasCallOrCopy |= child->hasCallOrCopy;
    node.hasLabel |= child->hasLabel;
    node.hasCase |= child->hasCase && node.kind != Kind::Switch;
    node.weight += child->weight;
  }
  return &nodes.emplace_back(std::move(node));
}

const Node* TranslationUnit::constant(const CType& type, const Rational& value,
                                      const Extent& extent) {
  return add({.kind = Kind::Constant, .type = &type, .value = value, .extent = extent});
}

const Node* TranslationUnit::operation(Op op, const CType& type, std::vector<const Node*> operands,
                                       const Extent& extent) {
  return add({.kind = Kind::Operation,
              .type = &type,
              .children = std::move(operands),
              .op = op,
              .extent = extent});
}

const Node* TranslationUnit::cast(const CType& type, const Node* operand) {
  if (&type == operand->type)
    return operand;
  return add({.kind = Kind::Cast,
              .type = &type,
              .children = {operand},
              .extent = operand->extent,
              .tokens = operand->tokens});
}

const CType& TranslationUnit::pointerTo(const CType& type) {
  return types.emplace_back(CType{.kind = CType::Kind::Pointer,
                                  .scalar = addressType(),
                                  .element = &type,
                                  .spelling = "__typeof__(" + type.spelling + ") *"});
}

void TranslationUnit::report(Diagnostic::Severity severity, std::string message,
                             const Extent& extent) {
  diagnostics.push_back({severity, std::move(message), extent.place()});
}

void walk(const Node& node, const std::function<void(const Node&)>& visit) {
  visit(node);
  if ((node.kind == Kind::Declare || node.kind == Kind::Temporary) &&
      node.declaration->initialisers)
    for (const Initialiser& initialiser : *node.declaration->initialisers)
      if (initialiser.value != nullptr)
        walk(*initialiser.value, visit);
  if (node.clause != nullptr)
    walk(*node.clause->condition, visit);
  if (node.annotation != nullptr) {
    for (const Clause& invariant : node.annotation->invariants)
      walk(*invariant.condition, visit);
    if (node.annotation->assigns)
      for (const AssignsClause::Range& range : node.annotation->assigns->ranges) {
        walk(*range.first, visit);
        walk(*range.last, visit);
      }
  }
  for (const Node* child : node.children)
    walk(*child, visit);
}

bool contains(const Node& node, const std::function<bool(const Node&)>& test) {
  bool found = false;
  walk(node, [&](const Node& part) { found = found || test(part); });
  return found;
}

const Declaration* rootOf(const Node& lvalue) {
  if (lvalue.kind == Kind::Member || lvalue.kind == Kind::Element)
    return rootOf(lvalue.child(0));
  return lvalue.declaration;
}

const Node& withoutCasts(const Node& node) {
  return node.kind == Kind::Cast ? withoutCasts(node.child(0)) : node;
}

std::set<const Declaration*> assignedIn(const Node& node) {
  std::set<const Declaration*> assigned;
  walk(node, [&](const Node& part) {
    if (part.isWrite())
      assigned.insert(rootOf(part.child(0)));
  });
  assigned.erase(nullptr);
  return assigned;
}

} // namespace invgen::frontend
