#include "check/IntegerReasoning.h"

#include "algebra/Ideal.h"
#include "check/Products.h"
#include "logic/Elimination.h"

#include <algorithm>

namespace invgen::check {
namespace {

using Cube = std::vector<Formula>;

bool has(const Formula& formula, Relation relation) {
  return formula.isAtom() && formula.atom().relation == relation;
}

/// Whether the ideal, completed a little at a time, comes to hold one of the polynomials.
bool reaches(Ideal& ideal, const std::vector<Polynomial>& polynomials, int rounds) {
  constexpr std::size_t pairsPerRound = 8;
  const auto isMember = [&](const Polynomial& p) { return ideal.reduce(p).isZero(); };
  do {
    if (std::ranges::any_of(polynomials, isMember))
      return true;
  } while (!polynomials.empty() && rounds-- > 0 && ideal.complete(pairsPerRound));
  return false;
}

/// p != 0 is false if p is a multiple of m and smaller than m. `atoms` gains that reading.
void addModularReadings(Cube& atoms) {
  std::set<Rational> moduli;
  Bounds bounds;
  for (const Formula& atom : atoms) {
    if (has(atom, Relation::Divisible))
      moduli.insert(atom.atom().modulus);
    else if (atom.degree() == 1 && !bounds.assume(atom))
      return;
  }
  for (std::size_t i = 0, count = atoms.size(); i < count && !moduli.empty(); ++i) {
    if (!has(atoms[i], Relation::NonZero))
      continue;
    const Polynomial polynomial = atoms[i].atom().polynomial;
    if (const auto size = bounds.range(polynomial).magnitude())
      for (const Rational& modulus : moduli)
        if (*size < modulus)
          atoms.push_back(!divisible(polynomial, modulus));
  }
}

/// Whether the equations and congruences among the atoms contradict one of their negations.
bool contradictsByReduction(const Cube& atoms, int rounds) {
  // By modulus, where 0 stands for equality.
  std::map<Rational, std::vector<Polynomial>> denied{{0, {1}}};
  for (const Formula& atom : atoms) {
    if (atom.isFalse())
      return true;
    if (has(atom, Relation::NonZero) ||
        (has(atom, Relation::Indivisible) && atom.atom().polynomial.hasIntegerVariables()))
      denied[atom.atom().modulus].push_back(atom.atom().polynomial);
  }
  for (const auto& [modulus, polynomials] : denied) {
    std::vector<Polynomial> generators;
    for (const Formula& atom : atoms) {
      const bool vanishes =
          has(atom, Relation::Zero) || (has(atom, Relation::Divisible) && !modulus.isZero() &&
                                        (atom.atom().modulus / modulus).isInteger());
      if (vanishes && (modulus.isZero() || atom.atom().polynomial.hasIntegerVariables()))
        generators.push_back(atom.atom().polynomial);
    }
    Ideal ideal(generators, modulus);
    if (reaches(ideal, polynomials, polynomials == std::vector<Polynomial>{1} ? 0 : rounds))
      return true;
  }
  return false;
}

/// The search of an SMT solver, with algebra as its theory: Z3 picks a case that linear reasoning
/// allows, algebra refutes it, and that is learnt.
class CaseSearch {
public:
  CaseSearch(const Effort& effort, smt::Solver& solver)
      : effort_(&effort), solver_(&solver), rounds_(effort.thorough ? 12 : 3) {}

  Finding refute(const Formula& formula) {
    Cube plain = formula.conjuncts();
    std::erase_if(plain, [](const Formula& conjunct) { return conjunct.size() > 1; });
    if (contradictsAsEquations(plain))
      return Finding::Unsatisfiable;
    const Cube conjuncts = formula.conjuncts();
    const auto list = std::ranges::find_if(conjuncts, isLongValueList);
    return list == conjuncts.end() ? searchCases(formula) : refuteEachValue(conjuncts, *list);
  }

private:
  /// A known value makes products linear, and lets intervals decide most of the rest.
  Finding refuteEachValue(const Cube& conjuncts, const Formula& list) {
    for (const Formula& value : list.operands()) {
      Cube atValue = conjuncts;
      std::ranges::replace(atValue, list, value);
      Formula formula = Formula::all(eliminateDefinitions(std::move(atValue)));
      Bounds bounds;
      if (!bounds.assume(formula) || !bounds.assume(formula))
        continue;
      for (const auto& [var, range] : bounds.box())
        if (range.isPoint())
          formula = formula.substitute({{var, *range.low}});
      if (const Finding finding = searchCases(formula); finding != Finding::Unsatisfiable)
        return finding;
    }
    return Finding::Unsatisfiable;
  }

