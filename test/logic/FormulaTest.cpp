#include "RandomPolynomials.h"
#include "logic/BasicSet.h"
#include "logic/Bounds.h"
#include "logic/Elimination.h"
#include "logic/Printing.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace invgen {
namespace {

const Polynomial i = Var{0, Sort::Integer};
const Polynomial j = Var{1, Sort::Integer};
const Polynomial r = Var{2, Sort::Real};

Atom randomAtom(test::RandomPolynomials& random) {
  const auto relation = static_cast<Relation>(random.between(0, 5));
  return {random.polynomial(random.between(1, 2)), relation,
          relation >= Relation::Divisible ? random.between(2, 6) : 0};
}

Formula randomFormula(test::RandomPolynomials& random, int depth) {
  if (depth == 0)
    return randomAtom(random);
  const Formula left = randomFormula(random, depth - 1);
  const Formula right = randomFormula(random, depth - 1);
  return random.between(0, 1) == 0 ? left && right : left || right;
}

TEST(Formula, NormalisingAndNegatingKeepTheMeaning) {
  for (const Sort sort : {Sort::Integer, Sort::Real}) {
    test::RandomPolynomials random(sort);
    for (int round = 0; round < 3000; ++round) {
      const Atom atom = randomAtom(random);
      const Point point = random.point();
      const bool holds = atom.holdsFor(atom.polynomial.evaluate(point));
      ASSERT_EQ(Formula(atom).holdsAt(point), holds) << toText(atom);
      ASSERT_EQ((!Formula(atom)).holdsAt(point), !holds) << toText(atom);
    }
  }
}

TEST(Formula, TightensOverTheIntegers) {
  EXPECT_EQ(greater(2 * i, 1), atLeast(i, 1));
  EXPECT_TRUE(equal(2 * i, 1).isFalse());
  EXPECT_TRUE(divisible(4 * i + 8, 4).isTrue());
}

TEST(Bounds, AndNormalFormsKeepEverySolution) {
  for (const Sort sort : {Sort::Integer, Sort::Real}) {
    test::RandomPolynomials random(sort);
    for (int round = 0; round < 500; ++round) {
      const Point point = random.point();
      Formula formula = randomFormula(random, 2);
      formula = formula.holdsAt(point) ? formula : !formula;
      Bounds bounds;
      ASSERT_TRUE(bounds.assume(formula)) << toText(formula);
      const Formula other = randomFormula(random, 1);
      ASSERT_EQ(bounds.simplify(other).holdsAt(point), other.holdsAt(point));
      const auto sets = disjunctiveNormalForm(formula, 100).value();
      ASSERT_TRUE(std::ranges::any_of(
          sets, [&](const BasicSet& set) { return set.toFormula().holdsAt(point); }));
    }
  }
}

TEST(Bounds, FindsTheBoxOfADisc) {
  Bounds bounds;
  ASSERT_TRUE(bounds.assume(atMost(i * i + j * j, 25)));
  EXPECT_EQ(bounds.range(i), Interval::around(5));
  EXPECT_FALSE(bounds.assume(greater(j, 5)));
}

TEST(Elimination, NeverMakesAnIntegerAFraction) {
  EXPECT_EQ(eliminateDefinitions({equal(j, i + 1), atLeast(j, 5)}), std::vector{atLeast(i, 4)});
  const std::vector kept{equal(2 * j, 3 * i), atLeast(j, 5)};
  EXPECT_EQ(eliminateDefinitions(kept), kept);
}

TEST(Printing, ReadsLikeSource) {
  EXPECT_EQ(toText(atLeast(i, 0) && less(i, j)), "0 <= v0 && v0 < v1");
  EXPECT_EQ(toText(atMost(r * r * Rational(1, 2), 3) || divisible(i - 1, 4)),
            "0.5*v2*v2 <= 3 || (v0 - 1) % 4 == 0");
  EXPECT_EQ(toSmtLib(greater(r, i * Rational(1, 3))),
            "(> (+ (* (- (/ 1.0 3.0)) (to_real v0)) v2) 0.0)");
}

} // namespace
} // namespace invgen
