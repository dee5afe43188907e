#include "RandomPolynomials.h"
#include "algebra/Ideal.h"
#include "algebra/Interval.h"
#include "algebra/Nullspace.h"

#include <gtest/gtest.h>

namespace invgen {
namespace {

const Polynomial x = Var{0, Sort::Integer};
const Polynomial y = Var{1, Sort::Integer};
const Polynomial z = Var{2, Sort::Integer};

TEST(Polynomial, ArithmeticAgreesWithEvaluation) {
  test::RandomPolynomials random(Sort::Real);
  for (int i = 0; i < 300; ++i) {
    const Polynomial p = random.polynomial(3);
    const Polynomial q = random.polynomial(2);
    Point point = random.point();
    const Rational valueOfQ = q.evaluate(point);
    ASSERT_EQ((p * q - p).evaluate(point), p.evaluate(point) * (valueOfQ - 1));
    ASSERT_EQ(p * q, Polynomial::sum((q * p).terms()));
    const Rational composed = p.substitute({{random.vars[1], q}}).evaluate(point);
    point[random.vars[1]] = valueOfQ;
    ASSERT_EQ(composed, p.evaluate(point));
  }
}

TEST(Interval, EnclosesEveryValueOnABox) {
  test::RandomPolynomials random(Sort::Real);
  for (int i = 0; i < 1000; ++i) {
    const Point point = random.point();
    Box box;
    for (const auto& [var, value] : point) {
      if (random.between(0, 4) > 0)
        box[var].low = value - random.between(0, 2);
      if (random.between(0, 4) > 0)
        box[var].high = value + random.between(0, 2);
    }
    const Polynomial p = random.polynomial(random.between(1, 3));
    ASSERT_TRUE(rangeOf(p, box).contains(p.evaluate(point)));
  }
}

TEST(Ideal, FindsAMemberThatNeedsACriticalPair) {
  Ideal ideal({x * y - 1, y * z - 1});
  EXPECT_FALSE(ideal.reduce(x - z).isZero());
  ideal.complete(10);
  EXPECT_TRUE(ideal.reduce(x - z).isZero());
  EXPECT_FALSE(ideal.reduce(x - y).isZero());
}

TEST(Ideal, DividesOnlyByUnitsOfTheModulus) {
  EXPECT_TRUE(Ideal({3 * x}, 16).reduce(x * y + 32).isZero());
  EXPECT_FALSE(Ideal({2 * x}, 16).reduce(x).isZero());
}

TEST(Nullspace, RecoversTheEquationOfSomePoints) {
  const std::array vars{*x.asVariable(), *y.asVariable()};
  std::vector<Point> triangular;
  std::vector<Point> distant;
  for (int n = 0; n < 30; ++n) {
    triangular.push_back({{vars[0], n}, {vars[1], n * (n + 1) / 2}});
    distant.push_back({{vars[0], n}, {vars[1], Rational::powerOfTwo(62) - n}});
  }
  EXPECT_TRUE(vanishingPolynomials(monomialsUpTo(vars, 1), triangular).empty());
  EXPECT_EQ(vanishingPolynomials(monomialsUpTo(vars, 2), triangular),
            std::vector{x * x + x - 2 * y});
  EXPECT_EQ(vanishingPolynomials(monomialsUpTo(vars, 1), distant),
            std::vector{x + y - Rational::powerOfTwo(62)});
}

} // namespace
} // namespace invgen
