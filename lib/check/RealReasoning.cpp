#include "check/RealReasoning.h"

#include "check/Corners.h"
#include "check/Sparse.h"
#include "check/Subdivision.h"
#include "logic/Elimination.h"
#include "logic/Remainders.h"

#include <algorithm>
#include <utility>

namespace invgen::check {
namespace {

constexpr std::size_t mostCases = 256;
constexpr std::uint64_t firstSubdivisionWork = 2'000'000;
constexpr std::uint64_t subdivisionWorkPerUnit = 500;
constexpr std::uint64_t mostSubdivisionWork = 3'000'000'000;

/// With p = q + r, where r is the terms with a rounding error: p >= 0 implies q + max r >= 0.
/// Nothing if r has no bound.
std::optional<Polynomial> withoutErrors(const Polynomial& polynomial, const Box& box,
                                        const Box& errors) {
  std::vector<Term> kept;
  Rational slack;
  for (const Term& term : polynomial.terms()) {
    if (std::ranges::none_of(term.monomial.powers(),
                             [&](const Power& power) { return errors.contains(power.var); }))
      kept.push_back(term);
    else if (const auto high = rangeOf(term, box).high)
      slack += *high;
    else
      return std::nullopt;
  }
  return Polynomial::sum(std::move(kept)) + slack.toDigits(2, Rational::Rounding::Up);
}

/// Weaker atoms, in the same order, with no rounding error among their unknowns.
std::vector<Formula> withoutErrors(const std::vector<Formula>& atoms, const Box& box,
                                   const Box& errors) {
  std::vector<Formula> relaxed;
  const auto keep = [&](const Polynomial& polynomial, Relation relation) {
    if (const auto weaker = withoutErrors(polynomial, box, errors))
      relaxed.emplace_back(Atom{*weaker, relation});
  };
  for (const Formula& atom : atoms) {
    if (!atom.isAtom() ||
        std::ranges::none_of(atom.variables(), [&](Var var) { return errors.contains(var); })) {
      relaxed.push_back(atom);
    } else if (atom.atom().relation == Relation::Zero) {
      keep(atom.atom().polynomial, Relation::NonNegative);
      keep(-atom.atom().polynomial, Relation::NonNegative);
    } else {
      keep(atom.atom().polynomial, atom.atom().relation);
    }
  }
  return relaxed;
}

/// The solutions of the atoms within the box. Nothing if there plainly are none.
std::optional<BasicSet> setOf(std::vector<Formula> atoms, const Box& box) {
  for (const Var var : Formula::all(atoms).variables())
    if (const auto range = box.find(var); range != box.end())
      atoms.push_back(within(var, range->second));
  auto sets = disjunctiveNormalForm(Formula::all(std::move(atoms)), 1).value();
  if (sets.empty())
    return std::nullopt;
  BasicSet& set = sets.front();
  std::erase_if(set.nonnegative,
                [&](const Polynomial& p) { return rangeOf(p, set.box).isNonnegative(); });
  return std::move(set);
}

/// That each integer with very few values has one of them, for those in products or the goal. Read
/// as a real, the count of times that a sum wraps around could be anything in between.
Formula fewValues(const BadStates& bad) {
  constexpr std::size_t mostIntegers = 3;
  std::set<Var> few;
  const std::vector<Formula> parts = bad.formula.conjuncts();
  std::set<Formula> goal;
  parts.back().forEachAtom([&](const Atom& atom) { goal.insert(atom); });
  bad.formula.forEachAtom([&](const Atom& atom) {
    if (atom.polynomial.degree() > 1 || goal.contains(atom))
      for (const Var var : atom.polynomial.variables())
        if (const auto range = bad.box.find(var);
            var.sort == Sort::Integer && range != bad.box.end() && range->second.isBounded() &&
            *range->second.high - *range->second.low <= 2 && few.size() < mostIntegers)
          few.insert(var);
  });
  Formula all;
  for (const Var var : few) {
    const Rational low = bad.box.at(var).low->floor();
    const Rational high = bad.box.at(var).high->ceil();
    std::vector<Formula> values;
    for (Rational value = low; value <= high; value += 1)
      values.push_back(equal(var, value));
    all = all && Formula::any(std::move(values));
  }
  return all;
}

bool isLinearlyEmpty(const std::vector<Formula>& atoms, const Effort& effort, smt::Solver& solver) {
  solver.push();
  for (const Formula& atom : sparsePart(atoms))
    if (atom.degree() <= 1)
      solver.add(atom);
  const bool empty = solver.check({effort.deadline, effort.linearWork}) == smt::Answer::Unsat;
  solver.pop();
  return empty;
}

/// Shows one case after another to be empty.
class Refutation {
public:
  Refutation(const BadStates& bad, const Effort& effort,
             std::vector<EmptinessCertificate>& accepted)
      : bad_(&bad), effort_(&effort), accepted_(&accepted) {}