  Finding searchCases(const Formula& formula) {
    std::vector<Formula> learnt{formula};
    const std::size_t mostCases = effort_->thorough ? 400 : 100;
    while (learnt.size() <= mostCases) {
      Cube cube;
      solver_->push();
      solver_->add(Formula::all(learnt));
      const smt::Answer answer = solver_->check(budget());
      const bool genuine = answer == smt::Answer::Sat && formula.holdsAt(solver_->model());
      if (answer == smt::Answer::Sat)
        collectSatisfied(formula, cube);
      solver_->pop();
      if (answer == smt::Answer::Unsat || genuine)
        return genuine ? Finding::Satisfiable : Finding::Unsatisfiable;
      const auto culprits = answer == smt::Answer::Sat ? refuteCube(cube) : std::nullopt;
      if (!culprits)
        break;
      learnt.push_back(!Formula::all(*culprits));
    }
    return Finding::Undecided;
  }

  [[nodiscard]] smt::Budget budget() const { return {effort_->deadline, effort_->linearWork}; }

  /// Atoms that the model satisfies and that imply the formula.
  void collectSatisfied(const Formula& formula, Cube& cube) const {
    if (formula.isAtom())
      cube.push_back(formula);
    for (const Formula& operand : formula.operands()) {
      if (formula.kind() == Formula::Kind::And) {
        collectSatisfied(operand, cube);
      } else if (solver_->modelSatisfies(operand)) {
        collectSatisfied(operand, cube);
        return;
      }
    }
  }

  /// Drops the inequalities from `atoms`, and looks for a contradiction in what is left.
  bool contradictsAsEquations(Cube& atoms) const {
    const std::size_t given = atoms.size();
    addModularReadings(atoms);
    Cube equations = atoms;
    const auto isInequality = [](const Formula& atom) {
      return has(atom, Relation::NonNegative) || has(atom, Relation::Positive);
    };
    std::erase_if(equations, isInequality);
    const bool neededBounds = atoms.size() > given;
    atoms.resize(given);
    if (!contradictsByReduction(eliminateDefinitions(equations), rounds_))
      return false;
    if (!neededBounds)
      std::erase_if(atoms, isInequality);
    return true;
  }

  /// The linear inequalities that the cube's linear part forces to be equations.
  Cube impliedEquations(const Cube& cube) {
    Cube tight;
    solver_->push();
    for (const Formula& atom : cube) {
      if (atom.degree() > 1)
        continue;
      solver_->add(atom);
      if (has(atom, Relation::NonNegative))
        tight.push_back(equal(atom.atom().polynomial, 0));
    }
    smt::Answer answer = smt::Answer::Sat;
    while (answer == smt::Answer::Sat && !tight.empty()) {
      solver_->push();
      solver_->add(!Formula::all(tight));
      answer = solver_->check(budget());
      if (answer == smt::Answer::Sat)
        std::erase_if(tight, [&](const Formula& atom) { return !solver_->modelSatisfies(atom); });
      solver_->pop();
    }
    solver_->pop();
    return answer == smt::Answer::Unsat ? tight : Cube();
  }

  /// Consequences of the cube that cannot all hold, if it finds some.
  std::optional<Cube> refuteCube(Cube cube) {
    std::ranges::copy(impliedEquations(cube), std::back_inserter(cube));
    if (Cube culprits = cube; contradictsAsEquations(culprits))
      return culprits;
    const Cube reduced = eliminateDefinitions(cube);
    solver_->push();
    solver_->add(Formula::all(reduced) && productLemmas(reduced));
    const bool refuted = solver_->check(budget()) == smt::Answer::Unsat;
    solver_->pop();
    return refuted ? std::optional(cube) : std::nullopt;
  }

  const Effort* effort_;
  smt::Solver* solver_;
  int rounds_;
};

} // namespace

bool isLongValueList(const Formula& formula) {
  constexpr std::size_t mostShortCases = 8;
  const std::vector<Formula>& cases = formula.operands();
  const auto sumOf = [](const Formula& equation) {
    return equation.atom().polynomial - equation.atom().polynomial.constantTerm();
  };
  return formula.kind() == Formula::Kind::Or && cases.size() > mostShortCases &&
         std::ranges::all_of(cases, [&](const Formula& option) {
           return has(option, Relation::Zero) && sumOf(option) == sumOf(cases.front());
         });
}

Finding refuteByAlgebra(const Formula& premises, const Formula& negatedGoal, const Effort& effort,
                        smt::Solver& solver) {
  CaseSearch search(effort, solver);
  const bool isChoice = negatedGoal.kind() == Formula::Kind::Or;
  for (const Formula& option : isChoice ? negatedGoal.operands() : std::vector{negatedGoal})
    if (const Finding finding = search.refute(premises && option);
        finding != Finding::Unsatisfiable)
      return finding;
  return Finding::Unsatisfiable;
}

} // namespace invgen::check
