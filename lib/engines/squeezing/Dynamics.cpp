#include "engines/squeezing/Dynamics.h"

#include "logic/Elimination.h"
#include "program/Executor.h"

#include <algorithm>

namespace invgen::engines {
namespace {

constexpr std::size_t maxCases = 48;
constexpr unsigned maxDegree = 16;

/// Whether the atom only says that a value fits a wide type.
bool isTypeLimit(const Atom& atom) {
  const Rational constant = atom.polynomial.constantTerm();
  const auto dwarfs = [&](const Term& term) {
    return term.monomial.degree() == 0 || term.coefficient.abs() * (1 << 26) < constant;
  };
  return !atom.polynomial.isConstant() &&
         (atom.relation == Relation::NonNegative || atom.relation == Relation::Positive) &&
         std::ranges::all_of(atom.polynomial.terms(), dwarfs);
}

/// With no rounding errors, and floating constants as the short decimals that they were in the
/// source.
Polynomial idealise(const Polynomial& polynomial, const Substitution& errors) {
  std::vector<Term> terms = polynomial.substitute(errors).terms();
  for (Term& term : terms)
    if (const Rational below = term.coefficient.denominator();
        below > 4096 && below == Rational::powerOfTwo(below.floorLog2()))
      term.coefficient = term.coefficient.toDigits(7);
  return Polynomial::sum(std::move(terms));
}

Formula idealise(const Formula& formula, const Substitution& errors) {
  return formula.mapAtoms([&](Atom atom) {
    atom.polynomial = idealise(atom.polynomial, errors);
    if (isTypeLimit(atom))
      return Formula::constant(true);
    return isTypeLimit({-atom.polynomial, atom.relation}) ? Formula::constant(false) : atom;
  });
}

/// Rules out NaN and overflow, by bounds so wide that they count as the limits of a type.
std::vector<Formula> withTameFloats(std::vector<Formula> lemmas, const CutGraph& graph, CutId cut) {
  for (const Var var : graph.cuts()[cut].state)
    if (graph.program().variables[var.index].type.isFloat())
      lemmas.push_back(within(var, Interval::around(Rational::powerOfTwo(31))));
  return lemmas;
}

/// A local that a linear equation defines, with its value.
std::optional<Substitution> definitionIn(const Formula& conjunct, const LocalSupply& locals) {
  if (!conjunct.isAtom() || conjunct.atom().relation != Relation::Zero || conjunct.degree() > 1)
    return std::nullopt;
  const Polynomial& equation = conjunct.atom().polynomial;
  for (const Var var : equation.variables()) {
    const Rational slope = equation.coefficient(Monomial(var));
    if (locals.isLocal(var) &&
        (var.sort == Sort::Real || (equation.hasIntegerVariables() && slope.abs() == 1)))
      return Substitution{{var, var - equation * (1 / slope)}};
  }
  return std::nullopt;
}

} // namespace

States unite(States states, const States& more) {
  for (CutId cut = 0; cut < states.size(); ++cut)
    for (const BasicSet& set : more[cut])
      if (std::ranges::none_of(states[cut],
                               [&](auto& s) { return formulaOf(s) == formulaOf(set); }))
        states[cut].push_back(set);
  return states;
}

Dynamics::Dynamics(const CutGraph& graph, const Invariant& known,
                   const std::set<PropertyId>& properties)
    : graph_(&graph), known_(known), locals_(graph.program()) {
  for (CutId cut = 0; cut < graph.cuts().size(); ++cut) {
    Step step = stepFrom(graph, cut, withTameFloats(known[cut], graph, cut));
    Substitution errors;
    for (const auto& [var, range] : step.roundingErrors)
      errors[var] = 0;
    for (Transition& transition : step.transitions) {
      transition.constraints = {idealise(transition.guard(), errors)};
      for (auto& [var, value] : transition.next)
        value = idealise(value, errors);
      transitions_.push_back(std::move(transition));
    }
    for (Obligation& obligation : step.obligations) {
      obligation.constraints = {idealise(obligation.guard(), errors)};
      obligation.condition = idealise(obligation.condition, errors);
      if (const auto id = obligation.property(); id && properties.contains(*id))
        obligations_.push_back(std::move(obligation));
    }
    known_[cut] = {idealise(Formula::all(known[cut]), {})};
  }
}

/// Solves for the locals that linear equations define, and drops the constraints on locals that
/// have no bearing on the state, such as the result of `unknown()`.
Formula Dynamics::project(const Formula& formula) const {
  for (const Formula& conjunct : formula.conjuncts())
    if (const std::optional<Substitution> definition = definitionIn(conjunct, locals_))
      return project(formula.substitute(*definition));
  Polynomial state;
  for (const Var var : formula.variables())
    if (!locals_.isLocal(var))
      state += var;
  return formula.isFalse() ? formula
                           : Formula::all(connectedTo(equal(state, 0), formula.conjuncts()));
}

std::optional<std::vector<BasicSet>> Dynamics::casesOf(const Formula& formula, CutId cut) const {
  const auto rough = disjunctiveNormalForm(project(formula && known_[cut][0]), maxCases);
  if (!rough || formula.degree() > maxDegree)
    return std::nullopt;
  std::set<Formula> distinct;
  for (const BasicSet& set : *rough)
    distinct.insert(project(formulaOf(set)));
  return disjunctiveNormalForm(Formula::any({distinct.begin(), distinct.end()}), maxCases);
}

std::optional<States> Dynamics::statesOf(const std::vector<Formula>& formulas) const {
  States states(formulas.size());
  for (CutId cut = 1; cut < formulas.size(); ++cut) {
    // The options are taken one by one, so that their equations are conjuncts.
    const bool isUnion = formulas[cut].kind() == Formula::Kind::Or;
    for (const Formula& option : isUnion ? formulas[cut].operands() : std::vector{formulas[cut]}) {
      const std::optional<std::vector<BasicSet>> cases = casesOf(option, cut);
      if (!cases || states[cut].size() + cases->size() > maxCases)
        return std::nullopt;
      states[cut].insert(states[cut].end(), cases->begin(), cases->end());
    }
  }
  return unite(States(formulas.size()), states);
}

std::optional<States> Dynamics::initial() {
  States start(graph_->cuts().size());
  start[entryCut].emplace_back();
  return successors(start);
}

std::optional<States> Dynamics::bad() {
  std::vector<Formula> result(graph_->cuts().size(), Formula::constant(false));
  for (const Obligation& obligation : obligations_)
    result[obligation.source] = result[obligation.source] || failingStates(obligation, locals_);
  return statesOf(result);
}

std::optional<States> Dynamics::successors(const States& states) {
  std::vector<Formula> result(states.size(), Formula::constant(false));
  for (const Transition& transition : transitions_)
    for (const BasicSet& set : states[transition.source])
      result[transition.target] =
          result[transition.target] || strongestPostcondition(formulaOf(set), transition, locals_);
  return statesOf(result);
}

std::optional<States> Dynamics::predecessors(const States& states) {
  std::vector<Formula> result(states.size(), Formula::constant(false));
  for (const Transition& transition : transitions_)
    for (const BasicSet& set : states[transition.target])
      result[transition.source] =
          result[transition.source] || weakestPrecondition(transition, formulaOf(set), locals_);
  return statesOf(result);
}

std::vector<Dynamics::Iteration> Dynamics::iterations(CutId cut, const Formula& domain) const {
  std::vector<Iteration> result;
  for (const Transition& transition : transitions_) {
    if (transition.source != cut || transition.target != cut)
      continue;
    std::set<Var> used(graph_->cuts()[cut].state.begin(), graph_->cuts()[cut].state.end());
    for (const auto& [var, value] : transition.next)
      for (const Var other : value.variables())
        used.insert(other);
    Polynomial seed;
    for (const Var var : used)
      seed += var;
    const Formula guard = transition.guard() && domain && known_[cut][0];
    const Formula relevant =
        guard.isFalse() ? guard : Formula::all(connectedTo(equal(seed, 0), guard.conjuncts()));
    for (BasicSet& set :
         disjunctiveNormalForm(relevant, maxCases).value_or(std::vector<BasicSet>()))
      result.push_back({std::move(set), transition.next});
  }
  return result;
}

} // namespace invgen::engines
