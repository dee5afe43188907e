#pragma once

#include "frontend/passes/Editing.h"

namespace invgen::frontend {

/// The variables that have a fixed value at some point. Copies share what they agree on.
class Constants {
public:
  /// Null if it has none.
  [[nodiscard]] Expr of(VariableId variable) const;
  void set(VariableId variable, Expr value);
  /// Keeps what the other agrees on. Whether that lost any.
  bool meet(const Constants& other);

private:
  struct Node;
  using Link = std::shared_ptr<Node>;
  static Link common(const Link& a, const Link& b);

  Link root_;
};

/// Follows constants along the edges that they leave open.
class ConstantFlow {
public:
  explicit ConstantFlow(const Program& program);

  struct Solution {
    /// For each block that a run may come to.
    std::unordered_map<BlockId, Constants> atStart;
    /// On the edges that lead back to the first block, if a run may take one.
    std::optional<Constants> again;
  };
  /// From a block on, and within `region` unless that is null.
  [[nodiscard]] Solution solve(BlockId first, const Constants& constants,
                               const std::set<BlockId>* region) const;

  [[nodiscard]] Expr evaluate(const Expr& expr, const Constants& constants) const;
  void execute(const Statement& statement, Constants& constants) const;
  /// Executes a block, and gives those that a run may go on to.
  std::vector<BlockId> execute(const Block& block, Constants& constants) const;
  /// In reverse postorder.
  [[nodiscard]] std::size_t position(BlockId block) const { return positions_[block]; }

private:
  const Program* program_;
  std::vector<BlockId> order_;
  std::vector<std::size_t> positions_;
};

} // namespace invgen::frontend
