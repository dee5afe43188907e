#include "check/Exploration.h"
#include "run/Snippet.h"

#include <gtest/gtest.h>

namespace invgen::check {
namespace {

using test::Snippet;

Exploration exploreAll(const Snippet& loaded) {
  return explore(loaded.graph, loaded.properties(), Deadline::never(), 100'000'000);
}

template <class Result>
bool gives(const std::string& body) {
  return std::holds_alternative<Result>(exploreAll(Snippet("int main() {" + body + "}")));
}

TEST(Exploration, TriesEveryValueOfARange) {
  const std::string start = "int n = unknown(), s = 0; assume(-5 <= n && n <= 50);"
                            "for (int i = 0; i < n; i++) s += i;";
  EXPECT_TRUE(gives<Exhausted>(start + "assert(s <= 1225 && n >= -5);"));
  EXPECT_TRUE(gives<Counterexample>(start + "assert(s < 1225);"));
  EXPECT_TRUE(gives<Counterexample>(start + "assert(n > -5);"));
}

TEST(Exploration, ClosesEndlessLoops) {
  const std::string walk = "unsigned char x = 0; while (unknown()) { x += unknown() ? 6 : 10;";
  EXPECT_TRUE(gives<Exhausted>(walk + "assert(x != 101); }"));
  EXPECT_TRUE(gives<Counterexample>(walk + "assert(x != 2); }"));
  EXPECT_TRUE(gives<Exhausted>("for (int x = 1;; x = x * 2 % 1001) assert(x % 7);"));
}

TEST(Exploration, TellsStatesApartByTheirArrays) {
  EXPECT_TRUE(
      gives<Counterexample>("static int a[5000]; while (unknown()) a[9]++; assert(a[9] < 50);"));
}

TEST(Exploration, AValueThatIsCopiedAndThenUsedIsNoFlag) {
  EXPECT_TRUE(gives<Unexplored>("int c = unknown(); long d = c; if (c) assert(d != 77);"));
}

TEST(Exploration, TriesBothZerosAndNan) {
  const std::string start = "float x = __VERIFIER_nondet_float();";
  EXPECT_TRUE(gives<Counterexample>(start + "assume(0 <= x && x <= 0); assert(1 / x > 0);"));
  EXPECT_FALSE(gives<Exhausted>(start + "assume(!(x < 1) && !(x > 1)); assert(x == 1);"));
  EXPECT_TRUE(gives<Exhausted>(start + "assume(1 <= x && x <= 1.001f); assert(x * x >= x);"));
}

TEST(Exploration, RejectsWhatItCannotExecute) {
  EXPECT_TRUE(gives<Unexplored>("int n = unknown(); assert(n != 123456789);"));
  EXPECT_TRUE(gives<Unexplored>("double x = unknown() ? 1 : 2; assert(sin(x) > 0);"));
  EXPECT_TRUE(gives<Unexplored>("int a[5000]; a[0] = 0; assert(a[unknown() != 0] == 0);"));
  EXPECT_TRUE(gives<Unexplored>("int k = unknown() ? 1 : 40; assert(1 << k != 3);"));
}

TEST(Exploration, ReportsRanges) {
  const Snippet loaded("int main() { int i = 3; while (i < 1000) i += 2; assert(i == 1001); }");
  const Formula range = Formula::all(std::get<Exhausted>(exploreAll(loaded)).ranges.at(1));
  const Var i = loaded["i"];
  for (const int value : {2, 3, 1001, 1002})
    EXPECT_EQ(range.holdsAt({{i, value}}), value == 3 || value == 1001);
}

} // namespace
} // namespace invgen::check
