#pragma once

#include "program/CutGraph.h"

namespace invgen::run {

/// What a run must compute and keep. Unlike the slice of a CutGraph, which serves proofs, this one
/// follows values through arrays.
///
/// A *location* is a variable, or a whole array, numbered after the variables.
class Dataflow {
public:
  explicit Dataflow(const CutGraph& graph);

  [[nodiscard]] std::size_t locationOf(ArrayId array) const { return variableCount_ + array; }
  /// Whether a statement can have an effect on a condition, or on the state at a cut point.
  [[nodiscard]] bool isNeeded(BlockId block, std::size_t index) const {
    return effects_[block][index].needed;
  }
  [[nodiscard]] bool isInputNeeded(InputId input) const { return neededInputs_[input]; }
  /// Whether the value at the start of a block is read by a statement that is needed.
  [[nodiscard]] bool isLive(BlockId block, std::size_t location) const;
  /// For each location, whether it can depend on one of the `sources`.
  [[nodiscard]] std::vector<bool> dependents(std::vector<bool> sources) const;

private:
  using Locations = std::vector<std::uint64_t>;
  struct Effect {
    std::vector<std::size_t> reads;
    std::optional<std::size_t> writes;
    /// A Store leaves the other elements as they were.
    bool overwrites = true;
    bool needed = false;
  };

  [[nodiscard]] std::vector<std::size_t> reads(const std::vector<Expr>& expressions) const;
  [[nodiscard]] Effect effectOf(const Statement& statement) const;
  bool update(BlockId block, const std::vector<BlockId>& next);

  std::size_t variableCount_;
  /// For each block, its statements and then its terminator.
  std::vector<std::vector<Effect>> effects_;
  std::vector<Locations> live_;
  std::vector<bool> neededInputs_;
};

} // namespace invgen::run
