#include "engines/Induction.h"

#include <algorithm>

namespace invgen::engines {
namespace {

constexpr int mostTrials = 120;

struct Lemma {
  CutId cut;
  Formula formula;
};

/// Roughly the length of its text.
std::size_t clumsiness(const Formula& formula) {
  std::size_t total = 0;
  formula.forEachAtom([&](const Atom& atom) {
    for (const Term& term : atom.polynomial.terms())
      total += 4 * term.monomial.degree() + term.coefficient.bitSize() / 3;
  });
  return total;
}

/// A floating variable in a polynomial lemma needs its bounds, for its rounding errors.
bool paysForRounding(const Formula& lemma, const std::vector<Formula>& all,
                     const Program& program) {
  const std::vector<Var> vars = lemma.variables();
  return vars.size() == 1 && lemma.degree() == 1 &&
         program.variables[vars[0].index].type.isFloat() &&
         std::ranges::any_of(all, [&](const Formula& other) {
           return other.degree() > 1 && std::ranges::binary_search(other.variables(), vars[0]);
         });
}

} // namespace

/// Takes lemmas out in runs, the clumsiest first. A run grows after a success and is halved after a
/// failure, so that a few needed lemmas among many cost few trials.
Invariant Induction::minimise(const check::Argument& argument, const Deadline& deadline) {
  Invariant best = argument.invariant;
  std::vector<Lemma> untried;
  for (CutId cut = 0; cut < best.size(); ++cut)
    for (const Formula& lemma : best[cut])
      if (!paysForRounding(lemma, best[cut], graph_->program()))
        untried.push_back({cut, lemma});
  std::ranges::stable_sort(untried, {},
                           [](const Lemma& lemma) { return clumsiness(lemma.formula); });
  std::size_t run = std::max<std::size_t>(1, untried.size() / 4);
  for (int trial = 0; trial < mostTrials && !untried.empty() && !deadline.passed(); ++trial) {
    run = std::min(run, untried.size());
    Invariant smaller = best;
    for (const Lemma& lemma : std::span(untried).last(run))
      std::erase(smaller[lemma.cut], lemma.formula);
    const auto provesAll = [&](const Invariant& invariant) {
      return std::ranges::all_of(argument.properties, [&](PropertyId property) {
        return proves(invariant, property, argument.depth);
      });
    };
    bool suffices = provesAll(smaller);
    if (suffices) {
      const std::size_t count = lemmaCount(smaller);
      smaller = prune(Invariant(best.size()), std::move(smaller));
      suffices = lemmaCount(smaller) == count || provesAll(smaller);
    }
    if (suffices) {
      best = std::move(smaller);
      std::erase_if(untried, [&](const Lemma& lemma) {
        return std::ranges::find(best[lemma.cut], lemma.formula) == best[lemma.cut].end();
      });
    } else if (run == 1) {
      untried.pop_back();
    }
    run = suffices ? run * 2 : std::max<std::size_t>(1, run / 2);
  }
  return best;
}

} // namespace invgen::engines
