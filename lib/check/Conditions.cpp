#include "check/Conditions.h"

#include "program/Executor.h"

#include <algorithm>
#include <fmt/format.h>

namespace invgen::check {
namespace {

constexpr std::string_view terminationName = "unrolling: no run is longer";

std::string lemmaName(CutId source, CutId target, std::size_t lemma) {
  if (source == entryCut)
    return fmt::format("initiation: loop {}, lemma {}", target, lemma + 1);
  return fmt::format("consecution: loop {} to loop {}, lemma {}", source, target, lemma + 1);
}

std::string propertyName(PropertyId property) { return fmt::format("property {}", property + 1); }

bool requireLemmas(const Step& step, const Invariant& invariant, ConditionVisitor& visitor) {
  return std::ranges::all_of(step.transitions, [&](const Transition& transition) {
    std::vector<Goal> goals;
    for (const Formula& lemma : invariant[transition.target])
      goals.push_back(
          {transition.after(lemma), lemmaName(transition.source, transition.target, goals.size())});
    return visitor.require(transition, step.roundingErrors, goals);
  });
}

bool requireProperties(const Step& step, const Argument& argument, ConditionVisitor& visitor) {
  return std::ranges::all_of(step.obligations, [&](const Obligation& obligation) {
    const auto property = obligation.property();
    return !property || std::ranges::count(argument.properties, *property) == 0 ||
           visitor.require(obligation, step.roundingErrors,
                           {{obligation.condition, propertyName(*property)}});
  });
}

/// A run that fails in step n >= depth was at some cut point, within the invariant, `depth` steps
/// earlier. One that fails sooner is among those from the entry.
bool visitFrom(CutId source, const CutGraph& graph, const Argument& argument,
               ConditionVisitor& visitor) {
  visitor.start(argument.invariant[source]);
  Executor executor(graph, source, argument.invariant[source]);
  if (const std::optional<Phase> phase = phaseAt(source, argument.filters))
    executor.separate(*phase);
  const bool inductive = argument.rule == Argument::Rule::Induction;
  for (unsigned index = 0;; ++index) {
    const Step step = executor.advance();
    const bool last = index == argument.depth || step.transitions.empty();
    if (inductive && index == 0 && !requireLemmas(step, argument.invariant, visitor))
      return false;
    if ((source == entryCut || index == argument.depth) &&
        !requireProperties(step, argument, visitor))
      return false;
    if (last)
      return inductive || std::ranges::all_of(step.transitions, [&](const Transition& transition) {
               return visitor.require(transition, step.roundingErrors,
                                      {{Formula::constant(false), std::string(terminationName)}});
             });
    std::vector<bool> keep;
    keep.reserve(step.transitions.size());
    for (const Transition& transition : step.transitions)
      keep.push_back(step.transitions.size() == 1 || !visitor.isInfeasible(transition));
    executor.retain(keep);
  }
}

} // namespace

bool visitConditions(const CutGraph& graph, const Argument& argument, ConditionVisitor& visitor) {
  const std::size_t sources = argument.rule == Argument::Rule::Induction ? graph.cuts().size() : 1;
  for (CutId source = 0; source < sources; ++source)
    if (!visitFrom(source, graph, argument, visitor))
      return false;
  return true;
}

std::vector<std::string> conditionNames(const CutGraph& graph, const Argument& argument) {
  std::vector<std::string> names;
  if (argument.rule == Argument::Rule::Unrolling)
    names.emplace_back(terminationName);
  if (argument.rule == Argument::Rule::Induction)
    for (CutId source = 0; source < graph.cuts().size(); ++source)
      for (const CutId target : graph.cuts()[source].next)
        for (std::size_t lemma = 0; lemma < argument.invariant[target].size(); ++lemma)
          names.push_back(lemmaName(source, target, lemma));
  for (const PropertyId property : argument.properties)
    names.push_back(propertyName(property));
  return names;
}

} // namespace invgen::check
