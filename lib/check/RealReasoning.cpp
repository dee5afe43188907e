#include "check/RealReasoning.h"

#include "logic/Elimination.h"

#include <algorithm>
#include <utility>

namespace invgen::check {
namespace {

constexpr std::size_t mostCases = 256;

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

/// A set with no rounding error among its unknowns, which is empty only if the atoms are
/// unsatisfiable. Nothing if they plainly are.
std::optional<BasicSet> relax(const std::vector<Formula>& atoms, const Box& box,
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
  for (const Var var : Formula::all(relaxed).variables())
    if (const auto range = box.find(var); range != box.end())
      relaxed.push_back(within(var, range->second));
  auto sets = disjunctiveNormalForm(Formula::all(std::move(relaxed)), 1).value();
  if (sets.empty())
    return std::nullopt;
  BasicSet& set = sets.front();
  std::erase_if(set.nonnegative,
                [&](const Polynomial& p) { return rangeOf(p, set.box).isNonnegative(); });
  return std::move(set);
}

bool isLinearlyEmpty(const std::vector<Formula>& atoms, const Effort& effort, smt::Solver& solver) {
  solver.push();
  for (const Formula& atom : atoms)
    if (atom.degree() <= 1)
      solver.add(atom);
  const bool empty = solver.check({effort.deadline, effort.linearWork}) == smt::Answer::Unsat;
  solver.pop();
  return empty;
}

} // namespace

Finding refuteOverReals(const BadStates& bad, const Effort& effort, smt::Solver& solver,
                        std::vector<EmptinessCertificate>& accepted) {
  auto cases = effort.certifier ? disjunctiveNormalForm(bad.formula, mostCases) : std::nullopt;
  if (!cases)
    return Finding::Undecided;
  for (BasicSet& exact : *cases) {
    Box box = std::exchange(exact.box, {});
    for (const Box* known : {&bad.box, &bad.roundingErrors})
      for (const auto& [var, range] : *known)
        box[var] = intersect(box[var], range);
    if (std::ranges::any_of(box, [](const auto& entry) { return entry.second.isEmpty(); }))
      continue;
    const std::vector<Formula> atoms = eliminateDefinitions(exact.toFormula().conjuncts());
    const auto set = relax(atoms, box, bad.roundingErrors);
    if (!set || (cases->size() > 1 && isLinearlyEmpty(atoms, effort, solver)))
      continue;
    std::vector<EmptinessCertificate> offered = effort.certifier(bad.condition, *set);
    const auto valid = std::ranges::find_if(offered, [&](const EmptinessCertificate& certificate) {
      return provesEmpty(certificate, *set);
    });
    if (valid == offered.end())
      return Finding::Undecided;
    accepted.push_back(std::move(*valid));
  }
  return Finding::Unsatisfiable;
}

} // namespace invgen::check
