#include "engines/inductive/Idealise.h"

#include <unordered_map>

namespace invgen::engines {
namespace {

Type idealType(Type type) { return type.isFloat() ? Type::real() : type; }

Expr idealExpr(const Expr& expr) {
  std::unordered_map<const ExprNode*, Expr> ideal;
  forEachNode(expr, [&](const ExprNode& node) {
    ExprNode copy = node;
    copy.type = idealType(node.type);
    for (Expr& operand : copy.operands)
      operand = ideal.at(operand.get());
    const bool isCast = node.op == Op::Convert && node.type.kind == Type::Kind::Signed &&
                        node.operands[0]->type.kind == Type::Kind::Signed;
    const bool isDropped = isCast || node.op == Op::Unrounded;
    ideal[&node] = isDropped ? copy.operands[0] : std::make_shared<const ExprNode>(std::move(copy));
  });
  return ideal.at(expr.get());
}

} // namespace

Program idealise(Program program) {
  for (Variable& variable : program.variables)
    variable.type = idealType(variable.type);
  for (Input& input : program.inputs)
    input.type = idealType(input.type);
  const auto rewrite = [](auto& part) {
    if constexpr (requires { part.condition; })
      part.condition = idealExpr(part.condition);
    else if constexpr (requires { part.target, part.value; })
      part.value = idealExpr(part.value);
  };
  for (Block& block : program.blocks) {
    for (Statement& statement : block.statements)
      std::visit(rewrite, statement);
    std::visit(rewrite, block.terminator);
  }
  return program;
}

} // namespace invgen::engines
