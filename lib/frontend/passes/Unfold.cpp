// Where loops are unrolled and memory becomes variables, annotations must follow: a binder over
// memory whose limits have become constants is written out, which fixes its addresses.

#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// As many as the rounds of a loop that is unrolled.
constexpr unsigned mostInstances = 64;
constexpr std::size_t mostUnfoldedNodes = 40'000;

/// Each function gives null where a binder would be left.
class Unfolder {
public:
  explicit Unfolder(const Program& program) : program_(&program) {}

  Expr unfold(const Expr& expr) {
    if (++nodes_ > mostUnfoldedNodes)
      return nullptr;
    if (expr->op == Op::Bound)
      return values_.contains(expr->id) ? values_.at(expr->id) : nullptr;
    if (expr->op == Op::Exists || expr->op == Op::Sum)
      return range(*expr);
    if (expr->op == Op::Recursion || expr->op == Op::Recur)
      return call(*expr);
    ExprNode node = *expr;
    for (Expr& operand : node.operands) {
      if (!(operand = unfold(operand)))
        return nullptr;
      if (node.op == Op::Select && isConstant(node.operands[0]))
        return unfold(expr->operands[isTrue(node.operands[0]) ? 1 : 2]);
      if ((node.op == Op::And && isFalse(node.operands[0])) ||
          (node.op == Op::Or && isTrue(node.operands[0])))
        return node.operands[0];
    }
    return node.operands == expr->operands ? expr : folded(*program_, std::move(node));
  }

private:
  Expr constant(const Expr& expr) {
    const Expr value = unfold(expr);
    return value && isConstant(value) ? value : nullptr;
  }

  Expr range(const ExprNode& node) {
    const Expr low = node.operands.size() > 1 ? constant(node.operands[1]) : nullptr;
    const Expr high = low ? constant(node.operands[2]) : nullptr;
    if (!high || high->value - low->value >= mostInstances)
      return nullptr;
    const std::map<std::uint32_t, Expr> outer = values_;
    Expr whole = constantExpr(node.type, 0);
    for (Rational index = low->value; index <= high->value; index += 1) {
      values_[node.id] = constantExpr(Type::integer(), index);
      const Expr part = unfold(node.operands[0]);
      if (!part)
        return nullptr;
      whole = arithmetic(node.op == Op::Sum ? Op::Add : Op::Or, whole, part);
    }
    values_ = outer;
    return whole;
  }

  Expr call(const ExprNode& node) {
    const std::size_t first = node.op == Op::Recursion ? 2 : 0;
    if (node.op == Op::Recursion)
      bodies_[node.id] = node.operands[0];
    std::map<std::uint32_t, Expr> inner = values_;
    for (std::size_t i = first; i < node.operands.size(); ++i)
      if (!(inner[node.id + i - first] = constant(node.operands[i])))
        return nullptr;
    if (!bodies_.contains(node.id) || depth_ > mostInstances)
      return nullptr;
    ++depth_;
    std::swap(values_, inner);
    Expr value = unfold(bodies_.at(node.id));
    std::swap(values_, inner);
    --depth_;
    return value;
  }

  const Program* program_;
  std::map<std::uint32_t, Expr> values_;
  std::map<std::uint32_t, Expr> bodies_;
  std::size_t nodes_ = 0;
  unsigned depth_ = 0;
};

bool isBinder(const ExprNode& node) { return node.op >= Op::Exists && node.op <= Op::Recursion; }

bool isPinnable(const ExprNode& node) {
  return node.op == Op::Read && node.access->moment != 0 && node.operands[0]->op == Op::Address;
}

/// Rewrites the expressions that have some kind of node, which most programs lack.
void rewriteWith(Program& program, bool (*isWanted)(const ExprNode&), const Rewriter::Rule& rule) {
  for (Block& block : program.blocks)
    forEachExpression(block, [&](Expr& expr) {
      if (anyNode(expr, isWanted))
        expr = Rewriter(program, rule)(expr);
    });
}

} // namespace

bool unfoldBinders(Program& program) {
  bool hasChanged = false;
  rewriteWith(program, isBinder, [&](const ExprNode& node, const std::vector<Expr>&) -> Expr {
    if (!isBinder(node) || !readsMemory(node.operands[0]))
      return nullptr;
    Expr plain = Unfolder(program).unfold(makeExpr(node));
    hasChanged |= plain != nullptr;
    return plain;
  });
  return hasChanged;
}

bool pinEarlierReads(Program& program) {
  std::multimap<std::uint32_t, Assign> pinned;
  rewriteWith(program, isPinnable, [&](const ExprNode& node, const std::vector<Expr>&) -> Expr {
    if (!isPinnable(node))
      return nullptr;
    Access access = *node.access;
    const std::uint32_t moment = std::exchange(access.moment, 0);
    const Expr read =
        readExpr(node.operands[0], node.type, std::make_shared<const Access>(std::move(access)));
    for (auto [entry, end] = pinned.equal_range(moment); entry != end; ++entry)
      if (const Expr& other = entry->second.value;
          isSame(other, read) && other->access->path == read->access->path)
        return variableExpr(node.type, entry->second.target);
    Expr copy = addTemporary(program, node.type);
    pinned.emplace(moment, Assign{copy->id, read});
    return copy;
  });
  if (pinned.empty())
    return false;
  for (Block& block : program.blocks)
    replaceStatements(block, [&](Statement statement, std::vector<Statement>& out) {
      if (const auto* effect = std::get_if<Effect>(&statement);
          effect != nullptr && effect->kind == Effect::Kind::Remember)
        for (auto [entry, end] = pinned.equal_range(effect->moment); entry != end; ++entry)
          out.emplace_back(entry->second);
      out.push_back(std::move(statement));
    });
  return true;
}

} // namespace invgen::frontend
