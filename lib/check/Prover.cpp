#include "check/Prover.h"

#include "check/Grounding.h"
#include "check/IntegerReasoning.h"
#include "check/ProductLemmas.h"
#include "check/RealReasoning.h"
#include "check/Sparse.h"
#include "logic/Elimination.h"

#include <algorithm>
#include <utility>

namespace invgen::check {
namespace {

/// Whether a formula looks like an ellipsoid, such as that of a fixed-point filter. Its integers
/// are best taken as reals.
bool isEllipsoid(const Formula& formula) {
  if (!formula.isAtom() || formula.degree() != 2 ||
      formula.atom().relation != Relation::NonNegative)
    return false;
  const std::vector<Var> vars = formula.variables();
  return vars.size() > 1 && std::ranges::all_of(vars, [&](Var var) {
           return formula.atom().polynomial.coefficient(Monomial(var, 2)).sign() < 0;
         });
}

/// Linear reasoning gains nothing from a long polynomial inequality over the reals.
bool isForRealReasoning(const Formula& formula) {
  constexpr std::size_t mostTerms = 4;
  bool found = false;
  formula.forEachAtom([&](const Atom& atom) {
    found =
        found || (atom.polynomial.degree() > 1 && atom.polynomial.terms().size() > mostTerms &&
                  !atom.polynomial.hasIntegerVariables() &&
                  (atom.relation == Relation::NonNegative || atom.relation == Relation::Positive));
  });
  return found || isEllipsoid(formula);
}

bool skipsLinearReasoning(const Formula& formula) {
  return isForRealReasoning(formula) || isLongValueList(formula);
}

bool suitsIntegerReasoning(const Formula& goal) {
  bool suits = false;
  goal.forEachAtom([&](const Atom& atom) {
    suits = suits || atom.polynomial.hasIntegerVariables() || atom.relation == Relation::Zero;
  });
  return suits || goal.isFalse();
}

bool hasInequality(const Formula& goal) {
  bool found = false;
  goal.forEachAtom([&](const Atom& atom) {
    found = found || atom.relation == Relation::NonNegative || atom.relation == Relation::Positive;
  });
  return found || goal.isFalse();
}

/// The same formula with integers taken as reals, less the atoms that this makes meaningless or
/// that only bound a machine type. Z3 has a complete procedure for it.
Formula overTheReals(const Formula& formula) {
  constexpr std::size_t typeBoundBits = 31;
  Substitution reals;
  for (const Var var : formula.variables())
    reals[var] = Var{var.index, Sort::Real};
  return formula.mapAtoms([&](const Atom& atom) -> Formula {
    const bool boundsType = atom.polynomial.hasIntegerVariables() &&
                            atom.polynomial.constantTerm().bitSize() >= typeBoundBits;
    if (boundsType || !atom.modulus.isZero())
      return {};
    return Atom{atom.polynomial.substitute(reals), atom.relation};
  });
}

/// Neither reading is always the easier one, so they take turns, with more work each time.
bool refutedByZ3(const Formula& formula, const Effort& effort) {
  constexpr unsigned firstWork = 100'000;
  std::vector<Formula> readings{overTheReals(formula), formula};
  if (readings.front() == formula)
    readings.pop_back();
  for (unsigned work = firstWork; work <= effort.nonlinearWork && !readings.empty(); work *= 4) {
    for (auto reading = readings.begin(); reading != readings.end();) {
      // Some of Z3's nonlinear procedures count too little of their work.
      const Deadline deadline = effort.deadline.atMost(0.4 * work / firstWork);
      const smt::Answer answer = smt::solve(*reading, {deadline, work}).answer;
      if (answer == smt::Answer::Unsat || (answer == smt::Answer::Sat && *reading == formula))
        return answer == smt::Answer::Unsat;
      reading = answer == smt::Answer::Sat ? readings.erase(reading) : reading + 1;
    }
  }
  return false;
}

/// Replaces the atoms that hold because of a filter's peak gain.
void simplifyByGain(const PeakGain& gain, const Path& path, std::vector<Formula>& goals) {
  // Both bounds of a value share its peak.
  const auto signOf = [](const Polynomial& value) {
    return value.terms().front().coefficient.sign();
  };
  const auto keyOf = [&](const Polynomial& value) {
    return (value - value.constantTerm()) * signOf(value);
  };
  std::set<Polynomial> keys;
  for (const Formula& goal : goals)
    goal.forEachAtom([&](const Atom& atom) { keys.insert(keyOf(atom.polynomial)); });
  if (keys.empty())
    return;
  const std::vector<Polynomial> values(keys.begin(), keys.end());
  const std::vector<Interval> ranges = gain.rangesOf(path, values);
  for (Formula& goal : goals)
    goal = goal.mapAtoms([&](const Atom& atom) {
      const Interval range =
          ranges[std::ranges::lower_bound(values, keyOf(atom.polynomial)) - values.begin()] *
              Interval::point(signOf(atom.polynomial)) +
          Interval::point(atom.polynomial.constantTerm());
      const bool holds =
          range.low > Rational() && atom.relation != Relation::Zero && atom.modulus.isZero();
      return holds ? Formula() : Formula(atom);
    });
}

/// Whether bounds decide a goal once a multiple of one of the path's equations is taken from it.
/// So it is with the length of a vector that has been divided by its length.
bool holdsByDivision(const Path& path, const Box& roundingErrors, const Formula& goal) {
  const auto withoutErrors = [&](const Polynomial& polynomial) {
    std::vector<Term> terms = polynomial.terms();
    std::erase_if(terms, [&](const Term& term) {
      return std::ranges::any_of(term.monomial.powers(), [&](const Power& power) {
        return roundingErrors.contains(power.var);
      });
    });
    return Polynomial::sum(std::move(terms));
  };
  return goal.degree() > 2 && std::ranges::any_of(path.constraints, [&](const Formula& equation) {
           if (!equation.isAtom() || equation.atom().relation != Relation::Zero ||
               equation.degree() < 3 || equation.atom().polynomial.hasIntegerVariables())
             return false;
           const Polynomial& zero = equation.atom().polynomial;
           const std::array divisor{withoutErrors(zero)};
           const auto reduced = [&](Atom atom) {
             if (!divisor[0].isZero() && atom.modulus.isZero())
               atom.polynomial -=
                   zero * divide(withoutErrors(atom.polynomial), divisor).quotients[0];
             return Formula(atom);
           };
           return path.bounds.simplify(goal.mapAtoms(reduced)).isTrue();
         });
}

} // namespace

Prover::Prover(Effort effort) : effort_(std::move(effort)) {}

smt::Solver& Prover::solver() {
  if (!solver_)
    solver_.emplace(smt::Solver::Arithmetic::Linearised);
  return *solver_;
}

void Prover::assume(std::vector<Formula> lemmas) {
  quantified_.clear();
  if (!isGround_)
    std::ranges::remove_copy_if(lemmas, std::back_inserter(quantified_), terms::isPlain);
  lemmas_ = isGround_ ? std::move(lemmas) : terms::plainAmong(std::move(lemmas));
  assumptions_ = lemmas_;
  if (!isGround_)
    std::erase_if(assumptions_, skipsLinearReasoning);
  used_.clear();
}

std::vector<bool> Prover::prove(const Path& path, const Box& roundingErrors,
                                const std::vector<Goal>& goals, bool allOrNothing) {
  constexpr std::size_t fewReads = 16;
  const auto isPlain = [](const Goal& goal) { return terms::isPlain(goal.formula); };
  const std::size_t reads = path.definitions ? path.definitions->formulas.size() : 0;
  const bool needsTerms =
      path.definitions && (!quantified_.empty() || path.definitions->hasBinders ||
                           !std::ranges::all_of(goals, isPlain));
  std::vector<bool> proved(goals.size());
  if (!needsTerms) {
    proved = provePlainly(path, roundingErrors, goals, allOrNothing);
    if (effort_.thorough && reads > 1 && reads <= fewReads)
      proveByInstances(path, roundingErrors, goals, 0, proved);
    return proved;
  }
  proveByInstances(path, roundingErrors, goals, 0, proved);
  if (!effort_.thorough && effort_.gains.empty())
    return proved;
  for (std::size_t i = 0; i < goals.size(); ++i)
    if (!proved[i] && isPlain(goals[i]))
      proved[i] = provePlainly(path, roundingErrors, {goals[i]}, false).front();
  if (effort_.thorough)
    proveByInstances(path, roundingErrors, goals, 1, proved);
  return proved;
}

void Prover::proveByInstances(const Path& path, const Box& roundingErrors,
                              const std::vector<Goal>& goals, unsigned rounds,
                              std::vector<bool>& proved) {
  std::vector<Formula> lemmas = assumptions_;
  lemmas.insert(lemmas.end(), quantified_.begin(), quantified_.end());
  std::vector<std::size_t> asked;
  std::vector<Formula> formulas;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    const Formula& goal = goals[i].formula;
    if (!proved[i] && std::ranges::find(lemmas, goal) != lemmas.end()) {
      used_.insert(goal);
      proved[i] = true;
    } else if (!proved[i] && !(proved[i] = path.bounds.simplify(goal).isTrue())) {
      asked.push_back(i);
      formulas.push_back(goal);
    }
  }
  if (asked.empty() || effort_.deadline.passed())
    return;
  const GroundProblem problem = ground(lemmas, path, formulas, rounds);
  Path whole = path;
  whole.constraints.insert(whole.constraints.end(), problem.axioms.begin(), problem.axioms.end());
  Prover inner({.linearWork = effort_.linearWork,
                .thorough = effort_.thorough,
                .deadline = effort_.deadline});
  inner.isGround_ = true;
  inner.assume(problem.lemmas);
  std::vector<Goal> instances;
  for (const Formula& goal : problem.goals)
    instances.push_back({goal});
  const std::vector<bool> found = inner.provePlainly(whole, roundingErrors, instances, false);
  for (std::size_t i = 0; i < asked.size(); ++i)
    proved[asked[i]] = found[i];
  for (std::size_t i = 0; i < lemmas.size(); ++i)
    if (inner.used_.contains(problem.lemmas[i]))
      used_.insert(lemmas[i]);
}

