#include "Loaded.h"
#include "engines/Engines.h"

#include <fstream>
#include <gtest/gtest.h>
#include <sstream>

namespace invgen::engines {
namespace {

struct Outcome {
  bool proved = false;
  /// At the first loop, by name.
  std::map<std::string, Interval> ranges;
  std::string log;
};

Outcome run(const std::string& source, Settings settings = {}, bool realFloats = false) {
  const test::Loaded loaded(source, {.realFloats = realFloats});
  const Program& program = loaded.graph.program();
  const CutGraph graph(program,
                       settings.infer ? CutGraph::Keep::LoopVariables : CutGraph::Keep::Conditions);
  std::set<PropertyId> open;
  for (PropertyId id = 0; id < program.properties.size() && !settings.infer; ++id)
    open.insert(id);
  Outcome outcome;
  Search search(graph, settings, {}, open,
                {.log = [&](const std::string& line) { outcome.log += line + "\n"; }});
  findInductiveInterpolants(search);
  outcome.proved = search.open().empty();
  if (Bounds bounds; bounds.assume(Formula::all(search.known().at(1))))
    for (const auto& [var, range] : bounds.box())
      outcome.ranges[program.variables[var.index].name] = range;
  return outcome;
}

std::string loop(const std::string& state, const std::string& body) {
  return "double input(void);\nint main(void) {\n" + state +
         "\nfor (;;) {\ndouble u = input();\nassume(-1 <= u && u <= 1);\n" + body + "\n}\n}\n";
}

/// Its output reaches 14.84.
std::string resonator(const std::string& check) {
  return loop("double x = 0, y = 0;",
              "double t = 1.5 * x - 0.7 * y + 1.6 * u; y = x; x = t; " + check);
}

class ControlCase : public testing::TestWithParam<std::string> {};

TEST_P(ControlCase, IsProvedAtTheFirstEffort) {
  std::ostringstream text;
  text << std::ifstream(INVGEN_SOURCE_DIR "/benchmarks/cases/control/" + GetParam() + ".c").rdbuf();
  const Outcome outcome = run(text.str());
  EXPECT_TRUE(outcome.proved) << outcome.log;
}

INSTANTIATE_TEST_SUITE_P(OneOfEachKind, ControlCase,
                         testing::Values("biquad_df1", "buck_converter", "duffing_mount",
                                         "gain_scheduled_pitch", "newton_reciprocal",
                                         "pendulum_poly", "pi_antiwindup", "q15_lowpass",
                                         "quadrature_nco"),
                         [](const auto& info) { return info.param; });

TEST(Inductive, ProvesABoundInBothReadingsOfFloats) {
  EXPECT_TRUE(run(resonator("assert(x < 19);")).proved);
  EXPECT_TRUE(run(resonator("assert(x < 19);"), {}, true).proved);
}

TEST(Inductive, ProvesNoBoundThatResonanceBreaks) {
  EXPECT_FALSE(run(resonator("assert(x < 14.8);")).proved);
}

TEST(Inductive, ProvesNoBoundOnAnUnstableFilter) {
  EXPECT_FALSE(run(loop("double x = 1, y = 0;", "double t = 1.5 * x - 1.0001 * y; y = x; x = t;"
                                                "assert(x < 1000);"))
                   .proved);
}

TEST(Inductive, KeepsToTheHighestDegree) {
  EXPECT_FALSE(run(resonator("assert(x < 19);"), {.maxDegree = 1}).proved);
}

TEST(Inductive, InfersRangesThatAFailingAssertionDoesNotCut) {
  const Interval x = run(resonator("assert(-3 < x && x < 3);"), {.infer = true}).ranges["x"];
  EXPECT_TRUE(x.contains(Interval::around(Rational(1484, 100))));
  EXPECT_TRUE(Interval::around(18).contains(x));
}

TEST(Inductive, LeavesOtherIntegerLoopsAlone) {
  const Outcome outcome =
      run("int main(void) { int s = 0; for (int i = 0; i < 9; i++) s += i; assert(s == 36); }");
  EXPECT_EQ(outcome.log, "");
}

} // namespace
} // namespace invgen::engines
