#include "sdp/Dense.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace invgen::sdp {
namespace {

Eigen::LLT<Eigen::MatrixXd> cholesky(const Symmetric& matrix) {
  const Eigen::Index size = std::ssize(matrix);
  Eigen::MatrixXd lower = Eigen::MatrixXd::Zero(size, size);
  for (Eigen::Index i = 0; i < size; ++i)
    for (Eigen::Index j = 0; j <= i; ++j)
      lower(i, j) = matrix[i][j];
  return Eigen::LLT<Eigen::MatrixXd>(lower);
}

} // namespace

bool isPositiveDefinite(const Symmetric& matrix) {
  return matrix.empty() || cholesky(matrix).info() == Eigen::Success;
}

double leastEigenvalue(const double* entries, int size, double cap) {
  Eigen::MatrixXd shifted = Eigen::Map<const Eigen::MatrixXd>(entries, size, size);
  shifted.diagonal().array() -= cap;
  if (Eigen::LLT<Eigen::MatrixXd>(shifted).info() == Eigen::Success)
    return cap;
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(shifted, Eigen::EigenvaluesOnly);
  return cap + std::min(0.0, solver.eigenvalues()(0));
}

std::optional<std::vector<double>> solveDefinite(const Symmetric& matrix,
                                                 std::vector<double> rightSide) {
  if (matrix.empty())
    return rightSide;
  const Eigen::LLT<Eigen::MatrixXd> factors = cholesky(matrix);
  if (factors.info() != Eigen::Success)
    return std::nullopt;
  Eigen::Map<Eigen::VectorXd> vector(rightSide.data(), std::ssize(rightSide));
  vector = factors.solve(vector);
  if (!vector.allFinite())
    return std::nullopt;
  return rightSide;
}

} // namespace invgen::sdp
