#include "driver/Predicates.h"

#include <gtest/gtest.h>

namespace invgen::driver {
namespace {

using Texts = std::vector<std::string>;

const Polynomial x = Var{0, Sort::Integer};
const Polynomial y = Var{1, Sort::Integer};
const Polynomial hidden = Var{2, Sort::Integer};
const Program program{.variables = std::vector<Variable>(3, {"", Type::integer()})};
const LoopSite loop{{}, {{0, "x"}, {1, "s->y"}}};

TEST(PredicatesInScope, ReplaceAHiddenVariableByItsValue) {
  EXPECT_EQ(predicatesInScope(program, loop, {equal(hidden, y + 1), less(x, hidden)}),
            Texts{"x <= s->y"});
}

TEST(PredicatesInScope, DropWhatCannotBeSaid) {
  EXPECT_EQ(predicatesInScope(program, loop, {atMost(x, hidden), atMost(x, 5)}), Texts{"x <= 5"});
  EXPECT_EQ(predicatesInScope(program, loop, {atMost(x, hidden) || atMost(x, 5)}), Texts{});
}

TEST(PredicatesInScope, GiveNoIntegerAFractionalValue) {
  EXPECT_EQ(predicatesInScope(program, loop, {equal(hidden * 2, x), divisible(hidden, 3)}),
            Texts{});
}

TEST(PredicatesInScope, KeepTheTighterOfTwoBounds) {
  EXPECT_EQ(predicatesInScope(program, loop, {atMost(x, 9), atMost(x * 2, 10), atLeast(x, 1)}),
            (Texts{"x <= 5", "1 <= x"}));
}

} // namespace
} // namespace invgen::driver
