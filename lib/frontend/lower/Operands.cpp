#include "frontend/lower/Operands.h"

#include "frontend/lower/Expressions.h"
#include "frontend/lower/Lvalues.h"
#include "frontend/lower/Validity.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

constexpr std::size_t mostPermutedOperands = 3;
const std::string order = "the unspecified order in which these operands are evaluated";

bool readsAnyMemory(const Node& operand) {
  return contains(operand, [](const Node& part) {
    if (part.kind != Node::Kind::Read)
      return false;
    const Declaration* variable = part.child(0).declaration;
    return variable == nullptr || variable->isStatic() || variable->isAddressTaken ||
           !variable->type->isScalar();
  });
}

/// The operands that assign a variable which another one uses, and those others.
std::set<std::size_t> shareVariables(const Node& node) {
  std::set<std::size_t> found;
  for (std::size_t writer = 0; writer < node.children.size(); ++writer) {
    std::set<const Declaration*> assigned;
    if (!node.child(writer).isPure)
      assigned = assignedIn(node.child(writer));
    for (std::size_t other = 0; !assigned.empty() && other < node.children.size(); ++other)
      if (other != writer && contains(node.child(other), [&](const Node& part) {
            return (part.kind == Node::Kind::Read || part.isWrite()) &&
                   part.child(0).kind == Node::Kind::Variable &&
                   assigned.contains(part.child(0).declaration);
          }))
        found.insert({writer, other});
  }
  return found;
}

/// Whether a statement expression in an operand may leave it.
bool mayJump(const Node& operand) {
  return contains(operand, [](const Node& part) {
    return part.kind == Node::Kind::Goto || part.kind == Node::Kind::Break ||
           part.kind == Node::Kind::Continue || part.kind == Node::Kind::Return;
  });
}

/// Evaluates operands one by one, each in blocks of its own.
class Evaluation {
public:
  Evaluation(Context& context, const Node& node)
      : context_(&context), node_(&node), record_{context.siteOf(node)} {}

  Expr add(std::size_t index) {
    Builder& builder = context_->builder;
    const Node& operand = node_->child(index);
    const std::vector<BlockRange>& calls = context_->activation->calls;
    const std::vector<InputOrigin>& inputs = context_->result.inputs;
    const std::size_t firstCall = calls.size();
    const std::size_t firstInput = inputs.size();
    const BlockId first = builder.split();
    Expr value = evaluate(*context_, operand);
    if (value)
      value = operand.isLvalue() || operand.type->isScalar()
                  ? builder.withoutReads(value)
                  : snapshot(*context_, value, *operand.type);
    record_.operands.push_back({index,
                                {first, builder.split()},
                                {calls.begin() + firstCall, calls.end()},
                                context_->options.checkMemory && isPure(*context_, operand)});
    for (std::size_t i = firstInput; i < inputs.size(); ++i)
      if (inputs[i].site != nullptr &&
          sites_.try_emplace(inputs[i].site, index).first->second != index)
        context_->result.ordered.insert(node_);
    return value;
  }

  void finish() { context_->result.unsequenced.push_back(std::move(record_)); }

private:
  Context* context_;
  const Node* node_;
  Unsequenced record_;
  /// The first operand that takes inputs from each site.
  std::map<const Node*, std::size_t> sites_;
};

/// Runs may go from left to right, and a replay is then made to.
Expr takesOwnOrder(Context& context, const Node& node) {
  context.result.ordered.insert(&node);
  return negation(choiceOfProofs(context, "operands are evaluated in another order"));
}

void inEveryOrder(Context& context, const Node& node, const Guidance::Conflict& conflict,
                  const Evaluation& others, std::vector<Expr>& values) {
  const std::set<std::size_t>& conflicting = conflict.operands;
  static const CType address{.kind = CType::Kind::Pointer, .scalar = addressType()};
  Builder& builder = context.builder;
  std::map<std::size_t, Join> joins;
  for (const std::size_t i : conflicting)
    joins.try_emplace(i, context, node.child(i).isLvalue() ? address : *node.child(i).type);
  const BlockId done = builder.newBlock();
  std::vector<std::size_t> next(conflicting.begin(), conflicting.end());
  for (bool more = true; more;) {
    const std::vector<std::size_t> permutation = next;
    const bool isFirst = std::ranges::is_sorted(permutation);
    more = std::ranges::next_permutation(next).found;
    builder.setPlace(node.extent);
    const Expr isTaken = !more ? truth(true)
                         : isFirst && conflict.isOnControlAlone
                             ? takesOwnOrder(context, node)
                             : builder.approximate(Type::boolean(), order);
    builder.when(isTaken, [&] {
      Evaluation evaluation = others;
      if (!isFirst && conflict.isOnControlAlone)
        builder.endRuns(order);
      for (const std::size_t i : permutation) {
        values[i] = evaluation.add(i);
        // A variable does not keep the indices of an address apart.
        if (node.child(i).isLvalue() && values[i])
          checkIndices(context, node.child(i), values[i]);
        joins.at(i).add(values[i]);
      }
      evaluation.finish();
      builder.jump(done);
    });
  }
  builder.begin(done);
  for (const auto& [i, join] : joins)
    values[i] = values[i] ? join.result() : nullptr;
}

} // namespace

std::vector<Expr> evaluateOperands(Context& context, const Node& node) {
  // Those with effects go first, so that the others are read just before they are used.
  std::vector<std::size_t> active;
  for (std::size_t i = 0; node.children.size() > 1 && i < node.children.size(); ++i)
    if (!isPure(context, node.child(i)))
      active.push_back(i);
  Guidance::Conflict conflict;
  if (!active.empty()) {
    if (const auto known = context.guidance.conflicts.find(context.siteOf(node));
        known != context.guidance.conflicts.end())
      conflict = known->second;
    std::set<std::size_t> entangled = shareVariables(node);
    if (active.size() > 1 && mayJump(node))
      entangled.insert(active.begin(), active.end());
    conflict.isOnControlAlone &= entangled.empty() && context.options.checkMemory;
    conflict.operands.merge(entangled);
    // Their checks come first, where no other operand can have ended the run.
    const std::size_t withEffects = context.options.checkMemory ? active.size() : 0;
    for (std::size_t i = 0; i < node.children.size(); ++i)
      if (isPure(context, node.child(i)) && readsAnyMemory(node.child(i)))
        active.insert(active.end() - withEffects, i);
  }
  if (conflict.interleaves || conflict.operands.size() > mostPermutedOperands) {
    context.builder.setPlace(node.extent);
    context.builder.unmodelled(order);
    conflict = {};
  }
  if ((active.size() < 2 && conflict.operands.empty()) || context.activation == nullptr)
    active.clear();

  std::vector<Expr> values(node.children.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    if (std::ranges::count(active, i) == 0 && !conflict.operands.contains(i))
      values[i] = evaluate(context, node.child(i));
  Evaluation evaluation(context, node);
  for (const std::size_t i : active)
    if (!conflict.operands.contains(i))
      values[i] = evaluation.add(i);
  if (!conflict.operands.empty())
    inEveryOrder(context, node, conflict, evaluation, values);
  else if (!active.empty())
    evaluation.finish();
  return values;
}

} // namespace invgen::frontend
