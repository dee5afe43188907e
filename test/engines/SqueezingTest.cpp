#include "Loaded.h"
#include "engines/Engine.h"

#include <fstream>
#include <gtest/gtest.h>
#include <sstream>

namespace invgen::engines {
namespace {

struct Squeezed {
  std::optional<Invariant> invariant;
  bool refuted = false;
  std::string log;

  [[nodiscard]] bool logged(const std::string& text) const {
    return log.find(text) != std::string::npos;
  }
};

std::string paperCase(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(INVGEN_SOURCE_DIR "/benchmarks/cases/paper/" + name).rdbuf();
  return text.str();
}

class Squeezing : public testing::TestWithParam<std::string> {
protected:
  static Squeezed squeeze(const std::string& source, bool realFloats = true) {
    const test::Loaded loaded(source, {.realFloats = realFloats});
    Squeezed outcome;
    const Findings findings{
        .proof = [&](const check::Proof& proof) { outcome.invariant = proof.argument().invariant; },
        .counterexample = [&](const check::Counterexample&) { outcome.refuted = true; },
        .log = [&](const std::string& line) { outcome.log += line + "\n"; }};
    Search search(loaded.graph, {.deadline = Deadline::in(120)}, {}, {0}, findings);
    findEngine(GetParam())->run(search);
    return outcome;
  }
};

TEST_P(Squeezing, ProvesThePapersLoopsByOneQuadraticInterpolant) {
  for (const char* name : {"car.c", "drift.c"}) {
    const Squeezed outcome = squeeze(paperCase(name));
    ASSERT_TRUE(outcome.invariant) << outcome.log;
    const Formula invariant = Formula::all(outcome.invariant->at(1));
    EXPECT_TRUE(invariant.isAtom() && invariant.degree() == 2) << outcome.log;
    EXPECT_TRUE(outcome.logged("A_0") && outcome.logged("B_0") && outcome.logged("I_0"));
  }
}

TEST_P(Squeezing, ProvesAFilterUnderRounding) {
  const Squeezed outcome = squeeze("double input(void); int main(void) { double x = 0; for (;;) {"
                                   "double u = input(); assume(u >= -1 && u <= 1);"
                                   "x = 0.9 * x + u; assert(x >= -12 && x <= 12); } }",
                                   false);
  EXPECT_TRUE(outcome.invariant) << outcome.log;
}

TEST_P(Squeezing, ProvesTwoIntegerLoopsByLinearInterpolants) {
  const Squeezed outcome = squeeze("void f(int n) { int i = 0, j = 0; assume(n >= 0 && n <= 1000);"
                                   "while (i < n) { i++; j += 2; }"
                                   "while (i > 0) { i--; j -= 2; } assert(j <= 0); }");
  ASSERT_TRUE(outcome.invariant) << outcome.log;
  EXPECT_EQ(Formula::all(outcome.invariant->at(1)).degree(), 1);
}

TEST_P(Squeezing, BacktracksAndThenRunsAFailure) {
  // Each side surrounds a part of the other, so that the interpolant is bounded and a step
  // abstract.
  const Squeezed outcome = squeeze(
      GetParam() == "forward"
          ? "int unknown(void); void f(double x) { assume(x >= 0 && x <= 1);"
            "while (unknown()) x = x + 1; assert(x > -7.5 && x < 7.5); }"
          : "int unknown(void); void f(double x) { assume(x >= 0 && x <= 1 || x >= 14 && x <= 15);"
            "while (unknown()) x = x + 1; assert(x < 7.2 || x > 7.8); }");
  EXPECT_FALSE(outcome.invariant);
  EXPECT_TRUE(outcome.refuted) << outcome.log;
  EXPECT_TRUE(outcome.logged("back to the last concrete one")) << outcome.log;
}

INSTANTIATE_TEST_SUITE_P(Engines, Squeezing, testing::Values("forward", "backward"),
                         [](const auto& info) { return info.param; });

} // namespace
} // namespace invgen::engines
