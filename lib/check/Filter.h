#pragma once

#include "program/Executor.h"

namespace invgen::check {

/// Where to read a program as a linear system with bounded inputs. Any such reading is sound, so
/// this is only a hint to PeakGain.
struct Filter {
  /// The variables that hold the system's state at each of its loop heads.
  std::map<CutId, std::vector<Var>> state;
  Branching branching = Branching::Merge;
  /// Inputs that set its parameters, each with the rising numbers at which to split its range.
  std::map<InputId, std::vector<Rational>> splits;
  /// If its steps differ from phase to phase, as with a ring of samples or a decimator.
  std::optional<Phase> phase;

  /// Whether it is about this graph, and within the limits of size.
  [[nodiscard]] bool fits(const CutGraph& graph) const;
  /// Into how many cases the splits divide the runs.
  [[nodiscard]] std::size_t cases() const;
  /// The one phase in which a path starts, or a transition to a head ends, if there is just one.
  [[nodiscard]] std::optional<unsigned> phaseBefore(const Path& path) const;
  [[nodiscard]] std::optional<unsigned> phaseAfter(const Transition& transition) const;
  bool operator==(const Filter&) const = default;
};

/// The phase by which steps from a cut point are told apart: the first that a filter has there.
std::optional<Phase> phaseAt(CutId cut, const std::vector<Filter>& filters);

} // namespace invgen::check
