#include "frontend/passes/Passes.h"

namespace invgen::frontend {

void placeObjects(Lowered& lowered) {
  rewrite(lowered.program, [&](const ExprNode& node, const std::vector<Expr>& operands) -> Expr {
    // Folding would take the address of an object for that of a device.
    if (node.op == Op::Equatable || node.op == Op::Ordered)
      return makeExpr({.op = node.op, .type = node.type, .operands = operands, .id = node.id});
    if (node.op != Op::Address)
      return nullptr;
    const std::int64_t offset = *node.value.toInt64();
    // With no Advance, since the parameter may be null where only an input or a cell is named.
    if (lowered.program.objects[node.id].kind == Object::Kind::Pointee)
      return arithmetic(Op::Add, variableExpr(addressType(), lowered.objects[node.id].base),
                        offset);
    return addressExpr(baseOf(node.id) + offset);
  });
}

void flattenAddresses(Program& program) {
  rewrite(program, [](const ExprNode& node, const std::vector<Expr>& operands) -> Expr {
    if (node.op == Op::Advance)
      return arithmetic(Op::Add, operands[0], arithmetic(Op::Multiply, operands[1], node.value));
    return node.op == Op::Index ? operands[0] : nullptr;
  });
}

} // namespace invgen::frontend
