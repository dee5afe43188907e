#pragma once

#include "support/Deadline.h"

#include <cstdint>
#include <vector>

namespace invgen::sdp {

/// A scalar unknown: a free number, or an entry in the lower triangle of a matrix.
using Column = std::uint32_t;

struct Coefficient {
  Column column = 0;
  double value = 0;
};
using LinearForm = std::vector<Coefficient>;

/// A symmetric positive semidefinite unknown.
struct Matrix {
  Column first = 0;
  std::size_t size = 0;

  /// For column <= row.
  [[nodiscard]] Column at(std::size_t row, std::size_t column) const {
    return first + static_cast<Column>((row * (row + 1) / 2) + column);
  }
};

struct Equation {
  LinearForm form;
  double value = 0;
};

/// Maximise the objective subject to the equations. Forms may repeat a column, and equations may
/// be empty or dependent.
struct Problem {
  Column columns = 0;
  std::vector<Matrix> matrices;
  std::vector<Equation> equations;
  LinearForm objective;

  Column addFree() { return columns++; }
  Matrix addMatrix(std::size_t size) {
    matrices.push_back({columns, size});
    columns = matrices.back().at(size, 0);
    return matrices.back();
  }
};

enum class Stop : std::uint8_t {
  AtOptimum,
  /// Once the optimum is known to be negative, or half of a positive one is reached. The point is
  /// then well inside the cone, where it survives rounding.
  AtSign,
};

enum class Status : std::uint8_t {
  Solved,
  Inaccurate, ///< The solver stalled. Its best point is often usable.
  Negative,   ///< Stop::AtSign found that the optimum is below zero.
  Infeasible,
  Failed, ///< Unbounded, too large or out of time.
};

struct Solution {
  Status status = Status::Failed;
  /// By column, if the status is Solved or Inaccurate. Rows of a matrix that the equations force
  /// to vanish are exactly zero.
  std::vector<double> values;
  double objective = 0;
};

/// Solves with CSDP, silently and on one thread. The result is numerical and proves nothing.
/// CSDP ends the process if memory runs out and is not reentrant, so call this in a worker.
Solution solve(Problem problem, Stop stop, const Deadline& deadline);

} // namespace invgen::sdp
