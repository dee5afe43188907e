#pragma once

#include "program/symbolic/Evaluator.h"

#include <algorithm>

namespace invgen::symbolic {

/// One path, as far as it has come.
struct State {
  Facts facts;
  Store store;

  Evaluator evaluator() { return {facts, store}; }
  void set(VariableId variable, Value value) {
    store[variable] = std::make_shared<const Value>(std::move(value));
  }

  /// Settles a variable and all its copies, so that what is learnt of one is known of all.
  const Value& settle(VariableId variable) {
    const auto before = store[variable];
    if (!before->isSettled())
      std::ranges::replace(store, before, std::make_shared<const Value>(facts.settle(*before)));
    return *store[variable];
  }

  /// Settles what a condition reads, ahead of the branches that will each learn about it.
  void prepare(const Expr& condition) {
    forEachNode(condition, [&](const ExprNode& node) {
      if (node.op == Op::Variable && store[node.id] && !store[node.id]->truth)
        settle(node.id);
    });
  }
};

} // namespace invgen::symbolic
