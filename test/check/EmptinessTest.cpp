#include "check/Emptiness.h"

#include <gtest/gtest.h>

namespace invgen {
namespace {

constexpr Var first{0};
constexpr Var second{1};
const Polynomial x = first;
const Polynomial y = second;

EmptinessCertificate::SumOfSquares times(const Rational& weight, std::size_t inequality) {
  return {{inequality}, {Monomial()}, {{weight}}};
}

EmptinessCertificate::SumOfSquares square(const Rational& a, const Rational& b, const Rational& c) {
  return {{}, {Monomial(), Monomial(first)}, {{a}, {b, c}}};
}

TEST(Emptiness, AcceptsAnExactIdentityWithASingularGramMatrix) {
  // (x - 1)^2 + (2x - x^2 - 2) = -1
  const EmptinessCertificate certificate{.squares = {square(1, -1, 1), times(1, 0)}};
  EXPECT_TRUE(provesEmpty(certificate, {.nonnegative = {2 * x - x * x - 2}}));
  EXPECT_FALSE(provesEmpty(certificate, {.nonnegative = {2 * x - x * x - 1}}));
}

TEST(Emptiness, RejectsAGramMatrixThatIsNotSemidefinite) {
  EXPECT_FALSE(provesEmpty({.squares = {square(-1, 0, 0)}}, {}));
  EXPECT_FALSE(
      provesEmpty({.squares = {square(0, 1, 0), times(1, 0)}}, {.nonnegative = {-2 * x - 1}}));
  EXPECT_FALSE(provesEmpty({.squares = {square(1, -2, 1), times(1, 0)}},
                           {.nonnegative = {4 * x - x * x - 2}}));
}

TEST(Emptiness, OnlyTheSetsOwnBoxAbsorbsAResidual) {
  const Polynomial g = Rational(1, 100) * x - 1;
  EXPECT_TRUE(
      provesEmpty({.squares = {times(1, 2)}}, {.nonnegative = {g}, .box = {{first, {0, 99}}}}));
  EXPECT_FALSE(
      provesEmpty({.squares = {times(1, 2)}}, {.nonnegative = {g}, .box = {{first, {0, 100}}}}));
  EXPECT_FALSE(provesEmpty({{.scaling = {{first, {0, 1}}}}, {times(1, 0)}}, {.nonnegative = {g}}));
}

TEST(Emptiness, RejectsCoordinatesThatLosePoints) {
  const BasicSet set{.nonnegative = {x - 1}, .zero = {x * y - 2}};
  EXPECT_TRUE(constraintsOf(set, {}));
  EXPECT_FALSE(constraintsOf(set, {.scaling = {{first, {0, 0}}}}));
  EXPECT_FALSE(constraintsOf(set, {.eliminations = {{0, first}}}));
  EXPECT_FALSE(constraintsOf(set, {.eliminations = {{1, first}}}));
  EXPECT_FALSE(constraintsOf(set, {.homogenisation = {{second, {first}}}}));
  EXPECT_FALSE(constraintsOf(set, {.homogenisation = {{Var{2}, {first, first}}}}));
}

TEST(Emptiness, RejectsIndicesAndSizesThatDoNotFit) {
  const BasicSet set{.nonnegative = {-1}};
  EXPECT_TRUE(provesEmpty({.squares = {times(1, 0)}}, set));
  EXPECT_FALSE(provesEmpty({.squares = {times(1, 1)}}, set));
  EXPECT_FALSE(provesEmpty({.squares = {{{0}, {Monomial()}, {{1, 1}}}}}, set));
  EXPECT_FALSE(provesEmpty({.multipliers = {{0, 1}}}, set));
}

} // namespace
} // namespace invgen
