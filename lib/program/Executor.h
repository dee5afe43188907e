#pragma once

#include "program/Transition.h"

namespace invgen {

/// Whether branches that meet again stay separate paths, or become one path with a disjunction.
enum class Branching : std::uint8_t { Split, Merge };

/// Symbolic execution, a step at a time, of C's arithmetic as polynomial constraints. The bounds in
/// the lemmas decide where nothing wraps or overflows, and how large rounding errors can be.
class Executor {
public:
  /// Starts in the states of a cut point that satisfy the lemmas. Split falls back to Merge from
  /// the first step that has more than `pathLimit` paths.
  Executor(const CutGraph& graph, CutId source, const std::vector<Formula>& lemmas,
           Branching branching = Branching::Split, std::size_t pathLimit = defaultPathLimit);
  Executor(Executor&&) noexcept;
  Executor& operator=(Executor&&) noexcept;
  ~Executor();

  static constexpr std::size_t defaultPathLimit = 48;

  /// Extends the transitions of the last step by one more segment.
  Step advance();
  /// Before the first step: keeps the runs of each phase apart. Its counter is in the state.
  void separate(const Phase& phase);
  /// From now on, follows only the runs on which an input is in a range, or is NaN.
  void confine(InputId input, const Interval& range);
  /// Stops following those transitions of the last step for which `keep` is false.
  void retain(const std::vector<bool>& keep);

  /// The unknown for each input value met so far, by step and input.
  [[nodiscard]] const std::map<std::pair<std::size_t, InputId>, Var>& inputs() const;
  /// When the input that one of those unknowns stands for is NaN.
  [[nodiscard]] const Formula& isNan(Var input) const;

private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

/// The first step from a cut point.
Step stepFrom(const CutGraph& graph, CutId source, const std::vector<Formula>& lemmas,
              Branching branching = Branching::Split, const std::optional<Phase>& phase = {});

struct InputRange {
  Interval range;
  bool mayBeNan = false;
};
/// For each input, a range outside which a run ends before any further assertion or loop head,
/// as it does after `x = nondet(); assume(0 <= x && x <= 9);`.
std::vector<InputRange> inputRanges(const CutGraph& graph);

} // namespace invgen
