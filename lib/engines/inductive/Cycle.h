#pragma once

#include "engines/Search.h"
#include "engines/inductive/System.h"

namespace invgen::engines {

/// Whether a loop keeps a real, or a quotient as fixed-point arithmetic does.
bool mayHaveSignals(const CutGraph& graph);

/// The sets of loop heads that can all reach each other, earlier ones first.
std::vector<std::vector<CutId>> cyclesOf(const CutGraph& graph);

/// One way in which a step from a loop head can break a property.
struct Hazard {
  PropertyId property = 0;
  CutId source = entryCut;
  std::vector<Formula> path;
  Formula violation;
};

/// Loop heads that share one invariant, and the steps into, between and out of them.
class Cycle {
public:
  /// `ideal` is the graph of the idealised program. Both it and the search must outlive the cycle.
  Cycle(Search& search, const CutGraph& ideal, std::vector<CutId> heads);

  [[nodiscard]] const std::vector<CutId>& heads() const { return heads_; }
  /// The variables of all heads that are real, or integers that feed back through a truncation.
  [[nodiscard]] const std::vector<Var>& signals() const { return signals_; }
  /// Whether no step changes the variable.
  [[nodiscard]] bool isParameter(Var var) const;
  /// Those of the properties that are still open.
  [[nodiscard]] std::vector<Hazard> hazards() const;
  /// The signals whose values flow into some variables, or into the violation of some hazards.
  [[nodiscard]] std::vector<Var> cone(const std::vector<Var>& seeds) const;
  [[nodiscard]] std::vector<Var> cone(const std::vector<Hazard>& hazards) const;

  /// Which known lemmas constrain the moves of a system. Those on its inputs always do.
  enum class Knowledge : std::uint8_t { OfInputs, All };
  /// The projection on some signals. Assertions do not confine its moves, though the executor
  /// assumes them. Nothing if it has too many cases.
  [[nodiscard]] std::optional<System> system(const std::vector<Var>& state,
                                             const std::vector<Hazard>& hazards,
                                             Knowledge knowledge) const;
  /// What the known lemmas say of the signals at all heads.
  [[nodiscard]] Box knownBox() const;
  /// The simulated states at all heads, projected.
  [[nodiscard]] std::vector<std::vector<double>> samples(const std::vector<Var>& state) const;

private:
  [[nodiscard]] bool contains(CutId cut) const;
  void addStep(const CutGraph& ideal, CutId source);
  void findSignals();
  /// The variables of the program that some unknowns of a path are made from.
  [[nodiscard]] std::set<Var> originsOf(std::vector<Var> unknowns,
                                        const std::vector<Formula>& path) const;
  [[nodiscard]] std::optional<std::vector<Move>>
  cases(CutId source, std::vector<Formula> path, const Formula& goal, const Substitution& next,
        const std::vector<Var>& state, Knowledge knowledge) const;

  Search* search_;
  std::vector<CutId> heads_;
  std::vector<Transition> entries_;
  std::vector<Transition> inner_;
  std::vector<Hazard> hazards_;
  std::vector<Var> signals_;
};

} // namespace invgen::engines
