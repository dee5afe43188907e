#include "frontend/passes/ConstantFlow.h"

namespace invgen::frontend {

namespace {

/// A tree of this many levels, each of this many bits, has a leaf for every variable.
constexpr unsigned levels = 6;
constexpr unsigned levelBits = 4;
constexpr std::size_t fanOut = 1U << levelBits;

std::size_t digitOf(VariableId variable, unsigned level) {
  return (variable >> (level * levelBits)) % fanOut;
}

} // namespace

/// One of the two is empty.
struct Constants::Node {
  std::vector<Link> children;
  std::vector<Expr> values;
};

Expr Constants::of(VariableId variable) const {
  const Node* node = root_.get();
  for (unsigned level = levels - 1; node != nullptr && level > 0; --level)
    node = node->children[digitOf(variable, level)].get();
  return node != nullptr ? node->values[digitOf(variable, 0)] : nullptr;
}

void Constants::set(VariableId variable, Expr value) {
  if (!value && !of(variable))
    return;
  Link* link = &root_;
  for (unsigned level = levels - 1;; --level) {
    if (link->use_count() != 1)
      *link = *link ? std::make_shared<Node>(**link) : std::make_shared<Node>();
    if (level == 0)
      break;
    (*link)->children.resize(fanOut);
    link = &(*link)->children[digitOf(variable, level)];
  }
  (*link)->values.resize(fanOut);
  (*link)->values[digitOf(variable, 0)] = std::move(value);
}

/// `a` itself if it loses nothing.
Constants::Link Constants::common(const Link& a, const Link& b) {
  if (!a || a == b)
    return a;
  Node kept = *a;
  for (std::size_t i = 0; i < kept.children.size(); ++i)
    kept.children[i] = common(a->children[i], b ? b->children[i] : nullptr);
  for (std::size_t i = 0; i < kept.values.size(); ++i)
    if (kept.values[i] && !(b && b->values[i] && isSame(kept.values[i], b->values[i])))
      kept.values[i] = nullptr;
  const bool isWhole = kept.children == a->children && kept.values == a->values;
  return isWhole ? a : std::make_shared<Node>(std::move(kept));
}

bool Constants::meet(const Constants& other) {
  const Link before = std::exchange(root_, common(root_, other.root_));
  return root_ != before;
}

ConstantFlow::ConstantFlow(const Program& program)
    : program_(&program), order_(reversePostorder(program)), positions_(program.blocks.size()) {
  for (std::size_t position = 0; position < order_.size(); ++position)
    positions_[order_[position]] = position;
}

Expr ConstantFlow::evaluate(const Expr& expr, const Constants& constants) const {
  return Rewriter(*program_, [&](const ExprNode& node, const std::vector<Expr>&) {
    return node.op == Op::Variable ? constants.of(node.id) : nullptr;
  })(expr);
}

void ConstantFlow::execute(const Statement& statement, Constants& constants) const {
  const auto* assign = std::get_if<Assign>(&statement);
  const Expr value = assign != nullptr ? evaluate(assign->value, constants) : nullptr;
  if (const std::optional<VariableId> target = targetOf(statement))
    constants.set(*target, value && isFixed(value) ? value : nullptr);
}

std::vector<BlockId> ConstantFlow::execute(const Block& block, Constants& constants) const {
  for (const Statement& statement : block.statements) {
    const auto* assume = std::get_if<Assume>(&statement);
    if (assume != nullptr && isFalse(evaluate(assume->condition, constants)))
      return {};
    execute(statement, constants);
  }
  if (const auto* branch = std::get_if<Branch>(&block.terminator))
    if (const Expr condition = evaluate(branch->condition, constants); isConstant(condition))
      return {isTrue(condition) ? branch->ifTrue : branch->ifFalse};
  return successors(block);
}

ConstantFlow::Solution ConstantFlow::solve(BlockId first, const Constants& constants,
                                           const std::set<BlockId>* region) const {
  Solution solution{{{first, constants}}};
  for (std::set<std::size_t> pending{positions_[first]}; !pending.empty();) {
    const BlockId id = order_[pending.extract(pending.begin()).value()];
    Constants state = solution.atStart.at(id);
    for (const BlockId next : execute(program_->blocks[id], state)) {
      if (next == first) {
        solution.again = solution.again.value_or(state);
        solution.again->meet(state);
      } else if (region == nullptr || region->contains(next)) {
        const auto [entry, isNew] = solution.atStart.try_emplace(next, state);
        if (isNew || entry->second.meet(state))
          pending.insert(positions_[next]);
      }
    }
  }
  return solution;
}

} // namespace invgen::frontend