  /// The cheap methods go first. Their order and their first budget are the same at any effort, so
  /// the checker asks for the certificates that the search has found.
  Finding refute(const std::vector<Formula>& atoms, const Box& box) {
    const std::optional<BasicSet> set = setOf(atoms, box);
    if (!set)
      return Finding::Unsatisfiable;
    if (const Finding found = refuteBySubdivision(*set, firstSubdivisionWork);
        found != Finding::Undecided)
      return found;
    const auto isCertifiedCorner = [&](const std::vector<Formula>& corner) {
      const std::optional<BasicSet> part = setOf(corner, box);
      return !part || isCertified(*part);
    };
    if (const auto corners = effort_->certifier ? atCorners(atoms, box) : std::nullopt;
        corners && std::ranges::all_of(*corners, isCertifiedCorner))
      return Finding::Unsatisfiable;
    // Sums of squares are fast up to degree 2, and subdivision the surer way beyond.
    const bool isQuadratic = set->toFormula().degree() <= 2;
    if (isQuadratic && isCertified(*set))
      return Finding::Unsatisfiable;
    const std::uint64_t work = std::uint64_t{effort_->linearWork} * subdivisionWorkPerUnit;
    const Finding found = effort_->thorough
                              ? refuteBySubdivision(*set, std::min(work, mostSubdivisionWork))
                              : Finding::Undecided;
    return found == Finding::Undecided && !isQuadratic && isCertified(*set) ? Finding::Unsatisfiable
                                                                            : found;
  }

private:
  bool isCertified(const BasicSet& set) {
    if (!effort_->certifier)
      return false;
    for (EmptinessCertificate& certificate : effort_->certifier(bad_->condition, set)) {
      if (provesEmpty(certificate, set)) {
        accepted_->push_back(std::move(certificate));
        return true;
      }
    }
    return false;
  }

  const BadStates* bad_;
  const Effort* effort_;
  std::vector<EmptinessCertificate>* accepted_;
};

/// The atoms of a case, those of the negated goal last, with definitions substituted.
std::vector<Formula> atomsOf(const BasicSet& set, const Formula& negatedGoal) {
  std::set<Formula> goal;
  negatedGoal.forEachAtom([&](const Atom& atom) { goal.insert(atom); });
  std::vector<Formula> atoms;
  std::vector<Formula> last;
  for (const Formula& atom : set.toFormula().conjuncts())
    (goal.contains(atom) ? last : atoms).push_back(atom);
  atoms.insert(atoms.end(), last.begin(), last.end());
  return eliminateDefinitions(std::move(atoms));
}

std::vector<Formula> withRemainders(std::vector<Formula> atoms) {
  while (const auto change = quotientByRemainder(atoms))
    for (Formula& atom : atoms)
      atom = atom.substitute(*change);
  return atoms;
}

} // namespace

Finding refuteOverReals(const BadStates& bad, const Effort& effort, smt::Solver& solver,
                        std::vector<EmptinessCertificate>& accepted) {
  const auto isReal = [](Var var) { return var.sort == Sort::Real; };
  const std::vector<Var> vars = bad.formula.variables();
  const auto isUnbounded = [&](Var var) {
    return isReal(var) && !rangeOf(Polynomial(var), bad.box).isBounded();
  };
  // With no certifier there is only subdivision.
  if (vars.empty() || (!effort.certifier && std::ranges::none_of(vars, isReal)) ||
      (!effort.thorough && std::ranges::any_of(vars, isUnbounded)))
    return Finding::Undecided;
  auto cases = disjunctiveNormalForm(fewValues(bad) && bad.formula, mostCases);
  if (!cases)
    return Finding::Undecided;
  Refutation refutation(bad, effort, accepted);
  for (BasicSet& exact : *cases) {
    Box box = std::exchange(exact.box, {});
    for (const Box* known : {&bad.box, &bad.roundingErrors})
      for (const auto& [var, range] : *known)
        box[var] = intersect(box[var], range);
    if (std::ranges::any_of(box, [](const auto& entry) { return entry.second.isEmpty(); }))
      continue;
    const std::vector<Formula> atoms = atomsOf(exact, bad.formula.conjuncts().back());
    if (cases->size() > 1 && isLinearlyEmpty(atoms, effort, solver))
      continue;
    if (effort.deadline.passed())
      return Finding::Undecided;
    const Finding finding =
        refutation.refute(withRemainders(withoutErrors(atoms, box, bad.roundingErrors)), box);
    // A real point says nothing about integers.
    if (finding != Finding::Unsatisfiable)
      return std::ranges::all_of(vars, isReal) ? finding : Finding::Undecided;
  }
  return Finding::Unsatisfiable;
}

} // namespace invgen::check
