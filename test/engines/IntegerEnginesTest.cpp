#include "Loaded.h"
#include "engines/Engine.h"

#include <gtest/gtest.h>

namespace invgen::engines {
namespace {

/// What some engines make of a program with one property: the last loop's invariant as text,
/// "refuted" or "unknown".
std::string resultOf(const std::vector<std::string>& engines, const std::string& body) {
  const test::Loaded loaded("int main() {" + body + "}");
  std::optional<check::Argument> argument;
  bool refuted = false;
  Search search(loaded.graph, {.deadline = Deadline::in(60)}, {}, {0},
                {.proof = [&](const check::Proof& proof) { argument = proof.argument(); },
                 .counterexample = [&](const check::Counterexample&) { refuted = true; }});
  for (const std::string& name : engines)
    findEngine(name)->run(search);
  if (argument)
    return search.describe(Formula::all(argument->invariant.back()));
  return refuted ? "refuted" : "unknown";
}

TEST(Intervals, KeepOnlyTheBoundThatIsNeeded) {
  const std::string loop = "int i = 0, j = 5; while (i < 100) { i += 3; j++; } ";
  EXPECT_EQ(resultOf({"intervals"}, loop + "assert(i <= 102 && j > 0);"), "i <= 102 && 5 <= j");
  EXPECT_EQ(resultOf({"intervals"}, loop + "assert(i <= 101);"), "unknown");
}

TEST(Equations, FindWhatNoAssertionStates) {
  EXPECT_EQ(resultOf({"equations"}, R"(int n = unknown(), i = 0, s = 0;
    while (i != n) { s += 3 * i * i + 3 * i + 1; i++; }
    assert(s == n * n * n);)"),
            "i*i*i == s");
}

TEST(Templates, SeeAPhaseThatNoSimulationReaches) {
  const std::string loop = R"(int x = 0, y = 900000000;
    while (x < 1800000000) { if (x >= 900000000) y++; x++; })";
  const std::vector<std::string> engines{"intervals", "templates"};
  EXPECT_NE(resultOf(engines, loop + "assert(x == y);").find("||"), std::string::npos);
  EXPECT_EQ(resultOf(engines, loop + "assert(x != y);"), "unknown");
}

TEST(Horn, SolvesALinearLoop) {
  const std::string loop = "int n = unknown(), x = n, y = 0; while (x > 0) { x--; y++; }";
  EXPECT_NE(resultOf({"horn"}, loop + "assert(y <= n || n < 0);"), "unknown");
  EXPECT_EQ(resultOf({"horn"}, loop + "assert(y <= n);"), "unknown");
}

TEST(Unrolling, ProvesAShortLoopAndFindsANeedleInIt) {
  const std::string loop = "int x = unknown(); for (int i = 0; i < 4; i++) x = 3 * x + 7;";
  EXPECT_EQ(resultOf({"unrolling"}, loop + "assert(x != 81 * 123457);"), "1");
  EXPECT_EQ(resultOf({"unrolling"}, loop + "assert(x != 81 * 123457 + 280);"), "refuted");
}

} // namespace
} // namespace invgen::engines
