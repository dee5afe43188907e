#include "sdp/Dual.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace invgen::sdp {
namespace {

/// Below this many equations, either form is solved at once.
constexpr std::size_t fewEquations = 24;
/// A pivot is at least this share of the largest coefficient in its equation.
constexpr double leastPivot = 1e-3;

/// Of the columns that are large enough, the one in the fewest equations, and then the largest.
Coefficient pivotOf(const Equation& equation, const std::vector<unsigned>& uses) {
  double largest = 0;
  for (const Coefficient& entry : equation.form)
    largest = std::max(largest, std::abs(entry.value));
  return std::ranges::min(equation.form, {}, [&](const Coefficient& entry) {
    return std::tuple(std::abs(entry.value) < leastPivot * largest, uses[entry.column],
                      -std::abs(entry.value));
  });
}

/// Gauss-Jordan elimination: afterwards each pivot is in its own equation only, and not in the
/// objective. Nothing if an equation vanishes.
std::optional<std::vector<Coefficient>> eliminate(std::vector<Equation>& equations,
                                                  Equation& objective, Column columns) {
  std::vector<unsigned> uses(columns);
  const auto count = [&](const Equation& equation, int change) {
    for (const Coefficient& entry : equation.form)
      uses[entry.column] += change;
  };
  for (const Equation& equation : equations)
    count(equation, 1);
  std::vector<Coefficient> pivots;
  for (Equation& equation : equations) {
    if (equation.form.empty())
      return std::nullopt;
    const Column column = pivots.emplace_back(pivotOf(equation, uses)).column;
    clear(objective, equation, column);
    for (auto other = equations.begin(); uses[column] > 1; ++other) {
      if (&*other == &equation || coefficientOf(other->form, column) == 0)
        continue;
      count(*other, -1);
      clear(*other, equation, column);
      count(*other, 1);
    }
  }
  return pivots;
}

} // namespace

std::optional<Dual> smallerDual(const Presolve& presolve) {
  const Problem& primal = presolve.problem();
  std::vector<std::uint8_t> isParameter(primal.columns);
  for (Column column = 0; column < primal.columns; ++column)
    isParameter[column] = presolve.position(column) && !presolve.isRemoved(column) ? 1 : 0;
  const std::size_t entries = std::ranges::count(isParameter, 1);
  if (primal.equations.size() <= fewEquations || 3 * primal.equations.size() < 2 * entries)
    return std::nullopt;

  std::vector<Equation> equations = primal.equations;
  Equation objective{primal.objective};
  const auto pivots = eliminate(equations, objective, primal.columns);
  if (!pivots)
    return std::nullopt;
  // In the trace of a product, an entry off the diagonal counts twice.
  const auto weight = [&](Column column) {
    return presolve.position(column)->row == presolve.position(column)->column ? 1.0 : 2.0;
  };
  Dual dual{{primal.columns, primal.matrices}, presolve.objectiveOffset() - objective.value};
  std::vector<Equation> directions(primal.columns);
  for (std::size_t i = 0; i < equations.size(); ++i) {
    const auto [pivot, size] = (*pivots)[i];
    isParameter[pivot] = 0;
    dual.problem.objective.push_back({pivot, -weight(pivot) * equations[i].value / size});
    for (const auto& [column, value] : equations[i].form)
      if (column != pivot)
        directions[column].form.push_back({pivot, -weight(pivot) * value / size});
  }
  for (Column column = 0; column < primal.columns; ++column) {
    if (isParameter[column] == 0)
      continue;
    directions[column].form.push_back({column, weight(column)});
    directions[column].value = -coefficientOf(objective.form, column);
    dual.problem.equations.push_back(std::move(directions[column]));
  }
  return dual;
}

} // namespace invgen::sdp
