#pragma once

#include "program/Expr.h"

namespace invgen::run {

/// A function of <math.h>, as the library of this machine computes it. One with a single
/// argument ignores the second.
struct LibraryFunction {
  std::string_view name;
  /// Whether IEEE-754 fixes the result on these arguments, so that every build gives the same one.
  bool (*isExact)(double, double) = nullptr;
  double (*inDouble)(double, double) = nullptr;
  float (*inSingle)(float, float) = nullptr;
};

/// What a Min, Max, Floor, Ceil, Sqrt, Unrounded or Library node calls; null if that is not known.
const LibraryFunction* libraryFunction(const ExprNode& node);

} // namespace invgen::run
