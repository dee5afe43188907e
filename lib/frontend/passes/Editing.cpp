#include "frontend/passes/Editing.h"

#include <algorithm>
#include <utility>

namespace invgen::frontend {

std::vector<BlockId> reversePostorder(const Program& program) {
  std::vector<BlockId> order;
  std::vector<bool> isSeen(program.blocks.size());
  std::vector<std::pair<BlockId, std::vector<BlockId>>> stack{{0, successors(program.blocks[0])}};
  isSeen[0] = true;
  while (!stack.empty()) {
    auto& [block, pending] = stack.back();
    if (pending.empty()) {
      order.push_back(block);
      stack.pop_back();
      continue;
    }
    const BlockId next = pending.back();
    pending.pop_back();
    if (!isSeen[next])
      stack.emplace_back(next, successors(program.blocks[next]));
    isSeen[next] = true;
  }
  std::ranges::reverse(order);
  return order;
}

std::vector<std::vector<BlockId>> predecessorsOf(const Program& program) {
  std::vector<std::vector<BlockId>> predecessors(program.blocks.size());
  for (const BlockId id : reversePostorder(program))
    for (const BlockId next : successors(program.blocks[id]))
      predecessors[next].push_back(id);
  return predecessors;
}

void forEachTarget(Block& block, const std::function<void(BlockId&)>& change) {
  if (auto* jump = std::get_if<Jump>(&block.terminator))
    change(jump->target);
  if (auto* branch = std::get_if<Branch>(&block.terminator)) {
    change(branch->ifTrue);
    change(branch->ifFalse);
  }
}

void setTarget(Statement& statement, VariableId variable) {
  if (auto* assign = std::get_if<Assign>(&statement))
    assign->target = variable;
  if (auto* havoc = std::get_if<Havoc>(&statement))
    havoc->target = variable;
}

void forEachNodeIn(const Block& block, const std::function<void(const ExprNode&)>& visit) {
  forEachExpression(const_cast<Block&>(block), [&](const Expr& expr) { forEachNode(expr, visit); });
}

void forEachEffect(const Block& block, const std::function<void(const Effect&)>& visit) {
  for (const Statement& statement : block.statements)
    if (const auto* effect = std::get_if<Effect>(&statement))
      visit(*effect);
}

std::set<ObjectId> createdIn(const Program& program, const BlockRange& blocks) {
  std::set<ObjectId> objects;
  for (BlockId id = blocks.first; id < blocks.end; ++id)
    forEachEffect(program.blocks[id], [&](const Effect& effect) {
      if (effect.kind == Effect::Kind::Create)
        objects.insert(effect.object);
    });
  return objects;
}

bool areAlike(Type type, const Access& access, Type otherType, const Access& other) {
  const auto isWord = [](Type one) { return one.isIntegral() && one != Type::boolean(); };
  return access.bytes == other.bytes && access.bitOffset == other.bitOffset &&
         access.bitWidth == other.bitWidth && access.isPointer == other.isPointer &&
         (type == otherType || (access.bitWidth == 0 && isWord(type) && isWord(otherType)));
}

void replaceStatements(Block& block,
                       const std::function<void(Statement, std::vector<Statement>&)>& replace) {
  for (Statement& statement : std::exchange(block.statements, {}))
    replace(std::move(statement), block.statements);
}

Expr settled(const Expr& expr) {
  ExprNode node = *expr;
  node.id = settledId;
  return makeExpr(std::move(node));
}

Expr addTemporary(Program& program, Type type, std::string name) {
  program.variables.push_back({std::move(name), type, true});
  return variableExpr(type, program.variables.size() - 1);
}

Expr holdIn(Program& program, std::vector<Statement>& statements, const Expr& value) {
  Expr copy = addTemporary(program, value->type);
  statements.emplace_back(Assign{copy->id, value});
  return copy;
}

Expr approximateIn(Program& program, std::vector<Statement>& statements, Type type,
                   std::string what, Place place) {
  Expr value = addTemporary(program, type);
  statements.emplace_back(Havoc{value->id, static_cast<InputId>(program.inputs.size())});
  program.inputs.push_back({Input::Kind::Approximation, type, std::move(what), std::move(place)});
  return value;
}

Expr Rewriter::operator()(const Expr& expr) {
  const bool isShared = expr.use_count() > 1 && !expr->operands.empty();
  if (const auto known = isShared ? done_.find(expr) : done_.end(); known != done_.end())
    return known->second;
  std::vector<Expr> operands;
  for (const Expr& operand : expr->operands)
    operands.push_back((*this)(operand));
  Expr result = rule_(*expr, operands);
  if (!result && operands == expr->operands)
    result = expr;
  if (!result) {
    ExprNode node = *expr;
    node.operands = std::move(operands);
    result = folded(*program_, std::move(node));
  }
  return isShared ? done_[expr] = result : result;
}

void Rewriter::apply(Statement& statement) {
  forEachExpression(statement, [&](Expr& expr) { expr = (*this)(expr); });
}

void Rewriter::apply(Block& block) {
  forEachExpression(block, [&](Expr& expr) { expr = (*this)(expr); });
}

void rewrite(Program& program, const Rewriter::Rule& rule) {
  for (Block& block : program.blocks)
    Rewriter(program, rule).apply(block);
}

} // namespace invgen::frontend
