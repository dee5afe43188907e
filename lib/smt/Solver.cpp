#include "smt/Solver.h"

#include "smt/Decide.h"
#include "smt/Translation.h"

#include <algorithm>

namespace invgen::smt {
namespace {

Point pointOf(const z3::model& model, const Translation& translation) {
  Point point;
  for (const auto& [monomial, term] : translation.monomials())
    if (monomial.degree() == 1)
      point[monomial.powers().front().var] = numberOf(model.eval(term, true));
  return point;
}

} // namespace

void prepareContext() { context(); }

class Solver::Implementation {
public:
  explicit Implementation(Arithmetic arithmetic)
      : exact(arithmetic == Arithmetic::Exact), translation(!exact) {}

  /// A Boolean constant that implies the formula.
  z3::expr indicator(const Formula& formula) {
    for (const auto& scope : indicators)
      if (const auto known = scope.find(formula); known != scope.end())
        return known->second;
    z3::expr constant(context(), Z3_mk_fresh_const(context(), "a", context().bool_sort()));
    solver.add(z3::implies(constant, translation.formula(formula)));
    indicators.back().emplace(formula, constant);
    return constant;
  }

  const z3::model& currentModel() {
    if (!model)
      model = solver.get_model();
    return *model;
  }

  bool satisfies(const Formula& formula) {
    if (!formula.isAtom()) {
      const auto holds = [&](const Formula& operand) { return satisfies(operand); };
      return formula.kind() == Formula::Kind::And ? std::ranges::all_of(formula.operands(), holds)
                                                  : std::ranges::any_of(formula.operands(), holds);
    }
    Rational total;
    for (const auto& [coefficient, monomial] : formula.atom().polynomial.terms()) {
      const auto [entry, isNew] = values.try_emplace(monomial, 1);
      if (isNew && monomial.degree() > 0)
        entry->second = numberOf(currentModel().eval(translation.monomial(monomial), true));
      total += coefficient * entry->second;
    }
    return formula.atom().holdsFor(total);
  }

  bool exact;
  Translation translation;
  z3::solver solver{context(), z3::solver::simple()};
  /// One map for each open scope.
  std::vector<std::map<Formula, z3::expr>> indicators{1};
  z3::expr_vector assumed{context()};
  std::optional<z3::model> model;
  std::map<Monomial, Rational> values;
};

Solver::Solver(Arithmetic arithmetic)
    : implementation_(std::make_unique<Implementation>(arithmetic)) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

void Solver::add(const Formula& formula) {
  if (!formula.isTrue())
    implementation_->solver.add(implementation_->translation.formula(formula));
}

void Solver::prepare(const Formula& assumption) { implementation_->indicator(assumption); }

void Solver::push() {
  implementation_->solver.push();
  implementation_->indicators.emplace_back();
}

void Solver::pop() {
  implementation_->solver.pop();
  implementation_->indicators.pop_back();
}

Answer Solver::check(const Budget& budget, const std::vector<Formula>& assumptions) {
  Implementation& self = *implementation_;
  self.model.reset();
  self.values.clear();
  self.assumed.resize(0);
  for (const Formula& assumption : assumptions)
    self.assumed.push_back(self.indicator(assumption));
  if (self.exact || !self.translation.hasLongCoefficients() || budget.work == 0)
    return decide(self.solver, self.assumed, budget, self.exact);
  constexpr double workPerSecond = 1e6;
  const Budget timed{budget.deadline.atMost(budget.work / workPerSecond), budget.work};
  return decide(self.solver, self.assumed, timed, true);
}

Point Solver::model() const {
  return pointOf(implementation_->currentModel(), implementation_->translation);
}

bool Solver::modelSatisfies(const Formula& formula) const {
  return implementation_->satisfies(formula);
}

std::vector<std::size_t> Solver::core() const {
  std::vector<unsigned> ids;
  for (const z3::expr& member : implementation_->solver.unsat_core())
    ids.push_back(member.id());
  std::vector<std::size_t> indices;
  std::size_t index = 0;
  for (const z3::expr& assumption : implementation_->assumed) {
    if (std::ranges::find(ids, assumption.id()) != ids.end())
      indices.push_back(index);
    ++index;
  }
  return indices;
}

Result solve(const Formula& formula, const Budget& budget) {
  Translation translation(false);
  // Z3's own choice of tactics starts timers, which can deadlock.
  bool real = true;
  formula.forEachAtom([&](const Atom& atom) { real = real && atom.modulus.isZero(); });
  for (const Var var : formula.variables())
    real = real && var.sort == Sort::Real;
  z3::solver solver = z3::tactic(context(), real ? "qfnra-nlsat" : "smt").mk_solver();
  solver.add(translation.formula(formula));
  const Answer answer = decide(solver, z3::expr_vector(context()), budget, true);
  return {answer, answer == Answer::Sat ? pointOf(solver.get_model(), translation) : Point()};
}

} // namespace invgen::smt
