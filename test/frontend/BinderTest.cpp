#include "frontend/Fixtures.h"

namespace invgen::frontend {
namespace {

std::string listingOf(const std::string& theory, const std::string& claim) {
  return toText(programOf("/*@ logic integer zero = 0; " + theory + " */\n/*@ ensures " + claim +
                          "; */ void f(int *v, int **w, int n) {}"));
}

TEST(Binders, TakeTheirLimitsFromTheGuard) {
  const auto limitsOf = [](const std::string& claim) {
    std::vector<Rational> limits;
    const Program program = programOf("void f(int n) { /*@ assert " + claim + "; */ }");
    forEachNode(statementsOf<Assert>(program).at(0).condition, [&](const ExprNode& node) {
      for (std::size_t i = 1; node.op == Op::Exists && i < node.operands.size(); ++i)
        if (node.operands[i]->op == Op::Constant)
          limits.push_back(node.operands[i]->value);
    });
    return limits;
  };
  using Limits = std::vector<Rational>;
  EXPECT_EQ(limitsOf("\\forall integer k; 0 < k < 5000 ==> k != n"), (Limits{1, 4999}));
  EXPECT_EQ(limitsOf("\\exists integer k; !(k - 2 < 0) && 1 + k <= 5000 && k * k == n"),
            (Limits{2, 4999}));
  EXPECT_EQ(limitsOf("\\exists integer i, j; 0 <= i < j < 5000 && i * j == n"),
            (Limits{4999, 0, 4998}));
  EXPECT_EQ(limitsOf("\\exists short k; k * k == n"), (Limits{-32768, 32767}));
  EXPECT_EQ(limitsOf("\\exists integer k; 0 <= k && (k < 5000 || k == n)"), Limits{});
  EXPECT_EQ(limitsOf("\\forall integer k; 0 <= k < 5000 && k * k != n"), Limits{});
}

TEST(Binders, MeasureARecursionByAComparison) {
  EXPECT_TRUE(has(listingOf("logic integer s(int *v, integer a, integer b) ="
                            "  a >= b ? 0 : v[a] + s(v, a + 1, b);",
                            "s(v, 0, n) == 0"),
                  ", (k1 - k0), 0, "));
}

TEST(Binders, AreArbitraryWhereTheyWouldNeedAStatement) {
  EXPECT_FALSE(has(listingOf("", "\\forall integer k; 0 <= k < n ==> w[k] != v"), "k0"));
  EXPECT_FALSE(
      has(listingOf("logic integer s(int *v, integer n) = n <= 0 ? 0 : *v + s(v + 1, n - 1);",
                    "s(v, n) == 0"),
          "function"));
}

TEST(Binders, KeepMemoryOnlyForAPlaceThatIsNotFixed) {
  EXPECT_FALSE(has(listingOf("", "v[n] == \\old(v[n])"), "remember"));
  EXPECT_TRUE(
      has(listingOf("", "\\forall integer k; 0 <= k < n ==> v[k] == \\old(v[k])"), "remember"));
}

TEST(Binders, AreNamedAtTheLoopsWhereTheyMeanTheSame) {
  const auto namesIn = [](const std::string& body) {
    const Program program = programOf(
        "/*@ logic integer total(int *v, integer n) = n <= 0 ? 0 : total(v, n - 1) + v[n - 1]; */"
        "/*@ ensures total(v, n) == 0; */ void f(int *v, int n) {" +
        body + "}");
    return std::ranges::find_if(program.blocks,
                                [](const Block& block) { return block.loop.has_value(); })
        ->loop->functions;
  };
  EXPECT_EQ(namesIn("while (n > 0) v[--n] = 0;"), std::set<std::string>{"total(v, {})"});
  EXPECT_TRUE(namesIn("while (n-- > 0) *v++ = 0;").empty());
  EXPECT_TRUE(namesIn("for (int v = 0; v < n; v++) {}").empty());
}

} // namespace
} // namespace invgen::frontend
