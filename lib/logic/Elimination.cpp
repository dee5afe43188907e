#include "logic/Elimination.h"

#include <algorithm>
#include <set>

namespace invgen {
namespace {

/// A nonlinear solution is substituted only while degrees stay below this.
constexpr unsigned highestDegree = 14;

/// The latest unknown that the equation defines, so that locals go before the state does.
std::optional<Substitution> solve(const Polynomial& equation) {
  for (const auto& [coefficient, monomial] : equation.terms()) {
    if (monomial.degree() != 1)
      continue;
    const Var var = monomial.powers().front().var;
    const Polynomial solution = var - equation * (1 / coefficient);
    const bool keepsSort = var.sort == Sort::Real ||
                           (solution.hasIntegerVariables() && solution.content().isInteger());
    if (keepsSort && solution.degreeIn(var) == 0)
      return Substitution{{var, solution}};
  }
  return std::nullopt;
}

bool staysSmall(const std::vector<Formula>& conjuncts, const Substitution& solution) {
  const Var var = solution.begin()->first;
  const unsigned degree = solution.begin()->second.degree();
  bool small = true;
  for (const Formula& conjunct : conjuncts)
    conjunct.forEachAtom([&](const Atom& atom) {
      for (const Term& term : atom.polynomial.terms())
        small = small && (degree <= 1 || term.monomial.degreeIn(var) == 0 ||
                          term.monomial.degree() + term.monomial.degreeIn(var) * (degree - 1) <=
                              highestDegree);
    });
  return small;
}

/// Linear equations go first, since they raise no degree.
std::optional<Substitution> nextDefinition(const std::vector<Formula>& conjuncts) {
  for (const bool linear : {true, false})
    for (const Formula& conjunct : conjuncts)
      if (conjunct.isAtom() && conjunct.atom().relation == Relation::Zero &&
          (conjunct.degree() == 1) == linear)
        if (auto solution = solve(conjunct.atom().polynomial);
            solution && staysSmall(conjuncts, *solution))
          return solution;
  return std::nullopt;
}

} // namespace

std::vector<Formula> eliminateDefinitions(std::vector<Formula> conjuncts) {
  while (const auto solution = nextDefinition(conjuncts)) {
    const Var var = solution->begin()->first;
    for (Formula& conjunct : conjuncts)
      if (!conjunct.isAtom() || conjunct.atom().polynomial.degreeIn(var) > 0)
        conjunct = conjunct.substitute(*solution);
    conjuncts = Formula::all(std::move(conjuncts)).conjuncts();
  }
  return conjuncts;
}

std::vector<Formula> connectedTo(const Formula& seed, const std::vector<Formula>& conjuncts) {
  const std::vector<Var> seedVars = seed.variables();
  std::set<Var> reached(seedVars.begin(), seedVars.end());
  std::vector<std::vector<Var>> vars;
  vars.reserve(conjuncts.size());
  for (const Formula& conjunct : conjuncts)
    vars.push_back(conjunct.variables());
  std::vector<bool> taken(conjuncts.size());
  for (bool grew = true; grew;) {
    grew = false;
    for (std::size_t i = 0; i < conjuncts.size(); ++i) {
      if (taken[i] || std::ranges::none_of(vars[i], [&](Var var) { return reached.contains(var); }))
        continue;
      reached.insert(vars[i].begin(), vars[i].end());
      taken[i] = grew = true;
    }
  }
  std::vector<Formula> result;
  for (std::size_t i = 0; i < conjuncts.size(); ++i)
    if (taken[i])
      result.push_back(conjuncts[i]);
  return result;
}

} // namespace invgen