std::vector<bool> Prover::provePlainly(const Path& path, const Box& roundingErrors,
                                       const std::vector<Goal>& goals, bool allOrNothing) {
  std::vector<Formula> simplified;
  for (const Goal& goal : goals)
    simplified.push_back(path.bounds.simplify(goal.formula));
  for (const auto& gain : effort_.gains)
    if (gain->startsAt(path.source))
      simplifyByGain(*gain, path, simplified);
  std::vector<Status> status;
  for (const Goal& goal : goals) {
    const Formula& rest = simplified[status.size()];
    if (rest.isTrue()) {
      status.push_back(Status::Valid);
    } else if (std::ranges::find(lemmas_, goal.formula) != lemmas_.end()) {
      used_.insert(goal.formula);
      status.push_back(Status::Valid);
    } else {
      status.push_back(!isGround_ && skipsLinearReasoning(rest) ? Status::Nonlinear : Status::Open);
    }
  }
  proveLinearly(path, simplified, status, allOrNothing);
  bool givenUp = allOrNothing && std::ranges::count(status, Status::Invalid) > 0;
  std::vector<bool> proved;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    proved.push_back(status[i] == Status::Valid ||
                     (status[i] == Status::Nonlinear && !givenUp && !isGround_ &&
                      proveNonlinearly(path, roundingErrors, {simplified[i], goals[i].condition})));
    givenUp = givenUp || (allOrNothing && !proved.back() && status[i] == Status::Nonlinear);
  }
  return proved;
}

