#include "frontend/passes/ConstantFlow.h"
#include "frontend/passes/Passes.h"

namespace invgen::frontend {

namespace {

void substitute(const ConstantFlow& flow, Block& block, Constants constants) {
  const auto evaluate = [&](Expr& expr) { expr = flow.evaluate(expr, constants); };
  bool isBlocked = false;
  replaceStatements(block, [&](Statement statement, std::vector<Statement>& out) {
    forEachExpression(statement, evaluate);
    flow.execute(statement, constants);
    const auto* assume = std::get_if<Assume>(&statement);
    const bool blocks = assume != nullptr && isFalse(assume->condition);
    const auto* assign = std::get_if<Assign>(&statement);
    const bool isIdle = assume != nullptr
                            ? isTrue(assume->condition)
                            : assign != nullptr && assign->value->op == Op::Variable &&
                                  assign->value->id == assign->target;
    if (!isBlocked && !isIdle)
      out.push_back(std::move(statement));
    isBlocked |= blocks;
  });
  if (isBlocked)
    block.terminator = Stop{};
  if (auto* branch = std::get_if<Branch>(&block.terminator)) {
    evaluate(branch->condition);
    if (isConstant(branch->condition))
      block.terminator = Jump{isTrue(branch->condition) ? branch->ifTrue : branch->ifFalse};
  }
}

} // namespace

void propagateConstants(Program& program) {
  const ConstantFlow flow(program);
  const ConstantFlow::Solution solution = flow.solve(0, {}, nullptr);
  for (const auto& [id, constants] : solution.atStart)
    substitute(flow, program.blocks[id], constants);
  tidyBlocks(program);
}

} // namespace invgen::frontend
