#include "engines/Counters.h"

#include "program/Executor.h"

#include <algorithm>

namespace invgen::engines {
namespace {

/// For each counter, the rounds that its loop has made since a transition came to it.
std::vector<Polynomial> roundsSince(const Transition& entry, const Point& increments) {
  Substitution fixed;
  for (const auto& [var, increment] : increments)
    if (const std::optional<Var> source = entry.next.at(var).asVariable();
        source && increment.isZero())
      fixed[*source] = var;
  std::vector<Polynomial> rounds;
  for (const auto& [var, increment] : increments) {
    const Polynomial& start = entry.next.at(var);
    if (!increment.isZero() &&
        std::ranges::all_of(start.variables(), [&](Var each) { return fixed.contains(each); }))
      rounds.push_back((var - start.substitute(fixed)) * (1 / increment));
  }
  return rounds;
}

} // namespace

std::optional<Rational> incrementOf(const Transition& transition, Var var) {
  const auto next = transition.next.find(var);
  if (var.sort != Sort::Integer || next == transition.next.end() ||
      !(next->second - var).isConstant())
    return std::nullopt;
  return next->second.constantTerm();
}

std::vector<Polynomial> counterDifferences(const Search& search) {
  constexpr std::size_t mostCounters = 6;
  constexpr int longestStep = 128;
  Point increments;
  for (CutId cut = 1; cut < search.known().size(); ++cut)
    for (const Transition& transition :
         Executor(search.graph(), cut, search.known()[cut], Branching::Split, manyPaths)
             .advance()
             .transitions)
      for (const auto& [var, value] : transition.next) {
        const Rational step = value.constantTerm().abs();
        // One that may wrap has a further term.
        const bool counts = var.sort == Sort::Integer && value.coefficient(Monomial(var)) == 1 &&
                            value.terms().size() <= 3 && !step.isZero() && step < longestStep;
        if (counts && search.graph().fits(1, atLeast(var, 0)) && increments.size() < mostCounters)
          increments.try_emplace(var, value.constantTerm());
      }
  std::vector<Polynomial> differences;
  for (const auto& [a, stepOfA] : increments)
    for (const auto& [b, stepOfB] : increments)
      if (a < b)
        differences.push_back(Polynomial(a) * stepOfB - Polynomial(b) * stepOfA);
  return differences;
}

void relateCounters(Search& search) {
  const std::vector<CutPoint>& cuts = search.graph().cuts();
  std::vector<std::vector<Transition>> arrivals(cuts.size());
  for (CutId cut = 0; cut < cuts.size(); ++cut)
    for (Transition& transition : stepFrom(search.graph(), cut, search.known()[cut]).transitions)
      arrivals[transition.target].push_back(std::move(transition));
  Invariant candidates(cuts.size());
  for (CutId cut = 1; cut < cuts.size(); ++cut) {
    const auto round = std::ranges::find(arrivals[cut], cut, &Transition::source);
    const auto entry = std::ranges::find_if(
        arrivals[cut], [&](const Transition& transition) { return transition.source != cut; });
    if (round == arrivals[cut].end() || entry == arrivals[cut].end())
      continue;
    Point increments;
    for (const Var var : cuts[cut].state)
      if (const std::optional<Rational> increment = incrementOf(*round, var))
        increments[var] = *increment;
    const std::vector<Polynomial> rounds = roundsSince(*entry, increments);
    for (std::size_t i = 0; i < rounds.size(); ++i)
      for (std::size_t j = 0; j < i; ++j)
        candidates[cut].push_back(equal(rounds[i], rounds[j]));
  }
  search.propose(candidates, Search::Care::Guesses);
}

} // namespace invgen::engines
