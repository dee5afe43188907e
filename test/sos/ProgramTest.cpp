#include "sos/Program.h"

#include "sos/Unknowns.h"
#include <cmath>

#include <gtest/gtest.h>

namespace invgen::sos {
namespace {

double lowerBound(const Polynomial& p, const BasicSet& set, const Relaxation& relaxation = {}) {
  Program program;
  const Expression bound = program.newScalar();
  program.requireNonnegative(p - bound, set, relaxation);
  return program.maximise(bound, Deadline::never()).value().objective;
}

TEST(SosProgram, BoundsAPolynomial) {
  EXPECT_NEAR(lowerBound(x.pow(4) - 2 * x * x, {}), -1, 1e-6);
  EXPECT_NEAR(lowerBound(x + y, {.nonnegative = {1 - x * x - y * y}}), -std::sqrt(2), 1e-6);
  EXPECT_NEAR(lowerBound(x * y, {.zero = {x * x + y * y - 2}}), -1, 1e-6);
  EXPECT_NEAR(lowerBound(y, {.zero = {y - x * x + 4 * x}}), -4, 1e-6);
}

TEST(SosProgram, SparsityKeepsTheBoundOfAChain) {
  const Polynomial p = (x - y).pow(4) + (y - z + 1).pow(2) + (z - 1).pow(4) + 3;
  EXPECT_NEAR(lowerBound(p, {}, {.sparse = true}), 3, 1e-5);
}

TEST(SosProgram, SymmetryShrinksTheProgram) {
  const auto size = [](const Polynomial& p) {
    Program program;
    program.requireNonnegative(p);
    return program.size();
  };
  const Polynomial even = x.pow(4) + y.pow(4) + z.pow(4) + 1;
  EXPECT_EQ(size(even), 10);
  EXPECT_EQ(size(even + x + y + z), 35);
}

TEST(SosProgram, ScalarsKeepToTheirRanges) {
  Program program;
  const Expression a = program.newScalar({2, 5});
  const Expression b = program.newScalar();
  program.requireZero(a + b - 1);
  EXPECT_NEAR(program.minimise(b, Deadline::never()).value().objective, -4, 1e-6);
  program.requireNonnegative(b);
  EXPECT_FALSE(program.minimise(b, Deadline::never()));
}

TEST(SosProgram, FindsAnInductiveInterpolantOnlyIfThereIsOne) {
  const auto search = [](const Rational& limit) -> std::optional<Polynomial> {
    const std::vector<Var> state{Var{0}};
    const Relaxation relaxation{.scaling = {{Var{0}, {0, 10}}}};
    Program program;
    const Expression h = program.newPolynomial(state, 2, relaxation.scaling);
    const Substitution next{{Var{0}, Rational(9, 10) * x + y}};
    program.requirePositive(h, {.box = {{Var{0}, {0, 1}}}}, relaxation);
    program.requirePositive(-h, {.nonnegative = {x * x - limit * limit}}, relaxation);
    program.requirePositive(h.substitute(next) - Rational(9, 10) * h, {.box = {{Var{1}, {-1, 1}}}},
                            relaxation);
    const std::optional<Solution> solution = program.maximiseMargin(Deadline::never());
    if (!solution || solution->objective < 1e-8)
      return std::nullopt;
    return solution->valueOf(h);
  };
  const Polynomial h = search(11).value();
  EXPECT_GT(h.evaluate({{Var{0}, 10}}), 0);
  EXPECT_LT(h.evaluate({{Var{0}, 11}}), 0);
  EXPECT_FALSE(search(9));
}

} // namespace
} // namespace invgen::sos
