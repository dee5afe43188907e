#pragma once

#include "sdp/Problem.h"

#include <optional>

namespace invgen::sdp {

/// Where a column lies in the problem's matrices.
struct Position {
  std::uint32_t matrix = 0;
  std::uint32_t row = 0;
  std::uint32_t column = 0;
};

/// For a sorted form.
double coefficientOf(const LinearForm& form, Column column);
/// Subtracts the multiple of `pivot` that clears `column` from `target`. Both are sorted.
void clear(Equation& target, const Equation& pivot, Column column);

/// Brings a problem to the form that CSDP needs: no free unknown, and independent equations.
/// It also removes the rows of matrices that can only be zero, since a problem with those has no
/// interior, and interior-point methods lose half their digits on it.
class Presolve {
public:
  explicit Presolve(Problem problem);

  [[nodiscard]] bool isInfeasible() const { return infeasible_; }
  [[nodiscard]] bool isUnbounded() const { return unbounded_; }
  /// Its forms are sorted, and its equations have a largest coefficient of 1.
  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// What the original objective has beside that of `problem()`.
  [[nodiscard]] double objectiveOffset() const { return offset_; }
  /// Nothing for a free column.
  [[nodiscard]] const std::optional<Position>& position(Column column) const {
    return positions_[column];
  }
  [[nodiscard]] bool isRemoved(Column column) const { return removed_[column]; }

  /// Computes the free columns from the others.
  void complete(std::vector<double>& values) const;

private:
  void removeVanishingRows();
  [[nodiscard]] bool forcesZero(const Equation& equation) const;
  void eliminateFree(Column column);
  void removeDependentEquations();

  Problem problem_;
  std::vector<std::optional<Position>> positions_;
  std::vector<bool> removed_;
  /// Each free column with the equation that was solved for it, in order.
  std::vector<std::pair<Column, Equation>> definitions_;
  double offset_ = 0;
  bool infeasible_ = false;
  bool unbounded_ = false;
};

} // namespace invgen::sdp