bool Prover::isInfeasible(const Path& path) {
  std::vector<Status> status{Status::Open};
  proveLinearly(path, {Formula::constant(false)}, status, true);
  return status.front() == Status::Valid;
}

/// Asks for a state that breaks any open goal, until there is none: each answer settles some goals.
void Prover::proveLinearly(const Path& path, const std::vector<Formula>& goals,
                           std::vector<Status>& status, bool allOrNothing) {
  const auto count = [&](Status wanted) { return std::ranges::count(status, wanted); };
  if (count(Status::Open) == 0)
    return;
  for (const Formula& lemma : assumptions_)
    solver().prepare(lemma);
  solver().push();
  for (const Formula& constraint : sparsePart(path.constraints))
    solver().add(constraint);
  // When all the goals at once are too much for Z3, it gets them one by one.
  bool oneByOne = false;
  const ProductLemmas products(
      isGround_ ? std::vector{Formula::all(assumptions_), path.guard(), Formula::all(goals)}
                : std::vector<Formula>());
  const unsigned mostRefinements = effort_.thorough ? 60 : 16;
  unsigned refinements = 0;
  while (count(Status::Open) > 0 && !(allOrNothing && count(Status::Invalid) > 0)) {
    std::vector<std::size_t> asked;
    std::vector<Formula> broken;
    for (std::size_t i = 0; i < goals.size() && !(oneByOne && !asked.empty()); ++i) {
      if (status[i] == Status::Open) {
        asked.push_back(i);
        broken.push_back(!goals[i]);
      }
    }
    solver().push();
    solver().add(Formula::any(std::move(broken)));
    const smt::Answer answer = solver().check({effort_.deadline, effort_.linearWork}, assumptions_);
    const std::vector<Formula> missing =
        answer == smt::Answer::Sat && refinements++ < mostRefinements ? products.brokenBy(solver())
                                                                      : std::vector<Formula>();
    if (!missing.empty()) {
      solver().pop();
      solver().add(Formula::all(missing));
      continue;
    }
    refinements = 0;
    const auto open = count(Status::Open);
    if (answer == smt::Answer::Unsat) {
      for (const std::size_t index : solver().core())
        used_.insert(assumptions_[index]);
      for (const std::size_t index : asked)
        status[index] = Status::Valid;
    } else if (answer == smt::Answer::Sat) {
      dropFalsified(path, goals, status);
    }
    if (count(Status::Open) == open && std::exchange(oneByOne, true))
      status[asked.front()] = Status::Nonlinear;
    solver().pop();
  }
  solver().pop();
}

