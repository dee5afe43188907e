#pragma once

#include <optional>
#include <vector>

namespace invgen::sdp {

/// A symmetric matrix by its lower triangle: row i has i + 1 entries.
using Symmetric = std::vector<std::vector<double>>;

/// As far as a floating-point Cholesky factorisation can tell.
bool isPositiveDefinite(const Symmetric& matrix);

/// The least eigenvalue of a symmetric matrix with all its size * size entries, or `cap` if that is
/// less, which takes a fraction of the time.
double leastEigenvalue(const double* entries, int size, double cap);

/// Solves matrix * x = rightSide, if the matrix is positive definite.
std::optional<std::vector<double>> solveDefinite(const Symmetric& matrix,
                                                 std::vector<double> rightSide);

} // namespace invgen::sdp
