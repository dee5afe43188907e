#include "interpolation/Interpolation.h"

#include <gtest/gtest.h>
#include <random>

namespace invgen::interpolation {
namespace {

constexpr Var first{0};
constexpr Var second{1};
const Polynomial x = first;
const Polynomial y = second;
const Polynomial z = Var{2};

Result resultOf(const Formula& a, const Formula& b) {
  return interpolate(sidesOf(a, b).value(), {.deadline = Deadline::in(120)});
}

bool isUnsatisfiable(const Formula& formula) {
  return smt::solve(formula, {Deadline::in(60)}).answer == smt::Answer::Unsat;
}

/// Has Z3 confirm the answer afresh.
Formula confirmedInterpolant(const Formula& a, const Formula& b) {
  const Formula interpolant = std::get<Interpolant>(resultOf(a, b)).formula();
  EXPECT_TRUE(isUnsatisfiable(a && !interpolant));
  EXPECT_TRUE(isUnsatisfiable(b && interpolant));
  return interpolant;
}

/// A set, with points that are known to lie in it.
struct Shape {
  Formula formula;
  std::vector<Point> points;
};

/// Places random shapes in a plane that is shifted and scaled at random.
class Plane {
public:
  explicit Plane(unsigned seed) : random_(seed) {
    unit_ = Rational(10).pow(between(-5, 3));
    for (Rational& offset : offset_)
      offset = seed % 2 == 0 ? unit_ * between(-100'000, 100'000) : 0;
  }

  int between(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }

  /// It holds the centre, and stays within a distance of 1 from it.
  Shape shapeAt(const Rational& centreX, const Rational& centreY) {
    const Polynomial u = (x - offset_[0]) * (1 / unit_) - centreX;
    const Polynomial v = (y - offset_[1]) * (1 / unit_) - centreY;
    const Polynomial local = Var{nextLocal_++};
    Polynomial slant = between(-3, 3) * u;
    slant += between(-3, 3) * v;
    const std::array<Formula, 4> kinds{
        atMost(u * u + v * v + slant * slant, 1),
        atMost(u * u + v * v + local * local, 1) && atLeast(slant + local, 0),
        within(u, Interval::around({7, 10})) && within(v, Interval::around({7, 10})),
        atMost(u * u + v * v, 1) && equal(v, between(1, 3) * u * u)};
    Shape shape{kinds[between(0, 3)]};
    for (int i = -4; i <= 4; ++i)
      for (int j = -4; j <= 4; ++j) {
        const Point point{{first, offset_[0] + unit_ * (centreX + Rational(i, 4))},
                          {second, offset_[1] + unit_ * (centreY + Rational(j, 4))}};
        if (shape.formula.holdsAt(point))
          shape.points.push_back(point);
      }
    return shape;
  }

private:
  std::mt19937 random_;
  Rational unit_;
  std::array<Rational, 2> offset_;
  std::uint32_t nextLocal_ = 2;
};

TEST(Interpolation, SeparatesRandomDisjointSets) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Plane plane(seed);
    // Shapes in a row, alternately of A and of B.
    std::array<Shape, 2> sides{{{Formula::constant(false)}, {Formula::constant(false)}}};
    for (int i = 0, count = plane.between(2, 4); i < count; ++i) {
      const Shape shape = plane.shapeAt(Rational(5 * i, 2), plane.between(-1, 1));
      Shape& side = sides[i % 2];
      side.formula = side.formula || shape.formula;
      side.points.insert(side.points.end(), shape.points.begin(), shape.points.end());
    }
    const Result result = resultOf(sides[0].formula, sides[1].formula);
    ASSERT_TRUE(std::holds_alternative<Interpolant>(result));
    const Formula interpolant = std::get<Interpolant>(result).formula();
    EXPECT_TRUE(interpolant.isAtom());
    for (const Point& point : sides[0].points)
      EXPECT_TRUE(interpolant.holdsAt(point));
    for (const Point& point : sides[1].points)
      EXPECT_FALSE(interpolant.holdsAt(point));
  }
}

TEST(Interpolation, NeverSeparatesRandomOverlappingSets) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Plane plane(seed);
    const Formula near = plane.shapeAt(0, 0).formula;
    const Formula a = near || plane.shapeAt(5, 0).formula;
    const Formula b = plane.shapeAt(0, 0).formula;
    EXPECT_FALSE(findSeparator(sidesOf(a, b).value(), {.maxRelaxation = 4}));
    EXPECT_TRUE(std::holds_alternative<Compatible>(resultOf(a, b)));
  }
}

TEST(Interpolation, SetsThatShareOnePointAreCompatible) {
  EXPECT_TRUE(std::holds_alternative<Compatible>(
      resultOf(atMost(x * x + y * y, 1), atMost((x - 2) * (x - 2) + y * y, 1))));
}

TEST(Interpolation, RecoversExactCoefficientsWhereSetsTouch) {
  EXPECT_TRUE(
      confirmedInterpolant(less(x * x + y * y, 1), atMost((x - 2) * (x - 2) + y * y, 1)).isAtom());
  EXPECT_TRUE(
      confirmedInterpolant(atMost(3 * x, z) && atMost(z, 7 * y), greater(3 * x, 7 * y)).isAtom());
}

TEST(Interpolation, FallsBackOnABooleanCombinationAtACorner) {
  const Formula quadrant = atLeast(x, 0) && atLeast(y, 0);
  EXPECT_FALSE(confirmedInterpolant(quadrant, !quadrant).isAtom());
  EXPECT_FALSE(confirmedInterpolant(!quadrant, quadrant).isAtom());
}

TEST(Interpolation, SeparatesSetsThatOnlyEquationsDescribe) {
  const Formula between = confirmedInterpolant(equal(x * x + y * y, 1), equal(x * x + y * y, 2));
  EXPECT_EQ(between.atom().relation, Relation::Positive);
}

TEST(Interpolation, AnEmptySideGivesAConstant) {
  EXPECT_TRUE(confirmedInterpolant(atMost(z * z - 2 * z + 2, 0), atLeast(x, 0)).isFalse());
  EXPECT_TRUE(confirmedInterpolant(atLeast(x, 0), Formula::constant(false)).isTrue());
}

TEST(Interpolation, TheCheckRejectsALocalUnknownAndAMissingCase) {
  const Sides sides = sidesOf(atLeast(x, 1) && atLeast(y, 1), less(x, 0)).value();
  const auto flawOf = [&](const Separator& s) {
    return findFlaw({{{s}}}, sides, Deadline::never());
  };
  const Separator::Evidence byZ3{{0, {}}};
  EXPECT_FALSE(flawOf({atLeast(x, 0), byZ3, byZ3}));
  EXPECT_TRUE(flawOf({atLeast(x, 0) && atLeast(y, 0), byZ3, byZ3}));
  EXPECT_TRUE(flawOf({atLeast(x, 2), byZ3, byZ3}));
  EXPECT_TRUE(flawOf({atLeast(x, -1), byZ3, byZ3}));
  EXPECT_TRUE(flawOf({atLeast(x, 2), {}, byZ3}));
  EXPECT_TRUE(flawOf({atLeast(x, -1), byZ3, {}}));
}

} // namespace
} // namespace invgen::interpolation
