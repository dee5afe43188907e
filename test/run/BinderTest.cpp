#include "check/Exploration.h"
#include "run/Snippet.h"

#include <gtest/gtest.h>

namespace invgen::check {
namespace {

/// Its `n` is 100, but no pass knows.
Exploration runClaim(const std::string& claim) {
  const test::Snippet loaded(R"(
    /*@ logic integer fact(integer n) = n <= 0 ? 1 : n * fact(n - 1);
        logic integer swaps(integer a, integer b, integer n) = n <= 0 ? a : swaps(b, a, n - 1);
        logic integer ackermann(integer m, integer n) = m == 0 ? n + 1
          : n == 0 ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1));
        logic integer catalan(integer n) =
          n <= 0 ? 1 : \sum(0, n - 1, \lambda integer k; catalan(k) * catalan(n - 1 - k));
        logic real halves(real x, integer n) = n <= 0 ? x : halves(x, n - 1) / 2;
        logic integer fib(integer n) = n < 2 ? n : fib(n - 1) + fib(n - 2);
        logic integer endless(integer n) = endless(n + 1);
        predicate rises(int *a, integer n) = n <= 1 || (a[n - 2] < a[n - 1] && rises(a, n - 1)); */
    int main(void) {
      static int a[100];
      int n = 0;
      for (; n < 100; n++) a[n] = n;
    Filled:
      for (int i = 0; i < n; i++) a[i] *= 2;
      //@ assert )" + claim + ";\n}");
  return explore(loaded.graph, loaded.properties(), Deadline::never(), 100'000'000);
}

class TrueInARun : public testing::TestWithParam<const char*> {};

TEST_P(TrueInARun, HoldsAndItsNegationFails) {
  const std::string claim = GetParam();
  EXPECT_TRUE(std::holds_alternative<Exhausted>(runClaim(claim)));
  EXPECT_TRUE(std::holds_alternative<Counterexample>(runClaim("!(" + claim + ")")));
}

INSTANTIATE_TEST_SUITE_P(
    Binders, TrueInARun,
    testing::Values(
        R"(\forall integer k; 0 <= k < n ==> a[k] == 2 * \at(a[k], Filled))",
        R"(\exists integer k; 0 <= k < n && a[k] == 198)",
        R"(\forall integer k; n <= k < n ==> \false)",
        R"(\forall integer i, j; 0 <= i < j < n ==> a[i] < a[j])",
        R"(\forall int i; 0 < i < n ==> \exists integer j; 0 <= j < i && a[j] + 2 == a[i])",
        R"(\sum(0, n - 1, \lambda integer k; a[k]) == 9900)",
        R"(\sum(n, 0, \lambda integer k; 1) == 0 && \product(n, 0, \lambda integer k; 0) == 1)",
        R"(\sum(1, n, \lambda integer i; \sum(1, i, \lambda integer j; 1 << 70)) == 5050 << 70)",
        R"(\sum(1, n, \lambda integer k; 1.0 / (k * (k + 1))) == 1 - 1.0 / 101)",
        R"(\numof(0, n - 1, \lambda integer k; a[k] % 3 == 0) == 34)",
        R"(\max(0, n - 1, \lambda integer k; a[k] % 7) - \min(1, n - 1, \lambda integer k; a[k]) == 4)",
        R"(\product(1, n, \lambda integer k; k) == fact(n) && fact(n) == n * fact(n - 1))",
        R"(\at(a[\at(a[n / 4], Here)], Filled) == 50 && \at(a, Filled)[n - 1] == 99)",
        "swaps(1, 2, n) == 1 && swaps(1, 2, n + 1) == 2", "ackermann(2, n / 10) == 23",
        "catalan(n / 20) == 42", "halves(3, n) * (1 << 100) == 3",
        "rises(a, n) && rises{Filled}(a, n)"));

TEST(Binders, ShowNothingWhereARunCannotTell) {
  for (const char* claim :
       {R"(\forall integer k; k > n ==> k < 0)", R"(\forall integer k; 0 <= k <= n ==> a[k] >= 0)",
        R"(\exists integer k; 0 <= k < n << 40 && k * k == 2)",
        R"(\exists integer k; n << 64 <= k <= n << 64 && k == 0)",
        R"(\max(n, 0, \lambda integer k; k) == 0)", "fib(n) == 0", "endless(n) == 0"})
    EXPECT_TRUE(std::holds_alternative<Unexplored>(runClaim(claim))) << claim;
}

} // namespace
} // namespace invgen::check
