#include "frontend/lower/Lifetimes.h"

#include <algorithm>

namespace invgen::frontend {

using Kind = Node::Kind;

namespace {

/// Whether any local of the function at hand could be reached after its death.
bool hasAddressedLocals(const Context& context) {
  return context.activation != nullptr &&
         std::ranges::any_of(context.activation->locals,
                             [](const auto& local) { return local.first->isAddressTaken; });
}

void endLife(Context& context, const Declaration& local) {
  const std::map<const Declaration*, Home>& locals = context.activation->locals;
  if (const auto home = locals.find(&local); home != locals.end() && local.isAddressTaken)
    context.builder.act(Effect::Kind::Destroy, home->second.object);
}

void endAllLivesIn(Context& context, const Node& statement) {
  walk(statement, [&](const Node& node) {
    if (node.kind == Kind::Declare || node.kind == Kind::Temporary)
      endLife(context, *node.declaration);
  });
}

void endLiteralsUnder(Context& context, const Node& node) {
  if (node.kind == Kind::Temporary)
    endLife(context, *node.declaration);
  std::vector<const Node*> parts = node.children;
  if ((node.kind == Kind::Declare || node.kind == Kind::Temporary) &&
      node.declaration->initialisers)
    for (const Initialiser& initialiser : *node.declaration->initialisers)
      parts.push_back(initialiser.value);
  for (const Node* part : parts)
    if (part != nullptr && !part->isPure && !part->isBlock &&
        (part->kind < Kind::If || part->kind > Kind::Switch))
      endLiteralsUnder(context, *part);
}

} // namespace

void leaveBlock(Context& context, const Node& block) {
  for (const Node* item : block.children)
    if (item->kind == Kind::Declare && context.activation != nullptr)
      endLife(context, *item->declaration);
  if (block.isBlock)
    endLiterals(context, block);
}

void endLiterals(Context& context, const Node& statement) {
  if (context.activation != nullptr)
    endLiteralsUnder(context, statement);
}

void endLivesAfter(Context& context, const Node& statement, Kind jump) {
  if (hasAddressedLocals(context) &&
      contains(statement, [&](const Node& node) { return node.kind == jump; }))
    endAllLivesIn(context, statement);
  else
    endLiterals(context, statement);
}

void endLivesLeftBy(Context& context, const Node& jump) {
  if (!hasAddressedLocals(context))
    return;
  const auto holdsJump = [&](const Node* node) {
    return contains(*node, [&](const Node& part) { return &part == &jump; });
  };
  const auto isTarget = [&](const Node& part) {
    return part.kind == Kind::Label && part.label == jump.label;
  };
  const Node* left = context.activation->function->body;
  while (left->hasLabel && contains(*left, isTarget)) {
    const auto inner = std::ranges::find_if(left->children, holdsJump);
    if (inner == left->children.end())
      return;
    left = *inner;
  }
  if (left->kind >= Kind::Sequence && left->kind != Kind::Declare)
    endAllLivesIn(context, *left);
}

} // namespace invgen::frontend
