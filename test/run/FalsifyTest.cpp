#include "engines/Engine.h"
#include "run/Snippet.h"

#include <gtest/gtest.h>

namespace invgen::engines {
namespace {

using test::Snippet;

std::optional<check::FailingRun> falsified(const std::string& body, unsigned effort) {
  const Snippet loaded("int main() {" + body + "}");
  const std::vector<PropertyId> all = loaded.properties();
  std::optional<check::FailingRun> found;
  Search search(loaded.graph, {.effort = effort}, Invariant(loaded.graph.cuts().size()),
                {all.begin(), all.end()},
                {.lemmas = [](const Invariant&) {},
                 .proof = [](const check::Proof&) {},
                 .counterexample = [&](const check::Counterexample& c) { found = c.run(); }});
  findEngine("falsify")->run(search);
  return found;
}

TEST(Falsify, ShrinksInputsAndRuns) {
  const check::FailingRun run =
      falsified("int n = unknown(), i = 0; while (unknown()) i++; assert(n < 1000 || i < 9);", 0)
          .value();
  EXPECT_EQ(run.steps, 10U);
  EXPECT_EQ(run::toRational(run.inputs.at(0).inputs.at(0).value), Rational(1000));
}

TEST(Falsify, ClimbsToANeedle) {
  EXPECT_TRUE(falsified("int x = unknown(), y = unknown();"
                        "if (3 * x + 17 == 370388) assert(7 * y - x != 567891);",
                        1));
}

TEST(Falsify, FollowsTheImpulseResponse) {
  // The supremum is 64.37: constant, alternating and random inputs stay far below it.
  const std::string filter =
      "double a = 0, b = 0; for (;;) { double u = __VERIFIER_nondet_double();"
      "assume(-1 <= u && u <= 1); double y = 0.3 * a - 0.98 * b + u; b = a; a = y;";
  EXPECT_TRUE(falsified(filter + "assert(y < 63.5); }", 1));
  EXPECT_FALSE(falsified(filter + "assert(y < 66); }", 0));
}

TEST(Falsify, HoldsALoopOpen) {
  const std::string loop = "int i = 0; while (unknown()) { if (unknown()) break; i++; }";
  EXPECT_GT(falsified(loop + "assert(i < 100000);", 2).value().steps, 100'000U);
}

TEST(Falsify, RedrawsWhatAnAssumeBlocks) {
  EXPECT_TRUE(falsified("int last = 0; for (int i = 0; i < 100; i++) { int x = unknown();"
                        "assume(x > last && x < last + 4); last = x; } assert(last < 100);",
                        1));
}

TEST(Falsify, FindsNan) {
  EXPECT_TRUE(falsified("double x = __VERIFIER_nondet_double(); assert(x < 0 || x >= 0);", 0));
}

} // namespace
} // namespace invgen::engines
