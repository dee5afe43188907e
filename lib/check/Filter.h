#pragma once

#include "program/Executor.h"

namespace invgen::check {

/// Where to read a program as a linear system with bounded inputs. Any such reading is sound, so
/// this is only a hint to PeakGain.
struct Filter {
  /// The variables that hold the system's state at each of its loop heads.
  std::map<CutId, std::vector<Var>> state;
  Branching branching = Branching::Merge;
  /// Inputs that set its parameters, each with the rising numbers at which to split its range.
  std::map<InputId, std::vector<Rational>> splits;

  /// Whether it is about this graph, and within the limits of size.
  [[nodiscard]] bool fits(const CutGraph& graph) const;
  /// Into how many cases the splits divide the runs.
  [[nodiscard]] std::size_t cases() const;
  bool operator==(const Filter&) const = default;
};

} // namespace invgen::check
