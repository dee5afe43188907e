#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

bool hasBound(const Expr& expr) {
  return anyNode(expr, [](const ExprNode& node) { return node.op == Op::Bound; });
}

/// An index that does not fit an address is in no valid access, so it need not wrap.
Expr exactIndex(const Expr& index) {
  const bool narrows = index->op == Op::Convert && index->type == addressType() &&
                       index->operands[0]->type == Type::integer();
  return narrows ? index->operands[0] : convert(Type::integer(), index);
}

} // namespace

void widenBoundIndices(Program& program) {
  const auto widen = [](const ExprNode& node, std::vector<Expr> operands) -> Expr {
    const bool computes =
        node.type == addressType() && node.op >= Op::Negate && node.op <= Op::Remainder;
    if ((!computes && node.op != Op::Element) || std::ranges::none_of(operands, hasBound))
      return nullptr;
    std::ranges::transform(operands, operands.begin(), exactIndex);
    if (computes)
      return convert(node.type, fold(node.op, Type::integer(), std::move(operands)));
    ExprNode element = node;
    element.operands = std::move(operands);
    return makeExpr(std::move(element));
  };
  for (Block& block : program.blocks)
    forEachExpression(block, [&](Expr& expr) {
      if (hasBound(expr))
        expr = Rewriter(program, widen)(expr);
    });
}

} // namespace invgen::frontend
