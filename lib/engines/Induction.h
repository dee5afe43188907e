#pragma once

#include "check/Prover.h"

namespace invgen::engines {

/// Questions about sets of lemmas. The answers guide a search; the checker does not rely on them.
class Induction {
public:
  Induction(const CutGraph& graph, check::Effort effort);

  /// The largest subset of the candidates that is inductive relative to `known` (Houdini).
  Invariant prune(const Invariant& known, Invariant candidates);
  /// Whether an inductive invariant proves the property over `depth` further steps.
  bool proves(const Invariant& invariant, PropertyId property, unsigned depth);
  /// The lemmas on which, by Z3's unsatisfiable cores, a proof at depth 0 depends.
  Invariant core(const Invariant& invariant, const std::vector<PropertyId>& properties);
  /// A part of the argument's invariant that still proves its properties, from which no lemma can
  /// be taken unless the deadline or the number of trials cuts the search short.
  Invariant minimise(const check::Argument& argument, const Deadline& deadline);

private:
  /// The step from a cut point, shaped by those of the lemmas that bound a variable.
  const Step& step(CutId cut, const std::vector<Formula>& lemmas);
  bool pruneFrom(CutId source, const Invariant& known, Invariant& candidates,
                 std::set<CutId>& dirty);
  bool markUsed(CutId source, const Invariant& invariant, const std::vector<PropertyId>& properties,
                std::vector<std::set<Formula>>& used);
  bool provesDeeply(const Invariant& invariant, PropertyId property, unsigned depth);

  const CutGraph* graph_;
  check::Effort effort_;
  check::Prover prover_;
  /// The last step made for each cut point, with the lemmas that shaped it.
  std::map<CutId, std::pair<std::vector<Formula>, Step>> steps_;
};

/// Both conjunctions, without repeats.
Invariant conjoin(Invariant invariant, const Invariant& more);
std::size_t lemmaCount(const Invariant& invariant);

} // namespace invgen::engines
