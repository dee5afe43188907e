#include "engines/Induction.h"

#include "program/Executor.h"

#include <algorithm>

namespace invgen::engines {
namespace {

bool hasReal(const Formula& lemma) {
  return std::ranges::any_of(terms::symbolsOf(lemma).variables,
                             [](Var var) { return var.sort == Sort::Real; });
}

/// Bounds decide where integers wrap and how large rounding errors are.
bool shapesSteps(const Formula& lemma) {
  return (lemma.isAtom() && lemma.variables().size() == 1) || hasReal(lemma);
}

std::vector<Formula> filtered(std::vector<Formula> lemmas, bool (*keep)(const Formula&)) {
  std::erase_if(lemmas, [&](const Formula& lemma) { return !keep(lemma); });
  return lemmas;
}

template <class Lemmas>
std::vector<check::Goal> goalsAfter(const Transition& transition, const Lemmas& lemmas) {
  std::vector<check::Goal> goals;
  goals.reserve(lemmas.size());
  for (const Formula& lemma : lemmas)
    goals.push_back({transition.after(lemma)});
  return goals;
}

/// Whether the property depends on a long chain of operations on unbounded floats. Each may
/// overflow, which makes a formula that is slow to state and rarely proves anything.
bool isMiredInOverflow(const Step& step, PropertyId property) {
  constexpr std::size_t mostAtoms = 120;
  return std::ranges::any_of(step.obligations, [&](const Obligation& obligation) {
    return obligation.property() == property && obligation.guard().size() > mostAtoms &&
           std::ranges::any_of(obligation.condition.variables(), [&](Var var) {
             const auto size = obligation.bounds.range(var).magnitude();
             return var.sort == Sort::Real && (!size || *size >= infinityAsReal());
           });
  });
}

bool provesOn(check::Prover& prover, const Step& step, PropertyId property) {
  return std::ranges::all_of(step.obligations, [&](const Obligation& obligation) {
    return obligation.property() != property ||
           prover.prove(obligation, step.roundingErrors, {{obligation.condition}}).front();
  });
}

} // namespace

Induction::Induction(const CutGraph& graph, check::Effort effort)
    : graph_(&graph), effort_(std::move(effort)), prover_(effort_) {}

const Step& Induction::step(CutId cut, const std::vector<Formula>& lemmas) {
  // Any relation may bound an index.
  std::vector<Formula> shaping = graph_->buffers().empty() ? filtered(lemmas, shapesSteps) : lemmas;
  std::erase_if(shaping,
                [](const Formula& lemma) { return !terms::isPlain(lemma) && !hasReal(lemma); });
  const auto [entry, isNew] = steps_.try_emplace(cut);
  if (isNew || entry->second.first != shaping) {
    std::vector<check::Filter> filters;
    for (const auto& gain : effort_.gains)
      filters.push_back(gain->filter());
    entry->second = {shaping,
                     stepFrom(*graph_, cut, shaping, Branching::Split, phaseAt(cut, filters))};
  }
  return entry->second.second;
}

Invariant Induction::prune(const Invariant& known, Invariant candidates) {
  std::set<CutId> dirty;
  for (CutId cut = 0; cut < candidates.size(); ++cut)
    dirty.insert(cut);
  while (!dirty.empty())
    if (!pruneFrom(dirty.extract(dirty.begin()).value(), known, candidates, dirty))
      return Invariant(candidates.size());
  return candidates;
}

/// Drops the candidates that a step from `source` can break. False if time ran out.
bool Induction::pruneFrom(CutId source, const Invariant& known, Invariant& candidates,
                          std::set<CutId>& dirty) {
  if (std::ranges::all_of(graph_->cuts()[source].next,
                          [&](CutId target) { return candidates[target].empty(); }))
    return true;
  std::vector<Formula> lemmas = known[source];
  lemmas.insert(lemmas.end(), candidates[source].begin(), candidates[source].end());
  const Step& next = step(source, lemmas);
  prover_.assume(lemmas);
  for (const Transition& transition : next.transitions) {
    std::vector<Formula>& standing = candidates[transition.target];
    const std::vector<bool> proved =
        prover_.prove(transition, next.roundingErrors, goalsAfter(transition, standing));
    std::vector<Formula> kept;
    for (std::size_t i = 0; i < standing.size(); ++i)
      if (proved[i])
        kept.push_back(standing[i]);
    if (kept.size() < standing.size())
      dirty.insert(transition.target);
    standing = std::move(kept);
  }
  return !effort_.deadline.passed();
}

bool Induction::proves(const Invariant& invariant, PropertyId property, unsigned depth) {
  if (depth > 0)
    return provesDeeply(invariant, property, depth);
  for (CutId cut = 0; cut < invariant.size(); ++cut) {
    prover_.assume(invariant[cut]);
    const Step& next = step(cut, invariant[cut]);
    if ((!effort_.certifier && cut != entryCut && isMiredInOverflow(next, property)) ||
        !provesOn(prover_, next, property))
      return false;
  }
  return true;
}

bool Induction::provesDeeply(const Invariant& invariant, PropertyId property, unsigned depth) {
  for (auto cut = static_cast<CutId>(invariant.size()); cut-- > 0;) {
    prover_.assume(invariant[cut]);
    Executor executor(*graph_, cut, invariant[cut]);
    for (unsigned index = 0; index <= depth; ++index) {
      const Step next = executor.advance();
      if ((cut == entryCut || index == depth) && !provesOn(prover_, next, property))
        return false;
    }
  }
  return true;
}

Invariant Induction::core(const Invariant& invariant, const std::vector<PropertyId>& properties) {
  std::vector<std::set<Formula>> used(invariant.size());
  for (bool grew = true; grew;) {
    grew = false;
    for (auto cut = static_cast<CutId>(invariant.size()); cut-- > 1;)
      grew = markUsed(cut, invariant, properties, used) || grew;
  }
  Invariant result = invariant;
  for (CutId cut = 0; cut < result.size(); ++cut)
    std::erase_if(result[cut], [&](const Formula& lemma) { return !used[cut].contains(lemma); });
  return result;
}

/// Adds the lemmas of `source` that its step needs, for the properties and the lemmas used so far.
/// A core cannot show what shaped a step, so the step is first taken with no integer bounds.
bool Induction::markUsed(CutId source, const Invariant& invariant,
                         const std::vector<PropertyId>& properties,
                         std::vector<std::set<Formula>>& used) {
  const std::size_t before = used[source].size();
  if (before == invariant[source].size())
    return false;
  const std::vector<Formula> shaping = filtered(invariant[source], hasReal);
  if (shaping.size() == invariant[source].size()) {
    used[source].insert(shaping.begin(), shaping.end());
    return true;
  }
  const Step& next = step(source, shaping);
  prover_.assume(invariant[source]);
  bool proved = std::ranges::all_of(
      properties, [&](PropertyId property) { return provesOn(prover_, next, property); });
  for (const Transition& transition : next.transitions) {
    const auto goals = goalsAfter(transition, used[transition.target]);
    proved = proved && std::ranges::count(
                           prover_.prove(transition, next.roundingErrors, goals, true), false) == 0;
  }
  used[source].insert(shaping.begin(), shaping.end());
  used[source].insert(prover_.usedLemmas().begin(), prover_.usedLemmas().end());
  if (!proved)
    used[source].insert(invariant[source].begin(), invariant[source].end());
  return used[source].size() > before;
}

Invariant conjoin(Invariant invariant, const Invariant& more) {
  for (std::size_t cut = 0; cut < more.size(); ++cut) {
    std::set<Formula> present(invariant[cut].begin(), invariant[cut].end());
    for (const Formula& lemma : more[cut])
      if (present.insert(lemma).second)
        invariant[cut].push_back(lemma);
  }
  return invariant;
}

std::size_t lemmaCount(const Invariant& invariant) {
  std::size_t count = 0;
  for (const std::vector<Formula>& lemmas : invariant)
    count += lemmas.size();
  return count;
}

} // namespace invgen::engines
