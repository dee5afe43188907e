#pragma once

#include "logic/BasicSet.h"

namespace invgen::engines {

/// One case of a step: from any point of the set, the state becomes `next`.
struct Move {
  BasicSet set;
  Substitution next;
};

/// A loop as a piecewise polynomial dynamical system. All unknowns but `state` are inputs.
struct System {
  std::vector<Var> state;
  /// In these, even an unknown of the state is an input: its value before the loop.
  std::vector<Move> entries;
  std::vector<Move> moves;
  /// The sets that an invariant has to avoid.
  std::vector<BasicSet> bad;

  /// The highest degree of a move.
  [[nodiscard]] unsigned degree() const;
};

/// Splits a conjunction into cases with no defined unknown but those of `state`, and with each
/// truncation as a bounded error. Nothing if there are too many.
std::optional<std::vector<Move>> casesOf(const Formula& guard, const Substitution& next,
                                         const std::vector<Var>& state);

/// Fixes the inputs that multiply the state at each end of their ranges. That loses nothing for a
/// convex invariant, and makes a filter with a varying coefficient linear.
System atCorners(System system);

/// Confines the moves and the bad sets to a box, and makes it bad to leave it.
System confine(System system, const Box& region, const Box& known);

} // namespace invgen::engines
