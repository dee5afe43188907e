#include "frontend/Fixtures.h"

namespace invgen::frontend {
namespace {

const std::string declarations = R"(
#include <limits.h>
#include <stdint.h>
#include <float.h>
#define TWICE(x) ((x) + (x))
#define GLUE(a, b) a##b
#define FIRST(x, ...) x
#define SELF SELF
enum { SELF = 7 };
typedef unsigned char byte;
struct pair { int first; struct { short second; }; };
/*@ logic integer square(integer n) = n * n;
    predicate even(integer n) = n % 2 == 0; */
)";

std::string inMain(const std::string& comment) {
  return "int main(void) {\nstruct pair p = {1, {2}}; int a[3] = {4, 5, 6};\n" + comment + "\n}";
}

class TrueClaim : public testing::TestWithParam<const char*> {};

TEST_P(TrueClaim, FoldsToTrueAndItsNegationDoesNot) {
  const std::string claim = GetParam();
  EXPECT_TRUE(foldsToTrue(declarations + inMain("//@ assert " + claim + ";")));
  EXPECT_FALSE(foldsToTrue(declarations + inMain("//@ assert !(" + claim + ");")));
}

INSTANTIATE_TEST_SUITE_P(
    Acsl, TrueClaim,
    testing::Values("1 + 2 * 3 == 7", "1 < 2 <= 2 == 2", "!(3 > 2 > 2)", "INT_MAX + 1 > INT_MAX",
                    "UINT64_MAX + 1 == 1 << 64", "-7 / 2 == -3 && -7 % 2 == -1", "-7 >> 1 == -4",
                    "1 / 2.0 == 0.5", "0.1 + 0.2 == 0.3", "0.1f != 0.1", "1e-3 == .001",
                    "0x1.8p1 == 3 && 010 == 8 && 0xFFu == 255", "'a' == 97 && '\\n' == 10",
                    "(byte)257 == 1 && (unsigned)-1 == UINT_MAX && (int)-2.5 == -2",
                    "(double)DBL_MAX == DBL_MAX", "\\false ==> \\false ==> \\false",
                    "(1 < 2 <==> 2) && (\\true ^^ 0)", "(6 & 3) == 2 && (6 ^ 3) == 5 && ~0 == -1",
                    "(0 ? 1 : 2.5) == 2.5", "\\abs(-2) == \\max(1, \\min(2, 3))",
                    "\\pow(2, -2) == 0.25 && \\floor(-0.5) == -1", "TWICE(TWICE(1)) == GLUE(0, 4)",
                    "FIRST(SELF, 2, 3) == 7", "sizeof(struct pair) == sizeof p",
                    "p.first + p.second == 3 && *(a + 1) == 5 && &a[2] - a == 2",
                    "\\let n = 3; square(n) == 9 && !even(n)", "2 \\in (1..3)",
                    "\\forall integer i; 0 <= i < 3 ==> a[i] == i + 4", "\\exists byte b; b > 254",
                    "!\\exists int i, j; 0 <= i < j <= 2 && a[i] >= a[j]"));

TEST(Annotations, ReadThePapersPowers) {
  EXPECT_TRUE(foldsToTrue("void f(void) { /* Post: -2^2 == -4 && 2 * 3^2 in [18, 18] */ }"));
  EXPECT_TRUE(foldsToTrue("void f(void) {\n/**\n * POST: 2 *\n *   3 == 6\n */ }"));
}

TEST(Annotations, UseTheMacrosOfTheirOwnPlace) {
  EXPECT_TRUE(foldsToTrue("#define N 1\nvoid f(void) {\n//@ assert N == 1;\n#undef N\n#define N 2\n"
                          "//@ assert N == 2;\n#if 0\n//@ assert 0;\n#endif\n}"));
}

TEST(Annotations, TakeAContractFromAPrototypeWithOtherNames) {
  EXPECT_TRUE(foldsToTrue("//@ requires limit > 0;\nvoid set(int limit);\n"
                          "int main(void) { set(3); }\nvoid set(int other);"));
}

TEST(Annotations, ReportMistakesWithTheirPlace) {
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"//@ asert 1;", "3:5: error: unknown clause 'asert'"},
      {"//@ assert q > 0;", "3:12: error: unknown name 'q'"},
      {"//@ assert p.third;", "has no member 'third'"},
      {"//@ assert a[0] = 1;", "3:17: error: expected ';' in this annotation, found '='"},
      {"//@ assert 1 < 2 > 1;", "point one way"},
      {"//@ assert 1.5 % 2;", "must be integers"},
      {"//@ assert \\result;", "belongs in the 'ensures'"},
      {"//@ assert \\old(p.first);", "does not exist at the start"},
      {"//@ assert 08;", "malformed"},
      {"//@ requires 1;", "just before a function"},
      {"//@ loop invariant 1;", "just before a loop"},
      {"//@ admit 1;", "not supported"},
      {"//@ assert \\sum(0, 1, 2);", "\\lambda of one integer"},
      {"//@ assert \\lambda integer k; k;", "\\lambda belongs in"},
      {"L:; int late = 0; //@ assert \\at(late, L);", "does not exist at the label 'L'"},
      {"a[0] = /*@ assert 1; */ 2;", "between statements"},
      {"/* Post: a[0] = 4 */", "expected an operator"},
      {"/* Post: a[0]^1000 > 0 */", "degree limit"},
      {"//@ assert 1e99999 > 0;", "limit"},
      {"//@ assert " + repeated("(", 1000) + "1;", "limit"},
      {"#define D(x) (x + x)\n//@ assert " + repeated("D(", 40) + "1" + repeated(")", 40) + ";",
       "limit"}};
  for (const auto& [comment, message] : mistakes) {
    const Unit unit =
        loadSource("struct pair { int first; struct { short second; }; }; " + inMain(comment));
    EXPECT_TRUE(unit.hasErrors() && has(diagnosticsOf(unit), message)) << diagnosticsOf(unit);
  }
}

TEST(Annotations, SkipNothingInSilence) {
  const auto says = [](const std::string& comment, const std::string& message) {
    const Unit unit = loadSource(comment + "\nvoid f(int *p, int n) {}");
    return !unit.hasErrors() && has(diagnosticsOf(unit), message);
  };
  EXPECT_TRUE(says("//@ requires \\valid(p + (0 .. n));", "note: '\\valid' concerns"));
  EXPECT_TRUE(says("//@ terminates \\true;", "note: 'terminates' concerns"));
  EXPECT_TRUE(says("// @ ensures n > 0;", "warning: this comment is not checked"));
  EXPECT_TRUE(says("/* Precondition: n > 0 */", "warning: this comment is not checked"));
  EXPECT_TRUE(says("//@ lemma l: 1 > 0;", "neither checked nor used"));
  EXPECT_TRUE(says("//@ ensures \\forall real x; 0 <= x < n ==> p[0] > x;", "is not modelled"));
  EXPECT_EQ(diagnosticsOf("/*@{*/ // pre-conditions\nvoid f(/*@null@*/ int *p) {} /*@}*/"), "");
}

TEST(Annotations, NameTheAxiomsThatTheyUse) {
  const Program program = programOf(R"(
    /*@ axiomatic A { logic integer f(integer n); logic integer g(integer n);
                      axiom grows: \forall integer n; f(n) > n; axiom unused: g(0) == 0; } */
    void check(int x) { /*@ assert f(x) > x; */ })");
  EXPECT_EQ(program.assumptions, (std::set<Assumption>{{"the axiom 'grows' holds"}}));
  EXPECT_FALSE(statementsOf<Assume>(program).empty());
}

} // namespace
} // namespace invgen::frontend
