#include "program/Expr.h"

#include <unordered_set>

namespace invgen {

Expr constantExpr(Type type, const Rational& value) {
  return std::make_shared<const ExprNode>(
      ExprNode{.op = Op::Constant, .type = type, .value = value});
}

Expr variableExpr(Type type, VariableId id) {
  return std::make_shared<const ExprNode>(ExprNode{.op = Op::Variable, .type = type, .id = id});
}

Expr makeExpr(Op op, Type type, std::vector<Expr> operands) {
  return std::make_shared<const ExprNode>(ExprNode{op, type, std::move(operands)});
}

Expr makeExpr(ExprNode node) { return std::make_shared<const ExprNode>(std::move(node)); }

Expr convertExpr(Type type, const Expr& operand) {
  return operand->type == type ? operand : makeExpr(Op::Convert, type, {operand});
}

void forEachNode(const Expr& expr, const std::function<void(const ExprNode&)>& visit) {
  std::unordered_set<const ExprNode*> seen;
  const auto walk = [&](const auto& self, const ExprNode& node) -> void {
    // A node that has one owner cannot come up again.
    for (const Expr& operand : node.operands)
      if (operand.use_count() == 1 || seen.insert(operand.get()).second)
        self(self, *operand);
    visit(node);
  };
  walk(walk, *expr);
}

bool anyNode(const Expr& expr, const std::function<bool(const ExprNode&)>& test) {
  bool found = false;
  forEachNode(expr, [&](const ExprNode& node) { found = found || test(node); });
  return found;
}

} // namespace invgen
