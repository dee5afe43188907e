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

bool isDisjunction(const Formula& lemma) { return !lemma.isAtom(); }

bool isPlainBound(const Formula& lemma) {
  return lemma.isAtom() && lemma.atom().relation == Relation::NonNegative &&
         lemma.variables().size() == 1 && lemma.atom().polynomial.hasIntegerVariables();
}

bool isLargeBound(const Formula& lemma) {
  return isPlainBound(lemma) && lemma.atom().polynomial.constantTerm().abs() > 2;
}

/// A floating variable in a polynomial lemma needs its bounds, for its rounding errors.
bool paysForRounding(const Formula& lemma, const std::vector<Formula>& all,
                     const Program& program) {
  const std::vector<Var> vars = lemma.variables();
  return vars.size() == 1 && lemma.degree() == 1 && terms::isPlain(lemma) &&
         program.variables[vars[0].index].type.isFloat() &&
         std::ranges::any_of(all, [&](const Formula& other) {
           return other.degree() > 1 && std::ranges::binary_search(other.variables(), vars[0]);
         });
}

} // namespace

/// First takes out whole kinds of lemmas that searches leave behind. Then it takes out runs, the
/// clumsiest first. A run grows after a success and is halved after a failure, so that a few needed
/// lemmas among many cost few trials.
Invariant Induction::minimise(const check::Argument& argument, const Deadline& deadline) {
  Invariant best = argument.invariant;
  std::vector<Lemma> untried;
  for (CutId cut = 0; cut < best.size(); ++cut)
    for (const Formula& lemma : best[cut])
      if (!paysForRounding(lemma, best[cut], graph_->program()))
        untried.push_back({cut, lemma});
  std::ranges::stable_sort(untried, {},
                           [](const Lemma& lemma) { return clumsiness(lemma.formula); });

  const auto provesAll = [&](const Invariant& invariant) {
    return std::ranges::all_of(argument.properties, [&](PropertyId property) {
      return proves(invariant, property, argument.depth);
    });
  };
  const auto takeOut = [&](std::span<const Lemma> lemmas) {
    Invariant smaller = best;
    for (const Lemma& lemma : lemmas)
      std::erase(smaller[lemma.cut], lemma.formula);
    const std::size_t count = lemmaCount(smaller);
    if (!provesAll(smaller))
      return false;
    smaller = prune(Invariant(best.size()), std::move(smaller));
    if (lemmaCount(smaller) < count && !provesAll(smaller))
      return false;
    best = std::move(smaller);
    std::erase_if(untried, [&](const Lemma& lemma) {
      return std::ranges::find(best[lemma.cut], lemma.formula) == best[lemma.cut].end();
    });
    return true;
  };

  for (const auto isOfKind : {isPlainBound, isDisjunction, isLargeBound}) {
    std::vector<Lemma> kind;
    std::ranges::copy_if(untried, std::back_inserter(kind), isOfKind, &Lemma::formula);
    if (kind.size() > 1)
      takeOut(kind);
  }
  std::size_t run = std::max<std::size_t>(1, untried.size() / 4);
  for (int trial = 0; trial < mostTrials && !untried.empty() && !deadline.passed(); ++trial) {
    run = std::min(run, untried.size());
    const bool isOut = takeOut(std::span(untried).last(run));
    if (!isOut && run == 1)
      untried.pop_back();
    run = isOut ? run * 2 : std::max<std::size_t>(1, run / 2);
  }
  return best;
}

} // namespace invgen::engines
