#include "program/Transformers.h"

#include "Loaded.h"
#include "program/Executor.h"
#include "program/run/Machine.h"
#include "smt/Solver.h"

#include <gtest/gtest.h>
#include <random>

namespace invgen {
namespace {

bool isSatisfiable(const Formula& formula) {
  const smt::Answer answer = smt::solve(formula, {Deadline::in(60)}).answer;
  EXPECT_NE(answer, smt::Answer::Unknown);
  return answer == smt::Answer::Sat;
}

/// A loop over x and y with a random body, which reads an input of 0 or 1 in each iteration.
std::string randomLoop(std::mt19937& random) {
  const auto pick = [&](std::initializer_list<const char*> options) {
    return std::string(options.begin()[random() % options.size()]);
  };
  const auto assignment = [&] {
    std::string text = pick({"x = ", "y = "});
    text += pick({"x", "y", "x * y", "y / 3", "x % 4", "-x"});
    return text + pick({" + 1;", " - y;", " + 2 * x;", " + u;"});
  };
  std::string body = assignment();
  body += pick({"if (x < y) ", "if (u) ", "if (x != 2) "});
  body += assignment();
  body += " else " + assignment();
  return "int unknown(void); void f(int x, int y) { while (x < 6) {"
         "int u = unknown(); assume(u >= 0 && u <= 1); " +
         body + "} assert(x != y); }";
}

/// One loop, both as transformers and as the interpreter runs it.
class Loop {
public:
  using State = std::vector<run::Value>;

  explicit Loop(const std::string& source, Branching branching = Branching::Split)
      : loaded_(source), dataflow_(loaded_.graph), code_(run::compile(loaded_.graph, dataflow_)),
        step_(stepFrom(loaded_.graph, 1, {}, branching)), locals_(loaded_.program) {}

  /// The states after one iteration, over all inputs.
  [[nodiscard]] std::vector<State> successors(const State& state) const {
    std::vector<State> result;
    for (const std::int64_t input : {0, 1}) {
      run::Machine machine(code_, 1, state);
      if (machine.run({.step = 1}, [&](auto, auto) { return run::Value(input); }) ==
          run::Status::AtCut)
        result.push_back(machine.state().value());
    }
    return result;
  }

  [[nodiscard]] Formula isOneOf(const std::vector<State>& states) const {
    const std::vector<Var>& vars = loaded_.graph.cuts()[1].state;
    Formula any = Formula::constant(false);
    for (const State& state : states)
      any = any || (equal(vars[0], run::toRational(state[0]).value()) &&
                    equal(vars[1], run::toRational(state[1]).value()));
    return any;
  }

  Formula post(const Formula& before) {
    Formula any = Formula::constant(false);
    for (const Transition& transition : step_.transitions)
      any = any || strongestPostcondition(before, transition, locals_);
    return any;
  }

  Formula pre(const Formula& after) {
    Formula any = Formula::constant(false);
    for (const Transition& transition : step_.transitions)
      any = any || weakestPrecondition(transition, after, locals_);
    return any;
  }

  Formula failing() { return failingStates(step_.obligations.at(0), locals_); }

private:
  test::Loaded loaded_;
  run::Dataflow dataflow_;
  run::Code code_;
  Step step_;
  LocalSupply locals_;
};

Loop::State randomState(std::mt19937& random) {
  const auto value = [&] { return run::Value(static_cast<std::int64_t>(random() % 15) - 7); };
  return {value(), value()};
}

/// Two steps, so that the second meets the locals of the first.
TEST(Transformers, AgreeWithTheInterpreterOverTwoIterations) {
  std::mt19937 random(7);
  int runs = 0;
  for (int i = 0; i < 60; ++i) {
    const std::string source = randomLoop(random);
    SCOPED_TRACE(source);
    Loop loop(source, i % 2 == 0 ? Branching::Split : Branching::Merge);
    const Loop::State start = randomState(random);
    std::vector<Loop::State> ends;
    for (const Loop::State& middle : loop.successors(start))
      for (const Loop::State& end : loop.successors(middle))
        ends.push_back(end);

    const Formula atStart = loop.isOneOf({start});
    const Formula reached = loop.post(loop.post(atStart));
    EXPECT_FALSE(isSatisfiable(reached && !loop.isOneOf(ends)));
    EXPECT_FALSE(isSatisfiable(atStart && loop.pre(loop.pre(!loop.isOneOf(ends)))));
    for (const Loop::State& end : ends) {
      EXPECT_TRUE(isSatisfiable(reached && loop.isOneOf({end})));
      EXPECT_TRUE(isSatisfiable(atStart && loop.pre(loop.pre(loop.isOneOf({end})))));
      ++runs;
    }
  }
  EXPECT_GT(runs, 25);
}

TEST(Transformers, FailingStatesLeaveTheLoopAndBreakTheAssertion) {
  Loop loop("void f(int x, int y) { while (x < 6) x++; assert(x != y); }");
  const auto fails = [&](std::int64_t x, std::int64_t y) {
    return isSatisfiable(loop.failing() && loop.isOneOf({{x, y}}));
  };
  EXPECT_TRUE(fails(6, 6));
  EXPECT_FALSE(fails(5, 5));
  EXPECT_FALSE(fails(6, 7));
}

} // namespace
} // namespace invgen
