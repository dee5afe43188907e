#pragma once

#include "interpolation/Queries.h"
#include "program/Transformers.h"

namespace invgen::engines {

using interpolation::formulaOf;

/// A set of states at each cut point: a union of cases, whose locals are existential.
using States = std::vector<std::vector<BasicSet>>;

States unite(States states, const States& more);

/// A program as the paper sees one: initial states, bad states, `sp` and `wp`. All of them lie
/// within the known lemmas. NaN, rounding errors and the limits of wide types are left out: they
/// would swamp the semidefinite programs, and the checker has the last word.
class Dynamics {
public:
  Dynamics(const CutGraph& graph, const Invariant& known, const std::set<PropertyId>& properties);

  /// These give nothing if a cut point would have too many cases.
  std::optional<States> initial();
  /// Those from which a property can fail before the next loop head.
  std::optional<States> bad();
  std::optional<States> successors(const States& states);
  std::optional<States> predecessors(const States& states);
  /// One formula a cut point, as states.
  [[nodiscard]] std::optional<States> statesOf(const std::vector<Formula>& formulas) const;

  /// A way from a loop head straight back to it.
  struct Iteration {
    BasicSet guard;
    Substitution next;
  };
  /// Those that start within `domain`.
  [[nodiscard]] std::vector<Iteration> iterations(CutId cut, const Formula& domain) const;

private:
  [[nodiscard]] Formula project(const Formula& formula) const;
  [[nodiscard]] std::optional<std::vector<BasicSet>> casesOf(const Formula& formula,
                                                             CutId cut) const;

  const CutGraph* graph_;
  Invariant known_;
  LocalSupply locals_;
  std::vector<Transition> transitions_;
  std::vector<Obligation> obligations_;
};

} // namespace invgen::engines
