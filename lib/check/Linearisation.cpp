#include "check/Linearisation.h"

#include "check/Sparse.h"
#include "smt/Solver.h"

#include <algorithm>
#include <cmath>

namespace invgen::check {
namespace {

/// Remainders are numbered from here, beyond all other unknowns.
constexpr std::uint32_t firstRemainder = 1U << 30U;

bool hasRemainder(const Term& term) {
  return term.monomial.degree() > 0 && term.monomial.powers().back().var.index >= firstRemainder;
}

/// What is said of a float that may overflow is slow for Z3, and defines nothing.
bool isOfUnboundedFloat(const Formula& formula) {
  bool found = false;
  formula.forEachAtom([&](const Atom& atom) {
    found = found || atom.polynomial.constantTerm().abs() >= Rational::powerOfTwo(127);
  });
  return found;
}

/// With its integers taken as reals, which Z3 decides much faster.
Formula relaxed(const Formula& formula) {
  Substitution reals;
  for (const Var var : formula.variables())
    reals[var] = Var{var.index, Sort::Real};
  return formula.mapAtoms([&](const Atom& atom) -> Formula {
    if (!atom.modulus.isZero())
      return {};
    const Polynomial value = atom.polynomial.substitute(reals);
    if (atom.relation == Relation::NonZero && atom.polynomial.hasIntegerVariables())
      return atLeast(value, atom.polynomial.content()) || atMost(value, -atom.polynomial.content());
    return Atom{value, atom.relation};
  });
}

/// Drops the cases that no run along a path takes.
class CasePruner {
public:
  CasePruner(const Path& path, const std::vector<Formula>& lemmas, const Deadline& deadline)
      : path_(&path), lemmas_(&lemmas), deadline_(deadline) {}

  Formula pruned(const Formula& formula) {
    if (formula.isAtom())
      return formula;
    const bool isChoice = formula.kind() == Formula::Kind::Or;
    std::vector<Formula> parts;
    for (const Formula& operand : formula.operands())
      if (!isChoice || !isRuledOut(operand))
        parts.push_back(pruned(operand));
    return isChoice ? Formula::any(std::move(parts)) : Formula::all(std::move(parts));
  }

