#include "frontend/lower/Lifetimes.h"

#include "frontend/lower/Variables.h"

#include <algorithm>

namespace invgen::frontend {

using Kind = Node::Kind;

namespace {

/// Whether any local of the function at hand could be reached after its death.
bool hasAddressedLocals(const Context& context) {
  return context.activation != nullptr &&
         (context.activation->hasCycles ||
          std::ranges::any_of(context.activation->locals,
                              [](const auto& local) { return local.first->isAddressTaken; }));
}

void endLife(Context& context, const Declaration& local) {
  // After a jump back, a local that is further on may live already.
  if (local.isAddressTaken && !local.isStatic() &&
      (context.activation->hasCycles || context.activation->locals.contains(&local)))
    context.builder.act(Effect::Kind::Destroy, homeOf(context, local).object);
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

bool isInScope(const Declaration& local, const Label& label) {
  const Declaration* visible = label.scope;
  while (visible != nullptr && visible != &local)
    visible = visible->previous;
  return visible != nullptr;
}

} // namespace

void leaveBlock(Context& context, const Node& block) {
  for (const Node* item : block.children)
    if (item->kind == Kind::Declare && context.activation != nullptr)
      endLife(context, *item->declaration);
  // The first clause of a `for` is in a Sequence with the loop.
  if (block.isBlock || (!block.children.empty() && block.children.back()->kind == Kind::While))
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
      break;
    left = *inner;
  }
  walk(*left, [&](const Node& block) {
    if ((&block == left && block.kind >= Kind::If) ||
        (block.kind == Kind::Sequence && holdsJump(&block) && !contains(block, isTarget)))
      endAllLivesIn(context, block);
  });
  // An array of variable length dies when control goes back before it.
  for (const Declaration* local = jump.scope; local != nullptr && !isInScope(*local, *jump.label);
       local = local->previous)
    if (local->type->isArray() && local->type->size == 0)
      endLife(context, *local);
}

} // namespace invgen::frontend
