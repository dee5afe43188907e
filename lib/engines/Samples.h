#pragma once

#include "program/CutGraph.h"
#include "support/Deadline.h"

namespace invgen::engines {

/// Concrete states that simulated runs reached.
struct Samples {
  /// Finite values, in the order of CutPoint::state.
  using State = std::vector<Rational>;

  /// For each cut point, distinct states, spread over runs and over each run's length. Those of
  /// runs on small inputs come first; those of boundary inputs and long runs follow.
  std::vector<std::vector<State>> states;
  /// Whether some run entered each block.
  std::vector<bool> visited;
};

/// Seeded, and bounded by counted work: a few milliseconds at effort 0, and about ten times more
/// with each level.
Samples sampleStates(const CutGraph& graph, unsigned effort, const Deadline& deadline);

} // namespace invgen::engines