/// A model breaks a goal for good only if its products are the true ones.
void Prover::dropFalsified(const Path& path, const std::vector<Formula>& goals,
                           std::vector<Status>& status) {
  const auto isLinear = [](const Formula& formula) { return formula.degree() <= 1; };
  const bool linear = std::ranges::all_of(lemmas_, isLinear) &&
                      std::ranges::all_of(path.constraints, isLinear) &&
                      sparsePart(path.constraints).size() == path.constraints.size();
  std::optional<Point> point;
  bool genuine = false;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    if (status[i] != Status::Open || solver().modelSatisfies(goals[i]))
      continue;
    status[i] = Status::Invalid;
    if (isGround_ || (isLinear(goals[i]) && (linear || !effort_.thorough)))
      continue;
    if (!point) {
      point = solver().model();
      const auto holds = [&](const Formula& formula) { return formula.holdsAt(*point); };
      genuine = std::ranges::all_of(lemmas_, holds) && std::ranges::all_of(path.constraints, holds);
    }
    if (!genuine || goals[i].holdsAt(*point))
      status[i] = Status::Nonlinear;
  }
}

bool Prover::proveNonlinearly(const Path& path, const Box& roundingErrors, const Goal& goal) {
  if (effort_.deadline.passed())
    return false;
  if (holdsByDivision(path, roundingErrors, goal.formula)) {
    used_.insert(lemmas_.begin(), lemmas_.end());
    return true;
  }
  std::vector<Formula> premises = lemmas_;
  premises.insert(premises.end(), path.constraints.begin(), path.constraints.end());
  premises = Formula::all(std::move(premises)).conjuncts();
  const std::vector<Formula> connected =
      goal.formula.isFalse() ? premises : connectedTo(goal.formula, premises);
  const Formula counterexample = Formula::all(connected) && !goal.formula;
  const bool integral = suitsIntegerReasoning(goal.formula);
  const bool realsFirst = !integral || std::ranges::any_of(connected, isEllipsoid);

  Finding finding = Finding::Undecided;
  for (const bool overReals : {realsFirst, !realsFirst}) {
    if (finding == Finding::Undecided && !overReals && integral)
      finding = refuteByAlgebra(Formula::all(premises), !goal.formula, effort_, solver());
    if (finding == Finding::Undecided && overReals && hasInequality(goal.formula))
      finding = refuteOverReals({counterexample, path.bounds.box(), roundingErrors, goal.condition},
                                effort_, solver(), certificates_[goal.condition]);
  }
  if (finding == Finding::Undecided && refutedByZ3(counterexample, effort_))
    finding = Finding::Unsatisfiable;
  if (finding == Finding::Unsatisfiable)
    used_.insert(lemmas_.begin(), lemmas_.end());
  return finding == Finding::Unsatisfiable;
}

} // namespace invgen::check
