#include "engines/Samples.h"
#include "run/Snippet.h"

#include <algorithm>
#include <gtest/gtest.h>

namespace invgen::engines {
namespace {

using test::Snippet;

std::set<Rational> valuesOf(const Snippet& loaded, CutId cut, const std::string& name,
                            unsigned effort = 0) {
  std::set<Rational> values;
  const Samples samples = sampleStates(loaded.graph, effort, Deadline::never());
  for (const Samples::State& state : samples.states.at(cut))
    values.insert(state[loaded.position(cut, name)]);
  return values;
}

TEST(Samples, AreDistinctReachableAndRepeatable) {
  const Snippet loaded("int main() { int a = unknown(), n = unknown(), i = 0, s = 0;"
                       "for (; i < n; i++) s += a; assert(s == a * i); }");
  const std::vector<Samples::State> states =
      sampleStates(loaded.graph, 0, Deadline::never()).states[1];
  EXPECT_GE(states.size(), 300U);
  EXPECT_EQ(std::set(states.begin(), states.end()).size(), states.size());
  for (const Samples::State& state : states)
    EXPECT_EQ(state[loaded.position(1, "s")],
              state[loaded.position(1, "a")] * state[loaded.position(1, "i")]);
  EXPECT_EQ(sampleStates(loaded.graph, 0, Deadline::never()).states[1], states);
  EXPECT_LT(*valuesOf(loaded, 1, "a").begin(), 0);
}

TEST(Samples, GetPastRelationsBetweenInputs) {
  const Snippet loaded(
      "int main() { int x = unknown(), y = unknown(); if (x + 3 * y != 5000) return 0;"
      "while (unknown()) x++; assert(x > y); }");
  EXPECT_GE(valuesOf(loaded, 1, "y").size(), 15U);
}

TEST(Samples, ShowTheEndsAndPhasesOfALongLoop) {
  const Snippet loaded(
      "int main() { int x = 0, y = 0; while (x < 20000) { if (x >= 7777) y++; x++; }"
      "assert(y < x); }");
  const std::set<Rational> values = valuesOf(loaded, 1, "x", 1);
  for (const int value : {0, 1, 7777, 7778, 19999, 20000})
    EXPECT_TRUE(values.contains(value)) << value;
}

TEST(Samples, ReachALoopBehindAMillionIterations) {
  const Snippet loaded("int main() { int x = 0; while (x < 1000000) x++;"
                       "while (x > 999000) x--; assert(x > 0); }");
  EXPECT_TRUE(valuesOf(loaded, 2, "x", 2).contains(999'000));
}

TEST(Samples, OfRealsAreExactWhereThatIsShort) {
  const Snippet loaded("int main() { double x = 0; while (unknown()) x += 0.1; assert(x >= 0); }",
                       {.realFloats = true});
  EXPECT_TRUE(std::ranges::all_of(valuesOf(loaded, 1, "x"),
                                  [](const Rational& x) { return (x * 10).isInteger(); }));
}

} // namespace
} // namespace invgen::engines
