#include "check/Subdivision.h"
#include "check/Corners.h"
#include "engines/simulation/Dice.h"
#include "logic/Remainders.h"

#include <gtest/gtest.h>

namespace invgen::check {
namespace {

const Var xVar{0};
const Var yVar{1};
const Var uVar{2};
const Polynomial x = xVar;
const Polynomial y = yVar;
const Polynomial u = uVar;
const Box square{{xVar, Interval::around(2)}, {yVar, Interval::around(2)}};
constexpr std::uint64_t plenty = 100'000'000;

/// The points in the unit disc that lie outside the disc of another squared radius.
BasicSet ring(const Rational& inner) {
  return {{1 - x * x - y * y}, {x * x + y * y - inner}, {}, square};
}

TEST(Subdivision, TellsANarrowGapFromANarrowOverlap) {
  const Rational hair(1, 1'000'000);
  EXPECT_EQ(refuteBySubdivision(ring(1 + hair), plenty), Finding::Unsatisfiable);
  EXPECT_NE(refuteBySubdivision(ring(1 - hair), plenty), Finding::Unsatisfiable);
  EXPECT_EQ(refuteBySubdivision(ring(Rational(1, 2)), plenty), Finding::Satisfiable);
}

TEST(Subdivision, StaysUndecidedWithNoWorkOrNoBounds) {
  BasicSet set = ring(2);
  EXPECT_EQ(refuteBySubdivision(set, 0), Finding::Undecided);
  set.box.erase(yVar);
  EXPECT_EQ(refuteBySubdivision(set, plenty), Finding::Undecided);
}

/// Each constraint is exactly 0 at a chosen point, which is often a corner of the box.
TEST(Subdivision, NeverLosesAPointThatOnlyJustBelongs) {
  engines::Dice dice(1);
  const std::vector<Var> vars{xVar, yVar, uVar};
  const auto number = [&] { return Rational(static_cast<std::int64_t>(dice.below(201)) - 100, 7); };
  for (int trial = 0; trial < 200; ++trial) {
    BasicSet set;
    Point point;
    for (const Var var : vars) {
      const Rational scale = Rational(10).pow(static_cast<std::int64_t>(dice.below(13)) - 6);
      point[var] = number() * scale;
      set.box[var] = {point[var] - scale * dice.below(3), point[var] + scale * dice.below(3)};
    }
    for (int i = 0; i < 4; ++i) {
      Polynomial constraint = x;
      for (const Monomial& monomial : monomialsUpTo(vars, 1 + dice.below(4)))
        constraint += Polynomial(monomial, number());
      set.nonnegative.push_back(constraint - constraint.evaluate(point));
    }
    EXPECT_NE(refuteBySubdivision(set, plenty / 50), Finding::Unsatisfiable) << trial;
  }
}

TEST(Corners, SplitOnlyWhereTheGoalIsConvex) {
  const Formula disc = atMost(x * x + y * y, 1);
  const Box box{{uVar, {0, 1}}};
  const auto corners = atCorners({disc, greater((u * x + y).pow(2), 4)}, box);
  const std::vector<std::vector<Formula>> ends{{disc, greater(y * y, 4)},
                                               {disc, greater((x + y).pow(2), 4)}};
  EXPECT_EQ(corners, ends);
  EXPECT_FALSE(atCorners({disc, less((u * x + y).pow(2), 4)}, box));
  EXPECT_FALSE(atCorners({disc, greater((u * x + y).pow(2), 4)}, {}));
}

TEST(Remainders, ReplaceAQuotientButNoWiderSlab) {
  const Polynomial a = Var{0, Sort::Integer};
  const Var q{1, Sort::Integer};
  const auto change = quotientByRemainder(within(a - q * Rational(8), {0, 7}).conjuncts());
  ASSERT_TRUE(change);
  EXPECT_EQ(change->at(q), (a - Var{1, Sort::Real}) * Rational(1, 8));
  EXPECT_FALSE(quotientByRemainder(within(a - q * Rational(8), {0, 70}).conjuncts()));
}

} // namespace
} // namespace invgen::check
