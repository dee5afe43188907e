// The rule for filters, with no engine around it.

#include "Loaded.h"
#include "check/Checker.h"
#include "check/LinearSystem.h"
#include "logic/BasicSet.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <random>

namespace invgen::check {
namespace {

/// x' = A x + b u from x = 0, for u in [-1, 1]. Each row of A sums to less than 1 in magnitude.
struct RandomSystem {
  explicit RandomSystem(unsigned seed) : order(1 + seed % 6) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> entry(-1, 1);
    for (std::size_t i = 0; i < order; ++i) {
      AffineForm& form = move.emplace_back(AffineForm{std::vector<double>(order)});
      double sum = 0;
      for (double& each : form.row)
        sum += std::abs(each = entry(random));
      for (double& each : form.row)
        each *= (seed % 3 == 0 ? 0.995 : 0.9) / sum;
      form.weights[Monomial(Var{0, Sort::Real})] = entry(random);
    }
  }

  /// Of the first variable: the l1 norm of its impulse response.
  [[nodiscard]] double worstCase() const {
    std::vector<double> state;
    for (const AffineForm& form : move)
      state.push_back(form.weights.begin()->second);
    double sum = 0;
    for (int step = 0; step < 5000; ++step) {
      sum += std::abs(state[0]);
      std::vector<double> next;
      for (const AffineForm& form : move)
        next.push_back(std::inner_product(state.begin(), state.end(), form.row.begin(), 0.0));
      state = next;
    }
    return sum;
  }

  std::size_t order;
  std::vector<AffineForm> move;
};

TEST(PeakGain, BoundsARandomSystemJustAboveItsWorstCase) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const RandomSystem random(seed);
    AffineForm first{std::vector<double>(random.order)};
    const LinearSystem system({{{}, 0, std::vector(random.order, first)}, {0, 0, random.move}},
                              std::vector<double>(random.order, 250));
    first.row[0] = 1;
    const Interval range = system.rangeOf(first);
    const Rational worst = Rational::fromDouble(random.worstCase());
    EXPECT_TRUE(range.contains(Interval::around(worst))) << "seed " << seed;
    EXPECT_TRUE(Interval::around(worst * Rational(101, 100)).contains(range)) << "seed " << seed;
  }
}

TEST(PeakGain, GivesNoBoundWithoutDecay) {
  for (const double pole : {1.0, -1.0, 1.001}) {
    const AffineForm move{{pole}, 0, {{Monomial(Var{0, Sort::Real}), 0.001}}};
    EXPECT_FALSE(LinearSystem({{{}, 0, {AffineForm{{0}}}}, {0, 0, {move}}}, {10})
                     .rangeOf({{1}})
                     .isBounded());
  }
}

/// Whether the rule proves the first property, with each variable of the state in [-size, size].
bool provesWithin(const std::string& source, const Rational& size, bool hasFilter = true) {
  const test::Loaded loop(source);
  const std::vector<Var>& state = loop.graph.cuts().at(1).state;
  Argument argument{.invariant = {{}, {}}, .properties = {0}};
  for (const Var var : state)
    argument.invariant[1].push_back(within(var, Interval::around(size)));
  if (hasFilter)
    argument.filters.push_back({{{1, state}}});
  return std::holds_alternative<Proof>(
      checkArgument(loop.graph, argument, nullptr, Deadline::in(60)));
}

/// The l1 norm to `y` is 1.2492.
std::string biquad(const std::string& bound, const std::string& start = "0",
                   const std::string& extra = "") {
  return "float sample(void); int main() { float a = " + start + R"(, b = 0;
    for (;;) {
      float x = sample();
      assume(x >= -1 && x <= 1);
      float y = 0.25f * x + 1.25f * a - 0.5f * b;
      b = a, a = y;)" +
         extra + "assert(y <= " + bound + "); } }";
}

