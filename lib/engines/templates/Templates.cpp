// Candidates of fixed shapes, filtered by simulated states and pruned to an inductive subset. The
// shapes come in tiers, so that an easy loop pays only for the first.

#include "engines/Engines.h"
#include "engines/Equations.h"
#include "engines/Hulls.h"
#include "engines/Induction.h"
#include "engines/templates/Guesses.h"
#include "engines/templates/Predicates.h"

#include <algorithm>

namespace invgen::engines {
namespace {

using templates::Guesses;
using templates::Predicates;

void append(std::vector<Formula>& list, const std::vector<Formula>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

/// The variable parts of some comparisons.
std::vector<Polynomial> sumsIn(const std::set<Formula>& atoms) {
  std::set<Polynomial> sums;
  for (const Formula& formula : atoms) {
    const Polynomial& polynomial = formula.atom().polynomial;
    const Polynomial sum = polynomial - polynomial.constantTerm();
    if (formula.atom().modulus.isZero() && !templates::isPolynomialEquation(formula) &&
        !sums.contains(-sum))
      sums.insert(sum);
  }
  return {sums.begin(), sums.end()};
}

class TemplateSearch {
public:
  explicit TemplateSearch(Search& search)
      : search_(&search), effort_(search.settings().effort), vocabulary_(search.program()),
        candidates_(search.known().size()) {
    for (CutId cut = 0; cut < candidates_.size(); ++cut)
      points_.push_back(samplePoints(search, cut));
  }

  void run() {
    const auto tier = [&](void (TemplateSearch::*add)(CutId)) {
      if (search_->finished())
        return;
      predicates_ = templates::collectPredicates(*search_, vocabulary_);
      for (CutId cut = 1; cut < candidates_.size(); ++cut)
        (this->*add)(cut);
      search_->propose(candidates_, Search::Care::Guesses);
    };
    tier(&TemplateSearch::addPredicates);
    if (search_->finished())
      return;
    candidates_ = conjoin(std::move(candidates_), guessEquations(*search_));
    tier(&TemplateSearch::addRelations);
    if (!search_->finished())
      proposeNonlinearPredicates();
    if (!search_->finished() && !search_->settings().infer) {
      findPhases();
      tier(&TemplateSearch::addImplications);
    }
  }

private:
  /// The state, less the variables that a known equation fixes to a constant.
  [[nodiscard]] std::vector<Var> freeVariables(CutId cut) const {
    std::vector<Var> vars = search_->graph().cuts()[cut].state;
    for (const Formula& lemma : search_->known()[cut])
      if (lemma.isAtom() && lemma.atom().relation == Relation::Zero && lemma.degree() == 1 &&
          lemma.variables().size() == 1)
        std::erase(vars, lemma.variables().front());
    return vars;
  }

  [[nodiscard]] Guesses guessesAt(CutId cut) const {
    return {vocabulary_, freeVariables(cut), points_[cut]};
  }

  void addPredicates(CutId cut) {
    const Guesses guesses = guessesAt(cut);
    append(candidates_[cut], guesses.among(predicates_[cut].lemmas));
    append(candidates_[cut], guesses.among(templates::variantsOf(predicates_[cut].atoms)));
    append(candidates_[cut], guesses.bounds(guesses.sumsOf(1)));
    append(candidates_[cut], guesses.congruences(guesses.sumsOf(1)));
  }

  void addRelations(CutId cut) {
    addPredicates(cut);
    const Guesses guesses = guessesAt(cut);
    const std::size_t vars = freeVariables(cut).size();
    append(candidates_[cut], guesses.bounds(sumsIn(predicates_[cut].atoms)));
    append(candidates_[cut], guesses.valueSets(search_->program()));
    for (std::size_t count = 2; count <= 3; ++count) {
      if (vars > (count == 2 ? 10 : 4) + 3 * effort_)
        continue;
      const std::vector<Polynomial> sums = guesses.sumsOf(count);
      append(candidates_[cut], guesses.congruences(sums));
      if (count == 2 || effort_ > 0)
        append(candidates_[cut], guesses.bounds(sums));
    }
    if (effort_ > 0 && vars <= 8)
      append(candidates_[cut], guesses.hullEdges());
  }

  /// Conditions under which a loop may behave differently: its branches, the stretches between two
  /// of them, and that a variable has left the end of its range.
  [[nodiscard]] std::vector<Formula> phasesOf(CutId cut) const {
    std::vector<Formula> phases{Formula()};
    const auto add = [&](const Formula& phase) {
      if (phase.size() > 0 && phase.degree() == 1 && std::ranges::count(phases, phase) == 0)
        phases.push_back(phase);
    };
    std::map<Polynomial, std::set<Rational>> cuts;
    for (const Formula& branch : predicates_[cut].branches) {
      add(branch);
      add(!branch);
      for (const Formula& side : {branch, !branch}) {
        const Polynomial& polynomial = side.atom().polynomial;
        if (side.atom().relation == Relation::NonNegative &&
            polynomial.terms().front().coefficient.sign() > 0)
          cuts[polynomial - polynomial.constantTerm()].insert(-polynomial.constantTerm());
      }
    }
    for (const auto& [sum, ends] : cuts)
      for (auto low = ends.begin(), high = std::next(low); high != ends.end(); ++low, ++high)
        add(atLeast(sum, *low) && less(sum, *high));
    for (const Formula& lemma : search_->known()[cut]) {
      if (!lemma.isAtom() || lemma.atom().relation != Relation::NonNegative ||
          lemma.variables().size() > 1 || !lemma.atom().polynomial.hasIntegerVariables())
        continue;
      add(greater(lemma.atom().polynomial, 0));
      add(atMost(lemma.atom().polynomial, 0));
    }
    phases.resize(std::min<std::size_t>(phases.size(), 21U << std::min(effort_, 2U)));
    return phases;
  }

  void findPhases() {
    regions_.assign(candidates_.size(), {});
    for (CutId cut = 1; cut < regions_.size(); ++cut) {
      for (const Formula& phase : phasesOf(cut)) {
        Region& region = regions_[cut].emplace_back(Region{phase});
        std::ranges::copy_if(points_[cut], std::back_inserter(region.points),
                             [&](const Point& point) { return phase.holdsAt(point); });
      }
    }
    candidates_ = conjoin(std::move(candidates_), inductiveHulls(*search_, regions_));
    candidates_ = conjoin(std::move(candidates_), sampledHulls(*search_, regions_));
    search_->propose(candidates_, Search::Care::Guesses);
  }

  void addImplications(CutId cut) {
    addPredicates(cut);
    const Guesses everywhere = guessesAt(cut);
    const std::set<Formula> variants = templates::variantsOf(predicates_[cut].atoms);
    for (const Region& region : regions_[cut]) {
      if (region.formula.isTrue())
        continue;
      const Guesses within(vocabulary_, freeVariables(cut), region.points);
      std::vector<Formula> facts = within.among(variants);
      append(facts, within.bounds(within.sumsOf(1)));
      if (freeVariables(cut).size() <= 3 + 3 * effort_ && !region.points.empty())
        append(facts, within.bounds(within.sumsOf(2)));
      for (const Formula& fact : facts)
        if (fact.variables() != region.formula.variables() &&
            (region.points.empty() || !everywhere.agreeWith(fact)))
          candidates_[cut].push_back(implies(region.formula, fact));
    }
  }

  /// The few nonlinear predicates are worth the slow methods.
  void proposeNonlinearPredicates() {
    Invariant nonlinear(candidates_.size());
    for (CutId cut = 1; cut < nonlinear.size(); ++cut) {
      nonlinear[cut] = guessesAt(cut).among(predicates_[cut].lemmas);
      std::erase_if(nonlinear[cut], [](const Formula& lemma) {
        return lemma.degree() <= 1 || !lemma.isAtom() ||
               lemma.atom().relation != Relation::NonNegative;
      });
    }
    if (effort_ > 0 || lemmaCount(nonlinear) > 0)
      search_->propose(nonlinear, Search::Care::Likely);
  }

  Search* search_;
  unsigned effort_;
  Vocabulary vocabulary_;
  std::vector<std::vector<Point>> points_;
  std::vector<Predicates> predicates_;
  Regions regions_;
  /// Of all tiers so far: one that failed alone may hold beside later ones.
  Invariant candidates_;
};

} // namespace

void fitTemplates(Search& search) { TemplateSearch(search).run(); }

} // namespace invgen::engines
