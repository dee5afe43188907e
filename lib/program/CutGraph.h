#pragma once

#include "logic/Formula.h"
#include "program/Program.h"

namespace invgen {

using CutId = std::uint32_t;
/// Cut point 0 is the start of the program. All others are loop heads.
constexpr CutId entryCut = 0;

struct CutPoint {
  BlockId block = 0;
  /// The state: the variables whose values here can still reach a condition. Sorted.
  std::vector<Var> state;
  /// The blocks of the segment that starts here, in topological order.
  std::vector<BlockId> segment;
  /// The cut points at which that segment can end.
  std::vector<CutId> next;
};

/// A program cut at its loop heads into segments with no cycle. A run is a sequence of segments,
/// its *steps*, counted from 0; so a step and an InputId name one input value of a run.
class CutGraph {
public:
  /// `--infer` speaks of all live variables in scope at a loop, whether a condition needs them or
  /// not. It also speaks of the runs that go on after an assertion has failed. A graph that is only
  /// to be run needs no state.
  enum class Keep : std::uint8_t { Conditions, LoopVariables, Nothing };

  /// The program must outlive the graph.
  explicit CutGraph(const Program& program, Keep keep = Keep::Conditions);

  [[nodiscard]] const Program& program() const { return *program_; }
  [[nodiscard]] Keep keep() const { return keep_; }
  /// In reverse postorder: a loop comes before those inside and after it.
  [[nodiscard]] const std::vector<CutPoint>& cuts() const { return cuts_; }
  [[nodiscard]] std::optional<CutId> cutAt(BlockId block) const { return cutAt_[block]; }
  /// Whether the value of a variable at the start of a block can reach a condition.
  [[nodiscard]] bool isRelevant(BlockId block, VariableId variable) const;
  /// Whether statement `index` of a block can have an effect on a condition.
  [[nodiscard]] bool isNeeded(BlockId block, std::size_t index) const;
  /// The buffers whose elements can reach a condition.
  [[nodiscard]] const std::set<BufferId>& buffers() const { return buffers_; }
  /// Whether a lemma speaks only of the state at a cut point, and of those buffers.
  [[nodiscard]] bool fits(CutId cut, const Formula& lemma) const;
  /// Code that the graph reaches and the model lacks.
  [[nodiscard]] const Unmodelled* unmodelled() const;
  /// The other properties that a run may pass, and so assume, before it comes to this one.
  [[nodiscard]] std::set<PropertyId> propertiesBefore(PropertyId property) const;

private:
  void findCutPoints();
  void slice(Keep keep);
  void collectSegment(CutPoint& cut) const;

  const Program* program_;
  Keep keep_;
  std::vector<BlockId> order_;
  std::vector<CutPoint> cuts_;
  std::vector<std::optional<CutId>> cutAt_;
  std::vector<std::vector<bool>> relevant_;
  std::vector<std::vector<bool>> needed_;
  std::set<BufferId> buffers_;
};

/// For each cut point, a conjunction of lemmas over its state. The entry has none.
/// A lemma also claims that no floating variable in it is NaN.
using Invariant = std::vector<std::vector<Formula>>;
/// Without the lemmas that have terms of logic/Terms.h.
Invariant plainPart(Invariant invariant);

} // namespace invgen
