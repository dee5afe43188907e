#include "frontend/lower/Lifetimes.h"

#include <algorithm>

namespace invgen::frontend {

void endLivesIn(Context& context, const Node& statement) {
  if (!context.options.checkMemory || context.activation == nullptr)
    return;
  const std::map<const Declaration*, Home>& locals = context.activation->locals;
  walk(statement, [&](const Node& node) {
    const bool declares = node.kind == Node::Kind::Declare || node.kind == Node::Kind::Temporary;
    if (declares && node.declaration->isAddressTaken && locals.contains(node.declaration))
      context.builder.act(Effect::Kind::Destroy, locals.at(node.declaration).object);
  });
}

void endLivesLeftBy(Context& context, const Node& jump) {
  if (!context.options.checkMemory)
    return;
  const auto holdsJump = [&](const Node* node) {
    return contains(*node, [&](const Node& part) { return &part == &jump; });
  };
  const auto isTarget = [&](const Node& part) {
    return part.kind == Node::Kind::Label && part.label == jump.label;
  };
  const Node* left = context.activation->function->body;
  while (contains(*left, isTarget)) {
    const auto inner = std::ranges::find_if(left->children, holdsJump);
    if (inner == left->children.end())
      return;
    left = *inner;
  }
  if (left->kind >= Node::Kind::Sequence && left->kind != Node::Kind::Declare)
    endLivesIn(context, *left);
}

} // namespace invgen::frontend
