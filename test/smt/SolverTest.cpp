#include "smt/Solver.h"

#include "smt/Spacer.h"

#include <gtest/gtest.h>

namespace invgen::smt {
namespace {

const Var n{0, Sort::Integer};
const Var r{1, Sort::Real};

TEST(Solver, GivesModelsAndCores) {
  Solver solver;
  solver.add(divisible(n - 1, 4));
  const std::vector assumptions{atLeast(r, 0), atLeast(n, 2), atMost(n, 5)};
  ASSERT_EQ(solver.check({}, assumptions), Answer::Sat);
  EXPECT_EQ(solver.model().at(n), 5);
  solver.push();
  solver.add(atMost(n, 4));
  ASSERT_EQ(solver.check({}, {assumptions[0], assumptions[1]}), Answer::Unsat);
  EXPECT_EQ(solver.core(), std::vector<std::size_t>{1});
  solver.pop();
  EXPECT_EQ(solver.check({}, assumptions), Answer::Sat);
}

TEST(Solver, LinearisedForgetsWhatAProductIs) {
  Solver solver(Solver::Arithmetic::Linearised);
  solver.add(less(r * r, 0));
  EXPECT_EQ(solver.check({}), Answer::Sat);
  EXPECT_EQ(solve(less(r * r, 0), {}).answer, Answer::Unsat);
}

TEST(Solver, GivesUpWhenItsWorkIsSpent) {
  const Var m{2, Sort::Integer};
  const Formula formula = equal(n * n * n, m * m + 26) && greater(n, 1000);
  EXPECT_EQ(solve(formula, {.work = 100}).answer, Answer::Unknown);
  EXPECT_EQ(solve(atLeast(n, 0), {.deadline = Deadline::in(0)}).answer, Answer::Unknown);
}

TEST(Spacer, ReturnsASolutionOverTheGivenUnknowns) {
  const Var m{5, Sort::Integer};
  const auto solution = solveHornClauses(R"(
    (declare-fun p (Int Int) Bool)
    (assert (forall ((a Int) (b Int)) (=> (and (= a 0) (= b 9)) (p a b))))
    (assert (forall ((a Int) (b Int)) (=> (and (p a b) (< a b)) (p (+ a 1) b))))
    (assert (forall ((a Int) (b Int)) (=> (and (p a b) (> a b)) false))))",
                                         {{"p", {n, m}}}, Deadline::never());
  const Formula invariant = Formula::all(solution.at("p"));
  EXPECT_TRUE(invariant.holdsAt({{n, 3}, {m, 9}}));
  EXPECT_FALSE(invariant.holdsAt({{n, 9}, {m, 3}}));
}

} // namespace
} // namespace invgen::smt
