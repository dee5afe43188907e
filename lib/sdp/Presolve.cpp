#include "sdp/Presolve.h"

#include <algorithm>
#include <cmath>
#include <ranges>

namespace invgen::sdp {
namespace {

/// A sum that cancels to within rounding is zero.
double add(double a, double b) { return std::abs(a + b) <= 1e-13 * std::abs(a) ? 0 : a + b; }

void sortAndMerge(LinearForm& form) {
  std::ranges::sort(form, {}, &Coefficient::column);
  LinearForm merged;
  for (const Coefficient& entry : form) {
    if (!merged.empty() && merged.back().column == entry.column)
      merged.back().value = add(merged.back().value, entry.value);
    else
      merged.push_back(entry);
  }
  std::erase_if(merged, [](const Coefficient& entry) { return entry.value == 0; });
  form = std::move(merged);
}

Coefficient largestOf(const LinearForm& form) {
  return std::ranges::max(form, {}, [](const Coefficient& c) { return std::abs(c.value); });
}

void normalise(Equation& equation) {
  if (equation.form.empty())
    return;
  const double largest = std::abs(largestOf(equation.form).value);
  for (Coefficient& entry : equation.form)
    entry.value /= largest;
  equation.value /= largest;
}

} // namespace

double coefficientOf(const LinearForm& form, Column column) {
  const auto found = std::ranges::lower_bound(form, column, {}, &Coefficient::column);
  return found != form.end() && found->column == column ? found->value : 0;
}

void clear(Equation& target, const Equation& pivot, Column column) {
  const double factor = -coefficientOf(target.form, column) / coefficientOf(pivot.form, column);
  if (factor == 0)
    return;
  LinearForm result;
  result.reserve(target.form.size() + pivot.form.size());
  auto own = target.form.begin();
  for (const Coefficient& entry : pivot.form) {
    for (; own != target.form.end() && own->column < entry.column; ++own)
      result.push_back(*own);
    const bool shared = own != target.form.end() && own->column == entry.column;
    const double sum = add(shared ? (own++)->value : 0, factor * entry.value);
    if (sum != 0 && entry.column != column)
      result.push_back({entry.column, sum});
  }
  result.insert(result.end(), own, target.form.end());
  target = {std::move(result), add(target.value, factor * pivot.value)};
}

Presolve::Presolve(Problem problem)
    : problem_(std::move(problem)), positions_(problem_.columns), removed_(problem_.columns) {
  for (std::uint32_t m = 0; m < problem_.matrices.size(); ++m)
    for (std::uint32_t row = 0; row < problem_.matrices[m].size; ++row)
      for (std::uint32_t column = 0; column <= row; ++column)
        positions_[problem_.matrices[m].at(row, column)] = {m, row, column};
  sortAndMerge(problem_.objective);
  for (Equation& equation : problem_.equations)
    sortAndMerge(equation.form);

  removeVanishingRows();
  // Later unknowns tend to occur in fewer equations, so this order spreads the fewest entries.
  for (Column column = problem_.columns; column-- > 0;)
    if (!positions_[column])
      eliminateFree(column);
  removeVanishingRows();
  removeDependentEquations();
}

/// Whether the equation says that diagonal entries with coefficients of one sign add up to zero.
bool Presolve::forcesZero(const Equation& equation) const {
  return equation.value == 0 && !equation.form.empty() &&
         std::ranges::all_of(equation.form, [&](const Coefficient& entry) {
           const std::optional<Position>& position = positions_[entry.column];
           return position && position->row == position->column &&
                  (entry.value > 0) == (equation.form.front().value > 0);
         });
}

void Presolve::removeVanishingRows() {
  const auto gone = [&](const Coefficient& entry) { return isRemoved(entry.column); };
  for (bool changed = true; changed;) {
    changed = false;
    for (const Equation& equation : problem_.equations) {
      if (!forcesZero(equation))
        continue;
      changed = true;
      for (const Coefficient& entry : equation.form) {
        const Position position = positions_[entry.column].value_or(Position{});
        const Matrix& matrix = problem_.matrices[position.matrix];
        for (std::uint32_t other = 0; other < matrix.size; ++other)
          removed_[matrix.at(std::max(other, position.row), std::min(other, position.row))] = true;
      }
    }
    for (Equation& equation : problem_.equations)
      std::erase_if(equation.form, gone);
  }
  std::erase_if(problem_.objective, gone);
}

/// Pivots on the shortest of the equations in which the column's coefficient is nearly largest.
void Presolve::eliminateFree(Column column) {
  std::vector<Equation>& equations = problem_.equations;
  const auto weight = [&](const Equation& e) { return std::abs(coefficientOf(e.form, column)); };
  double largest = 0;
  for (const Equation& equation : equations)
    largest = std::max(largest, weight(equation));
  if (largest == 0) {
    unbounded_ = unbounded_ || coefficientOf(problem_.objective, column) != 0;
    return;
  }
  const auto chosen = std::ranges::min_element(equations, {}, [&](const Equation& equation) {
    return std::pair(weight(equation) < largest / 4, equation.form.size());
  });
  Equation pivot = std::move(*chosen);
  equations.erase(chosen);

  for (Equation& equation : equations)
    clear(equation, pivot, column);
  Equation objective{std::move(problem_.objective), -offset_};
  clear(objective, pivot, column);
  problem_.objective = std::move(objective.form);
  offset_ = -objective.value;
  definitions_.emplace_back(column, std::move(pivot));
}

/// An equation with a column of its own is independent. Gaussian elimination settles the few
/// others.
void Presolve::removeDependentEquations() {
  std::vector<unsigned> uses(problem_.columns);
  for (const Equation& equation : problem_.equations)
    for (const Coefficient& entry : equation.form)
      ++uses[entry.column];

  std::vector<Equation> kept;
  std::vector<std::pair<Column, Equation>> echelon;
  for (Equation& equation : problem_.equations) {
    normalise(equation);
    if (std::ranges::none_of(equation.form, [&](auto entry) { return uses[entry.column] == 1; })) {
      Equation reduced = equation;
      for (const auto& [column, pivot] : echelon)
        clear(reduced, pivot, column);
      if (reduced.form.empty() || std::abs(largestOf(reduced.form).value) < 1e-12) {
        infeasible_ = infeasible_ || std::abs(reduced.value) > 1e-9;
        continue;
      }
      const Column column = largestOf(reduced.form).column;
      echelon.emplace_back(column, std::move(reduced));
    }
    kept.push_back(std::move(equation));
  }
  problem_.equations = std::move(kept);
}

void Presolve::complete(std::vector<double>& values) const {
  for (const auto& [column, equation] : std::views::reverse(definitions_)) {
    double rest = equation.value;
    for (const Coefficient& entry : equation.form)
      if (entry.column != column)
        rest -= entry.value * values[entry.column];
    values[column] = rest / coefficientOf(equation.form, column);
  }
}

} // namespace invgen::sdp
