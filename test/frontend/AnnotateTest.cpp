#include "frontend/Annotate.h"

#include "frontend/Fixtures.h"

namespace invgen::frontend {
namespace {

class Annotate : public WithFiles {
protected:
  /// Gives each loop the same invariants, and checks that the result can be read.
  std::string annotated(const std::string& source, const std::vector<std::string>& invariants) {
    Project project;
    project.add(write("loop.c", source), {});
    std::vector<LoopInvariants> loops;
    for (const Program& program : project.translate(0).programs)
      for (const Block& block : program.blocks)
        if (block.loop)
          loops.push_back({block.loop->place, invariants});
    std::string result = std::get<std::string>(annotateFile(project, 0, loops));
    EXPECT_FALSE(loadSource(result).hasErrors()) << diagnosticsOf(result);
    return result;
  }
};

TEST_F(Annotate, AddsClausesAndKeepsAllElse) {
  EXPECT_EQ(
      annotated("int g;\r\nvoid f(int n) { // caf\xE9\r\n\tfor (int i = 0; i < n; i++) {\r\n"
                "\t\tint t = i; g += t; }\r\n}",
                {"i % 2 == 0 || i >= 1.5e-3"}),
      "int g;\r\nvoid f(int n) { // caf\xE9\r\n\t/*@ loop invariant i % 2 == 0 || i >= 1.5e-3;\r\n"
      "\t    loop assigns g, i; */\r\n\tfor (int i = 0; i < n; i++) {\r\n"
      "\t\tint t = i; g += t; }\r\n}");
}

TEST_F(Annotate, ExtendsAnExistingAnnotation) {
  EXPECT_EQ(
      annotated("void f(int n) {\n//@ loop invariant n < 9; loop variant n;\nwhile (n) n--; }",
                {"n < 9", "n >= 0"}),
      "void f(int n) {\n//@ loop invariant n >= 0; loop assigns n; loop invariant n < 9; "
      "loop variant n;\nwhile (n) n--; }");
}

TEST_F(Annotate, NamesWritesThroughPointersAndToLargeArrays) {
  EXPECT_TRUE(
      has(annotated("struct s { int x, y; }; int big[2000];\n"
                    "static void f(struct s *p) { do big[p->x++] = 1; while (unknown()); }\n"
                    "int main(void) { struct s v = {0}; f(&v); }",
                    {}),
          "/*@ loop assigns big[0 .. 1999], p->x; */ do"));
}

TEST_F(Annotate, ClaimsNoFrameThatItCannotName) {
  const std::string source = "void tick(void); void f(int n) { while (n--) tick(); }";
  EXPECT_EQ(annotated(source, {}), source);
}

TEST_F(Annotate, LeavesLabelsAndMacrosAlone) {
  const std::string source = "#define DRAIN(n) while (n) n--\n"
                             "void f(int n) { DRAIN(n); again: if (n++ < 5) goto again; }";
  EXPECT_EQ(annotated(source, {"n <= 5"}), source);
}

} // namespace
} // namespace invgen::frontend
