#pragma once

#include "program/Transition.h"

namespace invgen {

// Predicate transformers. A set of states is a formula over the program's unknowns and *locals*,
// which are read as existentially quantified: so no quantifier is ever eliminated. Like the
// transitions, the results over-approximate, and they say nothing of NaN.

/// Hands out locals, each only once. Every local of a result is new, so results never share one.
class LocalSupply {
public:
  explicit LocalSupply(const Program& program)
      : first_(static_cast<std::uint32_t>(program.variables.size())), next_(first_) {}

  [[nodiscard]] bool isLocal(Var var) const { return var.index >= first_; }
  Var fresh(Sort sort) { return {next_++, sort}; }

private:
  std::uint32_t first_;
  std::uint32_t next_;
};

/// The states that the transition leads to from `before`:
/// before(x') && guard(x', u) && x = next(x', u).
Formula strongestPostcondition(const Formula& before, const Transition& transition,
                               LocalSupply& locals);

/// The states from which the transition can lead into `after`: guard(x, u) && after(next(x, u)).
/// This is the paper's `guard && wp(C, after)`. With inputs it means "for some input", as suits a
/// set of bad states.
Formula weakestPrecondition(const Transition& transition, const Formula& after,
                            LocalSupply& locals);

/// The states from which the path can end with its condition false.
Formula failingStates(const Obligation& obligation, LocalSupply& locals);

} // namespace invgen
