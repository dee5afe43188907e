#include "sdp/Problem.h"

#include <filesystem>
#include <fstream>
#include <gtest/gtest.h>

namespace invgen::sdp {
namespace {

/// The largest t with [[a - t, 1], [1, a - t]] positive semidefinite, which is a - 1.
Problem leastEigenvalue(double a) {
  Problem problem;
  const Column t = problem.addFree();
  const Matrix x = problem.addMatrix(2);
  problem.equations = {
      {{{x.at(0, 0), 1}, {t, 1}}, a}, {{{x.at(1, 1), 1}, {t, 1}}, a}, {{{x.at(1, 0), 1}}, 1}};
  problem.objective = {{t, 1}};
  return problem;
}

Solution optimum(const Problem& problem) {
  return solve(problem, Stop::AtOptimum, Deadline::never());
}

TEST(Sdp, FindsTheOptimumAndTheFreeUnknowns) {
  const Solution solution = optimum(leastEigenvalue(3));
  ASSERT_EQ(solution.status, Status::Solved);
  EXPECT_NEAR(solution.objective, 2, 1e-8);
  EXPECT_NEAR(solution.values[0], 2, 1e-8);
}

TEST(Sdp, StopsAtTheSign) {
  EXPECT_EQ(solve(leastEigenvalue(0.5), Stop::AtSign, Deadline::never()).status, Status::Negative);
  EXPECT_GE(solve(leastEigenvalue(3), Stop::AtSign, Deadline::never()).objective, 1);
}

TEST(Sdp, SurvivesEmptyAndRepeatedEquations) {
  Problem problem = leastEigenvalue(3);
  problem.equations.emplace_back();
  problem.equations.push_back(problem.equations[2]);
  EXPECT_NEAR(optimum(problem).objective, 2, 1e-8);
  problem.equations.push_back({{}, 1});
  EXPECT_EQ(optimum(problem).status, Status::Infeasible);
  EXPECT_NE(optimum({}).status, Status::Infeasible);
}

TEST(Sdp, ReportsInfeasibleUnboundedAndLate) {
  Problem problem;
  problem.equations = {{{{problem.addMatrix(1).first, 1}}, -1}};
  EXPECT_EQ(optimum(problem).status, Status::Infeasible);
  problem = leastEigenvalue(3);
  EXPECT_EQ(solve(problem, Stop::AtOptimum, Deadline::in(0)).status, Status::Failed);
  problem.objective = {{problem.addFree(), 1}};
  EXPECT_EQ(optimum(problem).status, Status::Failed);
}

TEST(Sdp, RowsThatMustVanishAreExactlyZero) {
  Problem problem;
  const Matrix x = problem.addMatrix(2);
  problem.equations = {{{{x.at(0, 0), 1}}, 1}, {{{x.at(1, 1), 1}}, 0}};
  problem.objective = {{x.at(1, 0), 1}};
  const Solution solution = optimum(problem);
  ASSERT_EQ(solution.status, Status::Solved);
  EXPECT_EQ(solution.values[x.at(1, 0)], 0);
}

TEST(Sdp, IgnoresAParameterFileAndPrintsNothing) {
  namespace fs = std::filesystem;
  const fs::path before = fs::current_path();
  const fs::path folder = fs::path(testing::TempDir()) / ("invgen-sdp-" + std::to_string(getpid()));
  fs::create_directories(folder);
  std::ofstream(folder / "param.csdp") << "maxiter=1\nprintlevel=3\n";
  fs::current_path(folder);
  testing::internal::CaptureStdout();
  const Solution solution = optimum(leastEigenvalue(3));
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  fs::current_path(before);
  fs::remove_all(folder);
  EXPECT_NEAR(solution.objective, 2, 1e-8);
}

TEST(Sdp, StartsNoThread) {
  ASSERT_EQ(optimum(leastEigenvalue(3)).status, Status::Solved);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}), 1);
}

} // namespace
} // namespace invgen::sdp
