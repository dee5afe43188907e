#include "frontend/passes/Loops.h"

#include <algorithm>
#include <ranges>

namespace invgen::frontend {
namespace {

/// Nothing unless edges lead back to the block, and no other enters their cycles.
std::optional<Loop> naturalLoop(BlockId head, const ConstantFlow& flow,
                                const std::vector<std::vector<BlockId>>& predecessors) {
  Loop loop{head, {head}};
  std::vector<BlockId> pending;
  for (const BlockId previous : predecessors[head])
    (flow.position(previous) < flow.position(head) ? loop.entrances : pending).push_back(previous);
  if (pending.empty())
    return std::nullopt;
  while (!pending.empty()) {
    const BlockId id = pending.back();
    pending.pop_back();
    if (flow.position(id) < flow.position(head))
      return std::nullopt;
    if (loop.body.insert(id).second)
      pending.insert(pending.end(), predecessors[id].begin(), predecessors[id].end());
  }
  return loop;
}

/// Whether a round of a loop can write a variable of a condition without having found the condition
/// to have one outcome.
bool isSetWithout(const Program& program, const Loop& loop, const Expr& condition, bool outcome) {
  std::set<BlockId> seen{loop.head};
  for (std::vector<BlockId> pending{loop.head}; !pending.empty();) {
    const Block& block = program.blocks[pending.back()];
    pending.pop_back();
    for (const Statement& statement : block.statements)
      if (anyNode(condition, [&](const ExprNode& node) {
            return node.op == Op::Variable && targetOf(statement) == node.id;
          }))
        return true;
    std::vector<BlockId> ways = successors(block);
    if (const auto* branch = std::get_if<Branch>(&block.terminator);
        branch && isSame(branch->condition, condition))
      ways = {outcome ? branch->ifFalse : branch->ifTrue};
    for (const BlockId next : ways)
      if (loop.body.contains(next) && seen.insert(next).second)
        pending.push_back(next);
  }
  return false;
}

} // namespace

std::size_t sizeOf(const Program& program, const Block& block) {
  return std::ranges::count_if(block.statements, [&](const Statement& statement) {
    const auto* check = std::get_if<Assert>(&statement);
    return check == nullptr || program.properties[check->property].kind != Property::Kind::Memory;
  });
}

std::deque<Loop> findLoops(const Program& program, const ConstantFlow& flow) {
  const std::vector<std::vector<BlockId>> predecessors = predecessorsOf(program);
  std::vector<BlockId> heads = reversePostorder(program);
  std::erase_if(heads, [&](BlockId id) { return !program.blocks[id].loop; });
  std::deque<Loop> loops;
  std::map<BlockId, const Loop*> outermost;
  for (const BlockId head : std::views::reverse(heads)) {
    std::optional<Loop> loop = naturalLoop(head, flow, predecessors);
    if (!loop)
      continue;
    for (const BlockId id : loop->body) {
      const Block& block = program.blocks[id];
      loop->size +=
          sizeOf(program, block) + (std::holds_alternative<Branch>(block.terminator) ? 1 : 0);
      if (const auto inner = outermost.extract(id)) {
        loop->children.push_back(inner.mapped());
        loop->loops += inner.mapped()->loops;
      }
    }
    outermost[head] = &loops.emplace_back(std::move(*loop));
  }
  return loops;
}

std::optional<Constants> constantsEntering(const Program& program, const ConstantFlow& flow,
                                           const Loop& loop, const ConstantFlow::Solution& around) {
  std::optional<Constants> all;
  for (const BlockId id : loop.entrances)
    if (const auto reached = around.atStart.find(id); reached != around.atStart.end()) {
      Constants constants = reached->second;
      flow.execute(program.blocks[id], constants);
      all = all.value_or(constants);
      all->meet(constants);
    }
  return all;
}

bool setsItselfUp(const Program& program, const ConstantFlow& flow, const std::deque<Loop>& loops,
                  const Loop& loop) {
  const Loop& outermost = *std::ranges::find_if(
      std::views::reverse(loops), [&](const Loop& one) { return one.body.contains(loop.head); });
  // The variables to which the loops give nothing but one constant.
  Constants settled;
  std::set<VariableId> written;
  for (const BlockId id : outermost.body)
    for (const Statement& statement : program.blocks[id].statements)
      if (const std::optional<VariableId> target = targetOf(statement)) {
        const auto* assign = std::get_if<Assign>(&statement);
        const Expr before = settled.of(*target);
        const bool isFirst = written.insert(*target).second;
        const bool agrees = assign != nullptr && isConstant(assign->value) &&
                            (isFirst || (before && isSame(before, assign->value)));
        settled.set(*target, agrees ? assign->value : nullptr);
      }
  std::optional<Constants> first;
  return std::ranges::any_of(loop.body, [&](BlockId id) {
    const auto* branch = std::get_if<Branch>(&program.blocks[id].terminator);
    const Expr later = branch != nullptr ? flow.evaluate(branch->condition, settled) : nullptr;
    if (!later || !isConstant(later))
      return false;
    if (!first)
      first = constantsEntering(program, flow, outermost, flow.solve(0, {}, nullptr))
                  .value_or(Constants());
    const Expr atFirst = flow.evaluate(branch->condition, *first);
    if (!isConstant(atFirst) || atFirst->value == later->value)
      return false;
    // Only the first way may lead to what sets the variable.
    return !isSetWithout(program, outermost, branch->condition, isTrue(atFirst));
  });
}

std::vector<Statement> statementsOf(const Block& block) {
  std::vector<Statement> statements = block.statements;
  if (const auto* branch = std::get_if<Branch>(&block.terminator))
    statements.emplace_back(Assume{branch->condition});
  return statements;
}

void forEachAddress(const Statement& statement,
                    const std::function<void(const Expr&, bool)>& visit) {
  for (const Expr& expr : expressionsOf(statement))
    forEachNode(expr, [&](const ExprNode& node) {
      if (node.op == Op::Read || (node.op == Op::Equal && node.operands[1]->op == Op::Address))
        visit(node.operands[0], false);
    });
  if (const auto* effect = std::get_if<Effect>(&statement);
      effect != nullptr && writesBytes(*effect)) {
    visit(effect->address, true);
    if (effect->kind == Effect::Kind::Copy)
      visit(effect->value, false);
  }
}

} // namespace invgen::frontend
