#pragma once

#include "logic/Bounds.h"
#include "program/CutGraph.h"

namespace invgen {

/// Runs from a cut point to some place, in SSA form. The state at the source is the program's own
/// unknowns; inputs, intermediate values and rounding errors are *local* unknowns, numbered after
/// them. It over-approximates: every real run satisfies the constraints.
struct Path {
  CutId source = entryCut;
  /// A conjunction, without the lemmas of the source. It bounds each local that has a bound.
  std::vector<Formula> constraints;
  /// That no nonlinear signed operation overflows: true, but a burden to most proofs.
  std::vector<Formula> noOverflow;
  /// What interval propagation concludes from the lemmas, the types and the constraints.
  Bounds bounds;
  /// The inputs that it may have read.
  std::set<InputId> inputs;

  [[nodiscard]] Formula guard() const { return Formula::all(constraints); }
};

/// A path that ends at a cut point.
struct Transition : Path {
  CutId target = entryCut;
  /// The state at the target.
  Substitution next;
  /// For those of its floating variables that may be NaN, when they are.
  std::map<Var, Formula> nextIsNan;

  /// That a lemma of the target holds on arrival.
  [[nodiscard]] Formula after(const Formula& lemma) const;
};

/// A path that ends at an Assert, or at an Assume that is a precondition.
struct Obligation : Path {
  const Statement* statement = nullptr;
  Formula condition;

  /// Nothing at a precondition.
  [[nodiscard]] std::optional<PropertyId> property() const;
};

/// All that one step can do.
struct Step {
  std::vector<Transition> transitions;
  std::vector<Obligation> obligations;
  /// The local unknowns that are rounding errors, each with its tiny range.
  Box roundingErrors;
};

} // namespace invgen
