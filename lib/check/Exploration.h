#pragma once

#include "check/Counterexample.h"

namespace invgen::check {

/// Every run was executed, and none fails one of the properties.
struct Exhausted {
  /// The range of each variable at each loop head, where the runs were short enough to watch.
  /// It holds of every reachable state, but need not be inductive.
  Invariant ranges;
};

struct Unexplored {
  std::string reason;
  /// If more work might have finished the exploration, a low estimate of all that it takes.
  std::optional<double> workNeeded;
};

using Exploration = std::variant<Exhausted, Counterexample, Unexplored>;

/// Decides Argument::Rule::Exploration: executes the program on every value of every input, and
/// never twice from the same state. `work` counts instructions, roughly.
Exploration explore(const CutGraph& graph, const std::vector<PropertyId>& properties,
                    const Deadline& deadline, std::uint64_t work = UINT64_MAX);

} // namespace invgen::check
