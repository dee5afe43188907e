#include "logic/Terms.h"

#include "logic/TermPrinting.h"

#include <gtest/gtest.h>

namespace invgen::terms {
namespace {

constexpr Var array{0, Sort::Integer};
constexpr Var length{1, Sort::Integer};

TEST(Terms, ThoseThatDifferOnlyInTheirBindersAreOne) {
  EXPECT_EQ(total(bound(0), element(array, bound(0)), length),
            total(bound(7), element(array, bound(7)), length));
  EXPECT_NE(total(bound(0), element(array, bound(0)), length),
            total(bound(7), element(array, bound(0)), length));
}

TEST(Terms, SubstitutionCapturesNothing) {
  const Formula occurs = some({bound(0)}, equal(element(array, bound(0)), length));
  EXPECT_EQ(rewrite(occurs, {{length, bound(0)}}),
            some({bound(1)}, equal(element(array, bound(1)), bound(0))));
  EXPECT_EQ(rewrite(occurs, {{bound(0), 5}}), occurs);
}

TEST(Terms, QuotientsOfConstantsTruncate) {
  EXPECT_EQ(quotient(-7, 2), Polynomial(-3));
  EXPECT_EQ(quotient(Polynomial(length) * 4, 2), Polynomial(length) * 2);
  EXPECT_FALSE(quotient(1, 0).isConstant());
}

TEST(Terms, ARecurBelongsToTheRecursionAroundIt) {
  const Polynomial recur = make({.kind = Application::Kind::Recur, .arguments = {1}});
  Application call{.kind = Application::Kind::Recursion,
                   .arguments = {length},
                   .binders = {bound(0)},
                   .body = recur};
  EXPECT_FALSE(symbolsOf(element(array, recur)).isGround());
  EXPECT_TRUE(symbolsOf(make(call)).isGround());
  call.measure = recur;
  EXPECT_THROW(make(call), std::invalid_argument);
}

TEST(Terms, ASumIsPrintedWithItsEndsInOrder) {
  const Var start{2, Sort::Integer};
  const Naming name = [&](Var var) { return var == array ? "a[{}]" : var == length ? "n" : "s"; };
  const auto upTo = [](Var end) { return total(bound(0), element(array, bound(0)), end); };
  const std::string summand = ", \\lambda integer k; a[k])";
  EXPECT_EQ(toAcsl(equal(upTo(length), 0), name),
            "(\\sum(0, n - 1" + summand + " - \\sum(n, -1" + summand + ") == 0");
  Bounds known;
  ASSERT_TRUE(known.assume(atLeast(length, 0) && atLeast(length, start)));
  EXPECT_EQ(toAcsl(equal(upTo(length), 0), name, known), "\\sum(0, n - 1" + summand + " == 0");
  EXPECT_EQ(toAcsl(equal(upTo(length), upTo(start)), name, known),
            "\\sum(s, n - 1" + summand + " == 0");
}

TEST(Terms, AnIndexIsAnInteger) {
  EXPECT_THROW(element(array, Var{2, Sort::Real}), std::invalid_argument);
  EXPECT_THROW(total(length, 1, length), std::invalid_argument);
}

} // namespace
} // namespace invgen::terms