  bool isRuledOut(const Formula& formula) {
    constexpr unsigned mostQueries = 200;
    constexpr unsigned work = 300'000;
    const Formula question = relaxed(formula);
    if (std::ranges::any_of(models_, [&](const Point& point) { return question.holdsAt(point); }) ||
        ++queries_ > mostQueries)
      return false;
    if (!solver_) {
      solver_.emplace(smt::Solver::Arithmetic::Linearised);
      for (const Formula& premise :
           sparsePart((Formula::all(*lemmas_) && path_->guard()).conjuncts()))
        if (!isOfUnboundedFloat(premise))
          solver_->add(relaxed(premise));
    }
    solver_->push();
    solver_->add(question);
    const smt::Answer answer = solver_->check({deadline_, work});
    if (answer == smt::Answer::Sat)
      models_.push_back(solver_->model());
    solver_->pop();
    return answer == smt::Answer::Unsat;
  }

private:
  const Path* path_;
  const std::vector<Formula>* lemmas_;
  Deadline deadline_;
  std::optional<smt::Solver> solver_;
  /// They answer most later questions.
  std::vector<Point> models_;
  unsigned queries_ = 0;
};

std::optional<Rational> radiusOf(const Interval& range) {
  return range.isBounded() ? std::optional((*range.high - *range.low) / 2) : std::nullopt;
}

AffineForm formOf(const Polynomial& value, const std::vector<Var>& state, const Box& box) {
  constexpr double largest = 1e100;
  AffineForm form{std::vector<double>(state.size())};
  const auto rounded = [&](const Rational& number) {
    form.isBounded &= std::abs(number.toDouble()) < largest;
    return form.isBounded ? number.toDouble() : 0;
  };
  Rational centre;
  for (const Term& term : value.terms()) {
    const auto place = term.monomial.degree() == 1
                           ? std::ranges::find(state, term.monomial.powers()[0].var)
                           : state.end();
    if (place != state.end()) {
      // Underflow would lose more than its share of rounding.
      form.isBounded &= std::isnormal(form.row[place - state.begin()] = rounded(term.coefficient));
    } else if (const Interval range = rangeOf({1, term.monomial}, box); range.isBounded()) {
      centre += term.coefficient * (*range.low + *range.high) / 2;
      if (!range.isPoint())
        form.weights[term.monomial] = rounded(term.coefficient * *radiusOf(range));
    } else {
      form.isBounded = false;
    }
  }
  form.centre = rounded(centre);
  return form;
}

} // namespace

Linearisation::Linearisation(const Path& path, const std::vector<Formula>& lemmas,
                             const Deadline& deadline) {
  constexpr int mostLaps = 64;
  CasePruner pruner(path, lemmas, deadline);
  std::vector<Formula> constraints;
  for (const Formula& constraint : path.constraints)
    if (!isOfUnboundedFloat(constraint))
      constraints.push_back(pruner.pruned(constraint));
  // How often a narrowing conversion wraps around.
  for (const auto& [var, range] : path.bounds.box())
    if (var.sort == Sort::Integer && Interval::around(mostLaps).contains(range) &&
        range.low < Rational() && range.high > Rational() && pruner.isRuledOut(!equal(var, 0)))
      constraints.push_back(equal(var, 0));
  Bounds bounds = path.bounds;
  if (!bounds.assume(Formula::all(constraints)))
    bounds = path.bounds;
  box_ = bounds.box();
  for (const Formula& constraint : constraints)
    learn(constraint, bounds);
}

void Linearisation::learn(const Formula& formula, const Bounds& bounds) {
  constexpr std::size_t mostAtoms = 2000;
  formula.forEachAtom(
      [&](const Atom& atom) { define(atom.polynomial, bounds.range(atom.polynomial), bounds); });
  for (const Formula& conjunct : formula.conjuncts())
    if (!conjunct.isAtom() && conjunct.size() <= mostAtoms)
      learnByCases(conjunct, bounds);
}

/// An unknown that each case defines is near what those definitions share. So it is with a product
/// that is rounded away from zero.
void Linearisation::learnByCases(const Formula& choice, const Bounds& bounds) {
  std::vector<Linearisation> cases;
  for (const Formula& operand : choice.operands())
    if (Bounds own = bounds; own.assume(operand)) {
      Linearisation& one = cases.emplace_back(*this);
      for (const auto& [var, range] : own.box())
        one.box_[var] = range;
      one.learn(operand, own);
    }
  for (const Var var : choice.variables()) {
    if (cases.empty() || definitions_.contains(var) ||
        !std::ranges::all_of(cases,
                             [&](const auto& one) { return one.definitions_.contains(var); }))
      continue;
    std::vector<Polynomial> values;
    for (const Linearisation& one : cases) {
      std::vector<Polynomial> value{var};
      one.reduce(value, {}, {});
      values.push_back(value.front());
    }
    std::vector<Term> terms = values.front().terms();
    // A remainder may mean something else in each case.
    std::erase_if(terms, [&](const Term& term) {
      return term.monomial.degree() == 0 || hasRemainder(term) ||
             std::ranges::any_of(values, [&](const Polynomial& value) {
               return value.coefficient(term.monomial) != term.coefficient;
             });
    });
    const Polynomial shared = Polynomial::sum(std::move(terms));
    Interval gap = rangeOf(values.front() - shared, cases.front().box_);
    for (std::size_t i = 1; i < cases.size(); ++i)
      gap = hull(gap, rangeOf(values[i] - shared, cases[i].box_));
    define(var - shared, gap, bounds);
  }
}

void Linearisation::define(const Polynomial& polynomial, const Interval& range,
                           const Bounds& bounds) {
  const std::vector<Var> vars = polynomial.variables();
  if (vars.size() < 2 || !range.isBounded())
    return;
  const Var var = vars.back();
  const Interval slope = bounds.range(polynomial.derivative(var)).abs();
  const Var remainder{firstRemainder + var.index, Sort::Real};
  const auto own = radiusOf(definitions_.contains(var) ? box_.at(remainder) : bounds.range(var));
  if (slope.contains(0) || (own && *radiusOf(range) * 2 >= *own * *slope.low))
    return;
  const Rational scale = 1 / *slope.low;
  box_[remainder] = range * Interval::point(scale);
  definitions_[var] = polynomial * scale - remainder;
}

void Linearisation::reduce(std::vector<Polynomial>& values, const std::vector<Var>& state,
                           const Substitution& centred) const {
  for (const auto& [var, definition] : definitions_) {
    const Monomial defined(var);
    const auto needsIt = [&](const Polynomial& p) { return !p.coefficient(defined).isZero(); };
    if (std::ranges::count(state, var) > 0 || std::ranges::none_of(values, needsIt))
      continue;
    if (const Polynomial zero = definition.substitute(centred); needsIt(zero))
      for (Polynomial& value : values)
        value -= zero * (value.coefficient(defined) / zero.coefficient(defined));
  }
}

std::vector<AffineForm> Linearisation::formsOf(const std::vector<Polynomial>& values,
                                               const std::vector<Var>& state,
                                               const Box& cell) const {
  Box box = box_;
  for (const auto& [var, range] : cell)
    if (const Interval both = intersect(box[var], range); !both.isEmpty())
      box[var] = both;
  // A factor becomes the middle of its range plus a deviation, which keeps the factor's number.
  Substitution centred;
  const auto centre = [&](const Polynomial& polynomial) {
    for (const Term& term : polynomial.terms())
      for (const auto& [var, exponent] : term.monomial.powers())
        if (term.monomial.degree() > 1 && !centred.contains(var) && box[var].isBounded() &&
            std::ranges::count(state, var) == 0) {
          centred[var] = Polynomial(var) + (*box[var].low + *box[var].high) / 2;
          box[var] = Interval::around(*radiusOf(box[var]));
        }
  };
  std::ranges::for_each(values, centre);
  for (const auto& [var, definition] : definitions_)
    centre(definition);

  std::vector<Polynomial> reduced;
  for (const Polynomial& value : values)
    reduced.push_back(value.substitute(centred));
  reduce(reduced, state, centred);
  std::vector<AffineForm> forms;
  for (const Polynomial& value : reduced)
    forms.push_back(formOf(value, state, box));
  return forms;
}

} // namespace invgen::check
