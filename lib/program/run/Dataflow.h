#pragma once

#include "program/CutGraph.h"

namespace invgen::run {

/// What a run must compute and keep. Unlike the slice of a CutGraph, which serves proofs, this one
/// follows values through arrays and memory.
///
/// A *location* is a variable, a whole array, or all of memory, numbered in that order. A last
/// one, which nothing reads, takes what only decides whether a run is valid.
class Dataflow {
public:
  explicit Dataflow(const CutGraph& graph);

  [[nodiscard]] std::size_t locationOf(ArrayId array) const { return variableCount_ + array; }
  [[nodiscard]] std::size_t memory() const { return memory_; }
  [[nodiscard]] std::size_t locationCount() const { return memory_ + 2; }
  /// Whether a statement can have an effect on a condition, or on the state at a cut point.
  [[nodiscard]] bool isNeeded(BlockId block, std::size_t index) const {
    return flows_[block][index].needed;
  }
  [[nodiscard]] bool isInputNeeded(InputId input) const { return neededInputs_[input]; }
  /// Whether the value at the start of a block is read by a statement that is needed.
  [[nodiscard]] bool isLive(BlockId block, std::size_t location) const;
  /// For each location, whether it can depend on one of the `sources`.
  [[nodiscard]] std::vector<bool> dependents(std::vector<bool> sources) const;

private:
  using Locations = std::vector<std::uint64_t>;
  struct Flow {
    std::vector<std::size_t> reads;
    std::optional<std::size_t> writes;
    /// A Store or an Effect leaves the rest as it was.
    bool overwrites = true;
    bool needed = false;
  };

  [[nodiscard]] std::vector<std::size_t> reads(const std::vector<Expr>& expressions) const;
  [[nodiscard]] Flow flowOf(const Statement& statement) const;
  bool update(BlockId block, const std::vector<BlockId>& next);

  std::size_t variableCount_;
  std::size_t memory_;
  /// For each block, its statements and then its terminator.
  std::vector<std::vector<Flow>> flows_;
  std::vector<Locations> live_;
  std::vector<bool> neededInputs_;
};

} // namespace invgen::run
