#include "check/Counterexample.h"
#include "program/run/Machine.h"
#include "run/Snippet.h"

#include <gtest/gtest.h>

namespace invgen::check {
namespace {

using test::Snippet;

std::optional<Counterexample> replayOnOnes(const Snippet& loaded,
                                           std::uint64_t lastStep = 1'000'000) {
  return replay(
      loaded.graph, [](std::uint64_t, InputId) { return run::Value(std::int64_t{1}); }, lastStep,
      Deadline::never());
}

bool fails(const std::string& code, const frontend::Options& options = {}) {
  return replayOnOnes(Snippet(code, options)).has_value();
}

TEST(Replay, ALongRunHasShortInputsAndAShortTrace) {
  const Snippet loaded("int main() { int i = 0; while (unknown()) { i++; assert(i < 500000); } }");
  const FailingRun run = replayOnOnes(loaded).value().run();
  EXPECT_EQ(run.steps, 500'000U);
  ASSERT_EQ(run.inputs.size(), 1U);
  EXPECT_EQ(run.inputs[0].repeats, 500'000U);
  std::vector<std::uint64_t> steps;
  for (const TraceState& state : run.trace) {
    steps.push_back(state.step);
    EXPECT_EQ(run::toRational(state.values.at(0).second), Rational(state.step - 1));
  }
  EXPECT_EQ(steps, (std::vector<std::uint64_t>{1, 2, 3, 499'998, 499'999, 500'000}));
  EXPECT_FALSE(replayOnOnes(loaded, 499'999));
}

TEST(Replay, AnOverflowExcludesTheRunEvenIfNothingDependsOnIt) {
  EXPECT_FALSE(fails("int main() { int idle = 2147483647 + unknown(); assert(0); }"));
  EXPECT_TRUE(fails("int main() { int idle = 2147483646 + unknown(); assert(0); }"));
}

TEST(Replay, AnUnknownElementMayBeCopiedButNotTested) {
  const std::string start = "void *malloc(unsigned long); int b[5000];"
                            "int main() { int *a = malloc(20000); a[7] = 1;"
                            "for (int i = 0; i < 5000; i++) b[i] = a[i];";
  EXPECT_TRUE(fails(start + "assert(b[7] == 2); }"));
  EXPECT_FALSE(fails(start + "assert(b[8] == 2); }"));
}

TEST(Replay, AnIndexOutOfBoundsShowsNothing) {
  EXPECT_FALSE(fails("int a[5000]; int main() { a[4999 + unknown()] = 1; assert(0); }"));
  EXPECT_TRUE(fails("int a[5000]; int main() { a[4998 + unknown()] = 1; assert(0); }"));
}

TEST(Replay, RealsStayExactOrAreEnclosed) {
  const frontend::Options real{.realFloats = true};
  const std::string tenths = "int main() { double x = 0; while (x < 1) x += 0.1; assert(x == 1); }";
  EXPECT_TRUE(fails(tenths));
  EXPECT_FALSE(fails(tenths, real));
  // Each step doubles the digits of x and loses one of an enclosure's.
  EXPECT_TRUE(
      fails("int main() { double x = 0.3; int i = 0;"
            "while (unknown()) { x = 3.9 * x * (1 - x); i++; assert(x < 0.9 || i < 400); } }",
            real));
}

TEST(Replay, AModelIsRoundedAndCompleted) {
  const Snippet loaded("int main() { float x = __VERIFIER_nondet_float(); assume(x <= 0.1);"
                       "while (unknown()) x = 0; assert(x < 0.0999); }");
  InputId x = 0;
  while (!loaded.program.inputs.at(x).type.isFloat())
    ++x;
  // The nearest float is above 0.1.
  EXPECT_TRUE(replayModel(loaded.graph, {{{0, x}, Rational(1, 10)}}, Deadline::never()));
  EXPECT_FALSE(replayModel(loaded.graph, {{{0, x}, Rational(1, 20)}}, Deadline::never()));
}

TEST(Machine, StartsAtACutPoint) {
  const Snippet loaded("int main() { int i = 0; while (unknown()) i += 2; assert(i != 43); }");
  const run::Dataflow dataflow(loaded.graph);
  const run::Code code = run::compile(loaded.graph, dataflow, {.sliced = true});
  run::Machine machine(code, 1, std::vector<run::Value>{std::int64_t{41}});
  const auto once = [](std::uint64_t step, InputId) { return run::Word{step == 0 ? 1U : 0U}; };
  ASSERT_EQ(machine.run({.step = 1}, once), run::Status::AtCut);
  EXPECT_EQ(machine.state(), std::vector<run::Value>{std::int64_t{43}});
  EXPECT_EQ(machine.run({}, once), run::Status::Failed);
}

} // namespace
} // namespace invgen::check
