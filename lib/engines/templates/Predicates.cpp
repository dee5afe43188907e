#include "engines/templates/Predicates.h"

#include "logic/Elimination.h"
#include "program/Executor.h"

#include <algorithm>

namespace invgen::engines::templates {
namespace {

constexpr std::size_t mostAtomsInLemma = 8;

/// Such a constant is the end of a type's range, and says nothing of this program.
bool mentionsTypeBound(const Formula& formula) {
  bool found = false;
  formula.forEachAtom([&](const Atom& atom) {
    const Rational size = atom.polynomial.constantTerm().abs();
    for (const int bits : {31, 32, 63, 64})
      found = found || (size - Rational::powerOfTwo(bits)).abs() <= 4096;
    found = found || size.bitSize() > 256;
  });
  return found;
}

/// What the conjuncts say of the state after a transition, where its updates can be undone.
std::vector<Formula> image(const Transition& transition, std::vector<Formula> conjuncts) {
  // Elimination takes the latest unknown, so the old state and the locals move behind the new.
  constexpr std::uint32_t shift = 1U << 30;
  Substitution old;
  const auto rename = [&](const std::vector<Var>& vars) {
    for (const Var var : vars)
      old[var] = Var{var.index + shift, var.sort};
  };
  rename(Formula::all(conjuncts).variables());
  for (const auto& [var, value] : transition.next)
    rename(value.variables());
  for (Formula& conjunct : conjuncts)
    conjunct = conjunct.substitute(old);
  for (const auto& [var, value] : transition.next)
    if (!value.isConstant() && value.degree() <= 2)
      conjuncts.insert(conjuncts.begin(), equal(var, value.substitute(old)));
  return eliminateDefinitions(std::move(conjuncts));
}

class Collector {
public:
  explicit Collector(const Search& search) : search_(&search), found(search.known().size()) {}

  [[nodiscard]] bool fits(CutId cut, const Formula& formula) const {
    return formula.size() > 0 && formula.size() <= mostAtomsInLemma &&
           !mentionsTypeBound(formula) &&
           std::ranges::includes(search_->graph().cuts()[cut].state, formula.variables());
  }

  void addLemma(CutId cut, const Formula& formula) {
    for (const Formula& lemma : formula.conjuncts())
      if (fits(cut, lemma))
        found[cut].lemmas.insert(lemma);
    formula.forEachAtom([&](const Atom& atom) {
      if (fits(cut, atom))
        found[cut].atoms.insert(atom);
    });
  }

  /// That the path's guards over the state imply `goal`.
  void addDemand(const Path& path, const Formula& goal) {
    std::vector<Formula> guards = path.constraints;
    std::erase_if(guards, [&](const Formula& guard) { return !fits(path.source, guard); });
    for (const Formula& part : goal.isFalse() ? std::vector{goal} : goal.conjuncts()) {
      addLemma(path.source, part);
      addLemma(path.source, implies(Formula::all(guards), part));
    }
  }

  void addStep(CutId cut, const Step& step) {
    for (const Obligation& obligation : step.obligations)
      if (obligation.property() && search_->open().contains(*obligation.property()))
        addDemand(obligation, obligation.condition);
    for (const Transition& transition : step.transitions) {
      std::vector<Formula> before = transition.constraints;
      std::erase_if(before, mentionsTypeBound);
      for (const Formula& guard : before)
        guard.forEachAtom([&](const Atom& atom) {
          if (fits(cut, atom))
            found[cut].branches.insert(atom);
        });
      if (transition.target != cut) {
        const std::vector<Formula>& known = search_->known()[cut];
        before.insert(before.end(), known.begin(), known.end());
        for (const Formula& lemma : before)
          addLemma(transition.target, lemma);
        for (const auto& [var, value] : transition.next)
          if (!value.isConstant() && value.degreeIn(var) == 0)
            addLemma(transition.target, equal(var, value));
      }
      if (before.size() <= 60)
        for (const Formula& lemma : image(transition, before))
          addLemma(transition.target, lemma);
    }
  }

private:
  const Search* search_;

public:
  std::vector<Predicates> found;
};

} // namespace

std::vector<Predicates> collectPredicates(const Search& search, const Vocabulary& vocabulary) {
  Collector collector(search);
  for (CutId cut = 0; cut < search.known().size(); ++cut) {
    // Bounds on floating variables keep a step simple; those on integers would hide its guards.
    std::vector<Formula> shaping = search.known()[cut];
    std::erase_if(shaping, [](const Formula& lemma) {
      return !lemma.isAtom() || lemma.atom().polynomial.hasIntegerVariables();
    });
    collector.addStep(cut, stepFrom(search.graph(), cut, shaping));
    for (const Formula& assertion : vocabulary.assertions)
      collector.addLemma(cut, assertion);
    for (const Formula& comparison : vocabulary.comparisons)
      if (collector.fits(cut, comparison))
        collector.found[cut].atoms.insert(comparison);
    for (const Formula& branch : vocabulary.branches)
      if (collector.fits(cut, branch))
        collector.found[cut].branches.insert(branch);
  }
  return std::move(collector.found);
}

bool isPolynomialEquation(const Formula& atom) {
  const Relation relation = atom.atom().relation;
  return atom.degree() > 1 && (relation == Relation::Zero || relation == Relation::NonZero);
}

std::set<Formula> variantsOf(const std::set<Formula>& atoms) {
  std::set<Formula> variants;
  for (const Formula& formula : atoms) {
    variants.insert({formula, !formula});
    if (!formula.atom().modulus.isZero() || isPolynomialEquation(formula))
      continue;
    for (const Polynomial& side : {formula.atom().polynomial, -formula.atom().polynomial}) {
      variants.insert({greater(side, 0), atLeast(side, 0)});
      if (side.hasIntegerVariables())
        variants.insert(atLeast(side, -1));
    }
  }
  return variants;
}

} // namespace invgen::engines::templates
