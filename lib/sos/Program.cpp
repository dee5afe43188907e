#include "sos/Program.h"

#include "sos/Coordinates.h"

namespace invgen::sos {
namespace {

sdp::Symmetric valuesOf(const sdp::Matrix& matrix, const std::vector<double>& values) {
  sdp::Symmetric result;
  for (std::size_t row = 0; row < matrix.size; ++row)
    result.emplace_back(values.begin() + matrix.at(row, 0),
                        values.begin() + matrix.at(row, row) + 1);
  return result;
}

} // namespace

Polynomial Solution::valueOf(const Expression& expression) const {
  std::vector<Term> terms = expression.known().terms();
  for (const auto& [decision, part] : expression.parts()) {
    const Rational value = Rational::fromDouble(decisions[decision]);
    for (const Term& term : part.terms())
      terms.push_back({value * term.coefficient, term.monomial});
  }
  return Polynomial::sum(std::move(terms));
}

Expression Program::newScalar(const Interval& range) {
  Expression scalar(problem_.addFree(), 1);
  if (range.low)
    requireNonnegative(scalar - *range.low);
  if (range.high)
    requireNonnegative(*range.high - scalar);
  return scalar;
}

Expression Program::newCombination(std::span<const Polynomial> basis) {
  Expression result;
  for (const Polynomial& polynomial : basis)
    result += Expression(problem_.addFree(), polynomial);
  return result;
}

Expression Program::newPolynomial(std::span<const Var> vars, unsigned degree,
                                  const Scaling& scaling) {
  Substitution scaled;
  for (const auto& [var, scale] : scaling)
    scaled[var] = (Polynomial(var) - scale.centre) * (1 / scale.radius);
  std::vector<Polynomial> basis;
  for (const Monomial& monomial : monomialsUpTo(vars, degree))
    basis.push_back(Polynomial(monomial).substitute(scaled));
  return newCombination(basis);
}

std::size_t Program::requireNonnegative(const Expression& expression, const BasicSet& set,
                                        const Relaxation& relaxation) {
  return require(expression, set, relaxation, false);
}

std::size_t Program::requirePositive(const Expression& expression, const BasicSet& set,
                                     const Relaxation& relaxation) {
  return require(expression, set, relaxation, true);
}

void Program::requireZero(const Expression& expression) {
  for (auto& [monomial, row] : rowsOf(expression))
    problem_.equations.push_back(std::move(row));
}

std::size_t Program::require(const Expression& expression, const BasicSet& set,
                             const Relaxation& relaxation, bool withMargin) {
  Constraint& constraint = constraints_.emplace_back();
  constraint.coordinates = chooseCoordinates(set, expression.support().variables(), relaxation);
  std::optional<QuadraticModule> module;
  Expression target;
  if (const std::optional<Constraints> moved = constraintsOf(set, constraint.coordinates)) {
    target = expression.substitute(moved->substitution);
    if (const auto& change = constraint.coordinates.homogenisation) {
      const unsigned degree = change->degreeOf(target.support());
      target = target.map([&](const Polynomial& part) { return change->apply(part, degree); });
    }
    module = truncate(*moved, target.support(), relaxation);
  }
  if (module) {
    constraint.module = std::move(*module);
    Rows rows = rowsOf(withMargin ? target - Expression(margin_, 1) : target);
    subtractModule(constraint, rows);
    for (auto& [monomial, row] : rows)
      problem_.equations.push_back(std::move(row));
  } else {
    tooLarge_ = true;
  }
  return constraints_.size() - 1;
}

/// For each monomial, the equation that its coefficient is zero.
Program::Rows Program::rowsOf(const Expression& expression) {
  homogeneous_ = homogeneous_ && expression.known().isZero();
  Rows rows;
  for (const Term& term : expression.known().terms())
    rows[term.monomial].value = -term.coefficient.toDouble();
  for (const auto& [decision, part] : expression.parts())
    for (const Term& term : part.terms())
      rows[term.monomial].form.push_back({decision, term.coefficient.toDouble()});
  return rows;
}

void Program::subtractModule(Constraint& constraint, Rows& rows) {
  const auto subtract = [&](const std::map<Monomial, sdp::LinearForm>& multiplier,
                            const Polynomial& generator) {
    for (const Term& term : generator.terms()) {
      const double coefficient = term.coefficient.toDouble();
      for (const auto& [monomial, form] : multiplier) {
        sdp::LinearForm& row = rows[monomial * term.monomial].form;
        for (const auto& [column, value] : form)
          row.push_back({column, -coefficient * value});
      }
    }
  };
  for (const Summand& summand : constraint.module.summands) {
    const sdp::Matrix gram = problem_.addMatrix(summand.basis.size());
    constraint.grams.push_back(gram);
    std::map<Monomial, sdp::LinearForm> square;
    for (std::size_t i = 0; i < gram.size; ++i)
      for (std::size_t j = 0; j <= i; ++j)
        square[summand.basis[i] * summand.basis[j]].push_back({gram.at(i, j), i == j ? 1.0 : 2.0});
    subtract(square, summand.generator);
  }
  for (const Multiple& multiple : constraint.module.multiples) {
    constraint.multipliers.push_back(problem_.columns);
    std::map<Monomial, sdp::LinearForm> multiplier;
    for (const Monomial& monomial : multiple.basis)
      multiplier[monomial] = {{problem_.addFree(), 1}};
    subtract(multiplier, multiple.generator);
  }
}

std::optional<Solution> Program::maximiseMargin(const Deadline& deadline, sdp::Stop stop) const {
  sdp::Problem problem = problem_;
  problem.objective = {{margin_, 1}};
  if (homogeneous_) {
    sdp::Equation& trace = problem.equations.emplace_back(sdp::Equation{.value = 1});
    for (const sdp::Matrix& matrix : problem.matrices)
      for (std::size_t i = 0; i < matrix.size; ++i)
        trace.form.push_back({matrix.at(i, i), 1});
  }
  // Multiples of equations alone can make any margin, whatever the trace.
  problem.equations.push_back({{{margin_, 1}, {problem.addMatrix(1).first, 1}}, 1});
  return solve(std::move(problem), stop, deadline);
}

std::optional<Solution> Program::maximise(const Expression& objective,
                                          const Deadline& deadline) const {
  sdp::Problem problem = problem_;
  problem.equations.push_back({{{margin_, 1}}, 0});
  for (const auto& [decision, part] : objective.parts())
    problem.objective.push_back({decision, part.constantTerm().toDouble()});
  std::optional<Solution> solution = solve(std::move(problem), sdp::Stop::AtOptimum, deadline);
  if (solution)
    solution->objective += objective.known().constantTerm().toDouble();
  return solution;
}

std::optional<Solution> Program::minimise(const Expression& objective,
                                          const Deadline& deadline) const {
  std::optional<Solution> solution = maximise(-objective, deadline);
  if (solution)
    solution->objective = -solution->objective;
  return solution;
}

std::optional<Solution> Program::solve(sdp::Problem problem, sdp::Stop stop,
                                       const Deadline& deadline) const {
  if (tooLarge_)
    return std::nullopt;
  sdp::Solution numbers = sdp::solve(std::move(problem), stop, deadline);
  if (numbers.values.empty())
    return std::nullopt;
  Solution solution{numbers.objective, std::move(numbers.values)};
  for (const Constraint& constraint : constraints_) {
    Decomposition decomposition{constraint.coordinates, constraint.module};
    for (const sdp::Matrix& gram : constraint.grams)
      decomposition.grams.push_back(valuesOf(gram, solution.decisions));
    for (std::size_t i = 0; i < constraint.multipliers.size(); ++i) {
      const auto first = solution.decisions.begin() + constraint.multipliers[i];
      decomposition.multipliers.emplace_back(
          first, first + std::ssize(constraint.module.multiples[i].basis));
    }
    solution.decompositions.push_back(std::move(decomposition));
  }
  return solution;
}

} // namespace invgen::sos
