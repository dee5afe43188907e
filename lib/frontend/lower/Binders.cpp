#include "frontend/lower/Binders.h"

#include "frontend/lower/Expressions.h"
#include "frontend/lower/Moments.h"
#include "frontend/syntax/Bindings.h"

namespace invgen::frontend {

namespace {

/// Whether the body of a Recursion reads at a loop what it reads where it stands, by those names.
bool meansTheSameAt(const Node& recursion, const Node& loop) {
  Node general = recursion;
  std::fill(general.children.begin() + firstArgument, general.children.end(), &recursion.child(1));
  return !isOpen(general) && !contains(general, [&](const Node& part) {
    if (part.kind == Node::Kind::Result || (part.kind == Node::Kind::Old && part.label != nullptr))
      return true;
    if (part.kind != Node::Kind::Variable)
      return false;
    const Declaration& variable = *part.declaration;
    const bool mayDiffer = variable.storage == Declaration::Storage::Parameter &&
                           (variable.isModified || variable.isAddressTaken);
    return mayDiffer || !isVisibleAt(variable, loop) || part.extent.text() != variable.name;
  });
}

} // namespace

Expr evaluateBinding(Context& context, const Node& node) {
  ExprNode result{.op = node.op, .type = node.type->scalar, .name = node.name};
  result.operands.resize(node.children.size());
  const std::size_t inside = node.op == Op::Recursion                      ? firstArgument
                             : node.op == Op::Exists || node.op == Op::Sum ? 1
                                                                           : 0;
  for (std::size_t i = inside; i < node.children.size(); ++i)
    result.operands[i] = evaluate(context, node.child(i));
  const std::size_t count = node.op == Op::Recursion ? node.children.size() - firstArgument : 1;
  for (std::size_t i = 0; inside > 0 && i < std::max<std::size_t>(count, 1); ++i)
    context.bounds[node.offset + i] = context.boundCount++;
  result.id = context.bounds.at(node.offset);
  const auto evaluateInside = [&] {
    for (std::size_t i = 0; i < inside; ++i)
      result.operands[i] = evaluate(context, node.child(i));
  };
  if (!isPure(context, node) || !context.builder.needsNoStatement(evaluateInside)) {
    context.builder.setPlace(node.extent);
    return approximateValue(context, *node.type, "'" + node.extent.text() + "'");
  }
  if (node.isSpelt && context.recursions.insert(&node).second)
    for (Block& block : context.result.program.blocks)
      if (block.loop && meansTheSameAt(node, *context.result.loops[block.loop->origin].node))
        block.loop->functions.insert(node.name);
  return makeExpr(std::move(result));
}

void nameRecursions(const Context& context, const Node& loop, LoopSite& site) {
  for (const Node* recursion : context.recursions)
    if (meansTheSameAt(*recursion, loop))
      site.functions.insert(recursion->name);
}

} // namespace invgen::frontend
