#include "frontend/lower/Operands.h"

#include "frontend/lower/Expressions.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

constexpr std::size_t mostPermutedOperands = 3;
const std::string order = "the unspecified order in which these operands are evaluated";

/// Evaluates operands one by one, and compares their effects.
class Evaluation {
public:
  Evaluation(Context& context, const Node& node) : context_(&context), node_(&node) {}

  Value add(std::size_t operand) {
    const std::vector<Effect>& effects = context_->objects.effects;
    const std::size_t begin = effects.size();
    Value value = evaluate(*context_, node_->child(operand));
    for (std::size_t i = begin; i < effects.size(); ++i)
      events_[{effects[i].kind, effects[i].key}][operand].insert(effects[i].event);
    return value;
  }

  /// Adds what this evaluation has shown to the facts.
  void conclude() const {
    std::map<std::size_t, std::set<std::size_t>> conflicting;
    for (const auto& [effect, byOperand] : events_) {
      const auto& [kind, key] = effect;
      if (kind == Effect::Kind::Input && byOperand.size() > 1)
        context_->result.ordered.insert(node_);
      if (kind == Effect::Kind::Write) {
        pair(byOperand, {Effect::Kind::Read, key}, conflicting);
        pair(byOperand, effect, conflicting);
      } else if (kind == Effect::Kind::Ends) {
        pair(byOperand, {Effect::Kind::Checks, key}, conflicting);
      }
    }
    if (conflicting.empty())
      return;
    Facts::Conflict& conflict = context_->facts.conflicts[context_->siteOf(*node_)];
    const Facts::Conflict before = conflict;
    for (const auto& [operand, events] : conflicting) {
      conflict.operands.insert(operand);
      conflict.interleaves |= events.size() > 1;
    }
    context_->facts.isStale |= conflict != before;
  }

private:
  using Key = std::pair<Effect::Kind, std::uint64_t>;
  using ByOperand = std::map<std::size_t, std::set<std::size_t>>;

  void pair(const ByOperand& first, const Key& key, ByOperand& conflicting) const {
    const auto second = events_.find(key);
    if (second == events_.end())
      return;
    for (const auto& [a, eventsOfA] : first)
      for (const auto& [b, eventsOfB] : second->second)
        if (a != b) {
          conflicting[a].insert(eventsOfA.begin(), eventsOfA.end());
          conflicting[b].insert(eventsOfB.begin(), eventsOfB.end());
        }
  }

  Context* context_;
  const Node* node_;
  std::map<Key, ByOperand> events_;
};

std::vector<Value> inEveryOrder(Context& context, const Node& node,
                                const std::set<std::size_t>& conflicting) {
  static const CType address{.kind = CType::Kind::Pointer, .scalar = addressType()};
  Builder& builder = context.builder;
  std::vector<Value> values(node.children.size());
  Evaluation others(context, node);
  std::map<std::size_t, Join> joins;
  for (std::size_t i = 0; i < values.size(); ++i)
    if (conflicting.contains(i))
      joins.try_emplace(i, builder, node.child(i).isLvalue() ? address : *node.child(i).type);
    else
      values[i] = others.add(i);

  const BlockId done = builder.newBlock();
  std::vector<std::size_t> next(conflicting.begin(), conflicting.end());
  for (bool more = true; more;) {
    const std::vector<std::size_t> permutation = next;
    more = std::ranges::next_permutation(next).found;
    builder.setPlace(node.extent);
    builder.when(more ? builder.approximate(Type::boolean(), order) : truth(true), [&] {
      Evaluation evaluation = others;
      for (const std::size_t i : permutation)
        joins.at(i).add(evaluation.add(i));
      evaluation.conclude();
      builder.jump(done);
    });
  }
  builder.begin(done);
  for (const auto& [i, join] : joins)
    values[i] = join.result();
  return values;
}

} // namespace

std::vector<Value> evaluateOperands(Context& context, const Node& node) {
  std::vector<Value> values;
  if (node.children.size() < 2 || std::ranges::all_of(node.children, &Node::isPure)) {
    for (const Node* child : node.children)
      values.push_back(evaluate(context, *child));
    return values;
  }
  if (const auto known = context.facts.conflicts.find(context.siteOf(node));
      known != context.facts.conflicts.end()) {
    const Facts::Conflict conflict = known->second;
    if (!conflict.interleaves && conflict.operands.size() <= mostPermutedOperands)
      return inEveryOrder(context, node, conflict.operands);
    context.builder.setPlace(node.extent);
    context.builder.unmodelled(order);
  }
  Evaluation evaluation(context, node);
  for (std::size_t i = 0; i < node.children.size(); ++i)
    values.push_back(evaluation.add(i));
  evaluation.conclude();
  return values;
}

} // namespace invgen::frontend
