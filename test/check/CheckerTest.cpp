#include "check/Checker.h"

#include "Loaded.h"
#include "check/Vacuity.h"
#include "smt/Solver.h"

#include <gtest/gtest.h>

namespace invgen::check {
namespace {

using test::Loaded;

/// The condition that fails, or "proved".
std::string outcome(const Loaded& loaded, Argument argument) {
  argument.properties = {0};
  const auto result = checkArgument(loaded.graph, std::move(argument), nullptr, Deadline::in(60));
  const auto* rejection = std::get_if<Rejection>(&result);
  return rejection != nullptr ? rejection->condition : "proved";
}

std::string outcome(const Loaded& loaded, const std::vector<Formula>& lemmas, unsigned depth = 0) {
  return outcome(loaded, Argument{.depth = depth, .invariant = {{}, lemmas}});
}

const char* const countToTen = "int main() { int i = 0; while (i < 10) i++; assert(i == 10); }";

TEST(Checker, DemandsEachOfTheThreeConditions) {
  const Loaded loop(countToTen);
  EXPECT_EQ(outcome(loop, {atMost(loop["i"], 10)}), "proved");
  EXPECT_EQ(outcome(loop, {equal(loop["i"], 10)}), "initiation: loop 1, lemma 1");
  EXPECT_EQ(outcome(loop, {atLeast(loop["i"], 0), atMost(loop["i"], 9)}),
            "consecution: loop 1 to loop 1, lemma 2");
  EXPECT_EQ(outcome(loop, {atMost(loop["i"], 11)}), "property 1");
}

TEST(Checker, RejectsAnInvariantThatDoesNotFit) {
  const Loaded loop(countToTen);
  const Formula never = Formula::constant(false);
  EXPECT_EQ(outcome(loop, {atMost(Var{1000, Sort::Integer}, 0)}), "the argument");
  EXPECT_EQ(outcome(loop, Argument{.invariant = {{never}, {never}}}), "the argument");
  EXPECT_EQ(outcome(loop, Argument{.invariant = {{}}}), "the argument");
}

TEST(Checker, UnrollsOnlyToTheEndOfEveryRun) {
  const Loaded loop(countToTen);
  EXPECT_EQ(outcome(loop, Argument{Argument::Rule::Unrolling, 11}), "proved");
  EXPECT_EQ(outcome(loop, Argument{Argument::Rule::Unrolling, 10}), "unrolling: no run is longer");
}

TEST(Checker, KInductionNeedsItsDepthAndItsBase) {
  const auto rotation = [](const std::string& last) {
    return "int main() { int a = 1, b = 2, c = " + last + R"(;
      while (unknown()) { assert(a > 0); int t = a; a = b; b = c; c = t; } })";
  };
  EXPECT_EQ(outcome(Loaded(rotation("3")), {}, 3), "proved");
  EXPECT_EQ(outcome(Loaded(rotation("3")), {}, 2), "property 1");
  EXPECT_EQ(outcome(Loaded(rotation("0")), {}, 3), "property 1");
}

TEST(Checker, ProvesAnEquationThatWrapsOnlyAsACongruence) {
  const Loaded loop(R"(int main() { unsigned n = 0, square = 0;
    while (unknown()) { square += 2 * n + 1; n++; }
    assert(square == n * n); })");
  const Polynomial gap = loop["square"] - loop["n"] * loop["n"];
  EXPECT_EQ(outcome(loop, {divisible(gap, Rational::powerOfTwo(32))}), "proved");
  EXPECT_EQ(outcome(loop, {divisible(gap, Rational::powerOfTwo(31))}), "property 1");
  EXPECT_EQ(outcome(loop, {equal(gap, 0)}), "consecution: loop 1 to loop 1, lemma 1");
}

TEST(Checker, CountsRoundingAndNan) {
  const char* const source = R"(int main() { double x = 0, y = 0.1;
    while (unknown()) { if (x < 100) { x += 0.3; y += 0.3; } }
    assert(x < y); })";
  const auto lemmas = [](const Loaded& loop) {
    return std::vector{atLeast(loop["x"], 0), atMost(loop["x"], 101),
                       atLeast(loop["y"] - loop["x"], Rational(1, 10))};
  };
  const Loaded real(source, {.realFloats = true});
  EXPECT_EQ(outcome(real, lemmas(real)), "proved");
  const Loaded ieee(source);
  EXPECT_NE(outcome(ieee, lemmas(ieee)), "proved");

  const Loaded any("void f(double x) { while (unknown()) {} assert(x == x); }");
  EXPECT_EQ(outcome(any, {atLeast(any["x"], 0) || less(any["x"], 0)}),
            "initiation: loop 1, lemma 1");
}

TEST(Checker, WritesConditionsThatAnotherSolverConfirms) {
  const Loaded loop(countToTen);
  const auto answers = [&](int bound) {
    std::vector<smt::Answer> result;
    for (const ConditionFormula& condition : conditionFormulas(
             loop.graph, {.invariant = {{}, {atMost(loop["i"], bound)}}, .properties = {0}}))
      result.push_back(smt::solve(condition.negation, {}).answer);
    return result;
  };
  using enum smt::Answer;
  EXPECT_EQ(answers(10), (std::vector{Unsat, Unsat, Unsat}));
  EXPECT_EQ(answers(11), (std::vector{Unsat, Unsat, Sat}));
}

TEST(Vacuity, FindsAContradictoryPreconditionAndAnUnreachableAssertion) {
  const auto contradictions = [](const std::string& condition) {
    const Loaded loaded("/*@ requires " + condition + "; */ void f(int n) { assert(n > 0); }");
    return contradictoryPreconditions(loaded.graph, {}, nullptr, Deadline::never())->size();
  };
  EXPECT_EQ(contradictions("n * n < 0"), 1);
  EXPECT_EQ(contradictions("n * n < 1"), 0);
  const Loaded dead("void f(int n) { assert(n < 9); if (n > 9) assert(n == 3); }");
  EXPECT_EQ(unreachableProperties(dead.graph, {}, Deadline::never()), std::set<PropertyId>{1});
}

} // namespace
} // namespace invgen::check