TEST(PeakGain, ProvesABoxThatIsNotInductive) {
  EXPECT_TRUE(provesWithin(biquad("1.5f"), 2));
  EXPECT_FALSE(provesWithin(biquad("1.5f"), 2, false));
}

TEST(PeakGain, RejectsFalseClaims) {
  EXPECT_FALSE(provesWithin(biquad("1.1f"), 2));
  EXPECT_FALSE(provesWithin(biquad("1.5f"), 1));
  EXPECT_FALSE(provesWithin(biquad("1.5f", "1.5f"), 2));
  EXPECT_FALSE(provesWithin(biquad("1.5f", "0", "if (unknown()) b = -b;"), 2));
  EXPECT_FALSE(provesWithin(biquad("1.5f", "0", "if (unknown()) a = 1.5f, b = 0;"), 2));
  EXPECT_FALSE(provesWithin(biquad("1.5f", "0", "a += 0.2f * a * a;"), 2));
}

TEST(PeakGain, KeepsACoefficientThatIsTooSmallForADouble) {
  EXPECT_FALSE(provesWithin(R"(int main() { double x = 1e300;
    for (;;) { assert(x * 1e-170 * 1e-160 < 1e-35); x = x * 0.5; } })",
                            Rational::fromDouble(2e300)));
}

/// Whether the rule proves a bound on the same filter over a ring of 4, read with some period.
bool provesOverRing(const std::string& bound, unsigned period, const std::string& extra = "") {
  const test::Loaded loop(R"(float sample(void); int main() { float r[4] = {0};
    for (int k = 0;; k = (k + 1) % 4) {
      float x = sample();
      assume(x >= -1 && x <= 1);
      float y = 0.25f * x + 1.25f * r[(k + 3) % 4] - 0.5f * r[(k + 2) % 4];
      r[k] = y;)" + extra +
                          "assert(y <= " + bound + "); } }");
  std::vector<Var> state = loop.graph.cuts().at(1).state;
  std::erase(state, loop["k"]);
  Argument argument{.invariant = {{}, {within(loop["k"], {0, 3})}}, .properties = {0}};
  for (const Var var : state)
    argument.invariant[1].push_back(within(var, Interval::around(2)));
  argument.filters.push_back({.state = {{1, state}}, .phase = Phase{loop["k"], period}});
  return std::holds_alternative<Proof>(
      checkArgument(loop.graph, argument, nullptr, Deadline::in(60)));
}

TEST(PeakGain, FollowsThePhasesOfARing) {
  EXPECT_TRUE(provesOverRing("1.26f", 4));
  EXPECT_FALSE(provesOverRing("1.24f", 4));
  EXPECT_FALSE(provesOverRing("1.26f", 4, "if (k == 2) r[1] = -r[1];"));
  EXPECT_FALSE(provesOverRing("1.26f", 4, "if (k == 2 && unknown()) k = 0;"));
}

TEST(PeakGain, RejectsAWrongPeriod) {
  for (const unsigned period : {0U, 1U, 2U, 3U, 1000U})
    EXPECT_FALSE(provesOverRing("1.26f", period)) << "period " << period;
}

TEST(PeakGain, RejectsAFilterThatDoesNotFitTheProgram) {
  const test::Loaded loop(biquad("1.5f"));
  const Var a = loop["a"];
  EXPECT_TRUE((Filter{{{1, {a}}}}.fits(loop.graph)));
  EXPECT_FALSE((Filter{{{entryCut, {a}}}}.fits(loop.graph)));
  EXPECT_FALSE((Filter{{{2, {a}}}}.fits(loop.graph)));
  EXPECT_FALSE((Filter{{{1, {Var{1000, Sort::Real}}}}}.fits(loop.graph)));
  EXPECT_FALSE((Filter{{{1, {a}}}, Branching::Merge, {{0, {2, 1}}}}.fits(loop.graph)));
}

} // namespace
} // namespace invgen::check
