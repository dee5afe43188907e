#include "frontend/syntax/Bindings.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

bool isKnownAt(const Node& node, const Label* moment) {
  if (node.kind == Node::Kind::Read || node.kind == Node::Kind::Result ||
      node.kind == Node::Kind::Binding)
    return false;
  if (node.kind == Node::Kind::Old)
    return (node.label == moment || node.label == nullptr) && hasFixedPlace(node);
  return std::ranges::all_of(node.children,
                             [&](const Node* child) { return isKnownAt(*child, moment); });
}

} // namespace

bool isOpen(const Node& node) {
  std::set<std::uint64_t> bound;
  return contains(node, [&](const Node& part) {
    if (part.kind != Node::Kind::Binding)
      return false;
    if (part.op == Op::Bound || part.op == Op::Recur)
      return !bound.contains(part.offset);
    bound.insert(part.offset);
    for (std::size_t i = firstArgument; part.op == Op::Recursion && i < part.children.size(); ++i)
      bound.insert(part.offset + i - firstArgument);
    return false;
  });
}

bool hasFixedPlace(const Node& old) { return isKnownAt(old.child(0).child(0), old.label); }

} // namespace invgen::frontend
