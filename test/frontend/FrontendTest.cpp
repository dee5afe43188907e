#include "frontend/Fixtures.h"

namespace invgen::frontend {
namespace {

std::vector<std::string> entryPointsOf(const std::string& source, const Options& options = {}) {
  std::vector<std::string> names;
  for (const Program& program : loadSource(source, options).programs)
    names.push_back(program.entryPoint);
  return names;
}

using Names = std::vector<std::string>;

TEST(Frontend, PlacesErrors) {
  EXPECT_TRUE(has(diagnosticsOf("int main(void) {\n  return 1 +;\n}"), "2:13: error: expected"));
  EXPECT_TRUE(
      has(diagnosticsOf("#include \"absent.h\"\n"), "1:10: error: 'absent.h' file not found"));
  EXPECT_TRUE(has(diagnosticsOf(loadFile("absent.c")), "error: cannot read the file"));
  EXPECT_TRUE(has(diagnosticsOf(loadFile(".")), "it is a directory"));
  EXPECT_TRUE(loadSource("int main(void) { return x; }").programs.empty());
}

TEST(Frontend, FindsEntryPoints) {
  const std::string library = "int leaf(void) { return 0; }\n"
                              "int root(void) { return leaf(); }\n"
                              "//@ ensures \\result == 0;\n"
                              "int promised(void) { return leaf(); }\n";
  EXPECT_EQ(entryPointsOf(library), (Names{"root", "promised"}));
  EXPECT_EQ(entryPointsOf(library + "int main(void) {}"), (Names{"promised", "main"}));
  EXPECT_EQ(entryPointsOf(library, {.function = "leaf"}), Names{"leaf"});
  EXPECT_TRUE(loadSource(library, {.function = "absent"}).lacksFunction);
}

TEST(Frontend, WarnsOfAssertionsThatNoEntryPointLeadsTo) {
  EXPECT_TRUE(has(diagnosticsOf("void lost(int x) { assert(x); }\nint main(void) {}"),
                  "1:20: warning: this is not checked: no entry point leads to 'lost'"));
}

TEST(Frontend, KeepsPropertiesInCodeThatCannotRun) {
  const Program program = programOf("int main(void) { return 0; assert(0); }");
  EXPECT_EQ(program.properties.size(), 1U);
  EXPECT_TRUE(statementsOf<Assert>(program).empty());
}

TEST(Frontend, PlacesTheAssertionOfAHelperAtItsCall) {
  const Program program = programOf("void reach_error(void) {}\n"
                                    "void __VERIFIER_assert(int c) { if (!c) E: reach_error(); }\n"
                                    "int main(int n) {\n"
                                    "  __VERIFIER_assert( n /* count */ >\n 0 );\n}");
  ASSERT_EQ(program.properties.size(), 1U);
  EXPECT_EQ(program.properties[0].text, "n > 0");
  EXPECT_EQ(program.properties[0].place, (Place{"input.c", 4, 3, 5, 5}));
  EXPECT_EQ(program.blocks.size(), 1U);
}

TEST(Frontend, MarksOnlyTheEntryPointsPreconditions) {
  const Unit unit = loadSource("void f(int x) { /* Pre: x > 0 */ }\nint main(int n) { f(n); }");
  EXPECT_TRUE(statementsOf<Assume>(unit.programs.at(0)).back().precondition);
  EXPECT_FALSE(statementsOf<Assume>(unit.programs.at(1)).back().precondition);
}

TEST(Frontend, UnrollsMatrixLoopsIntoStraightLineCode) {
  const Program program = programOf(R"(
    static const double a[20][20] = {{0.5}, {0.25, 0.5}};
    int main(void) {
      double x[20] = {1}, y[20];
      while (unknown()) {
        for (int i = 0; i < 20; i++) {
          y[i] = 0;
          for (int j = 0; j < 20; j++) y[i] += a[i][j] * x[j];
        }
        int k = 20;
        while (k--) x[k] = y[k];
        assert(x[19] < 2);
      }
    })");
  EXPECT_EQ(
      std::ranges::count_if(program.blocks, [](const Block& b) { return b.loop.has_value(); }), 1);
  EXPECT_LE(program.blocks.size(), 4U);
  EXPECT_TRUE(program.arrays.empty());
  EXPECT_LE(program.variables.size(), 64U);
}

TEST(Frontend, NamesWhatIsVisibleAtALoop) {
  const Program program = programOf(R"(
    struct filter { double z; } state;
    int hidden;
    static void run(struct filter *f, int hidden) { while (unknown()) f->z += hidden++; }
    int main(void) { struct filter local = {0}; hidden = unknown(); run(&local, 1); })");
  const auto loop =
      std::ranges::find_if(program.blocks, [](const Block& b) { return b.loop.has_value(); });
  ASSERT_NE(loop, program.blocks.end());
  std::multiset<std::string> names;
  for (const auto& [variable, name] : loop->loop->visible)
    names.insert(name);
  EXPECT_EQ(names, (std::multiset<std::string>{"f->z", "hidden"}));
}

TEST(Frontend, ReadsDecimalsExactlyOnlyAsReals) {
  const std::string source = "int main(void) { assert(0.1 + 0.2 == 0.3); }";
  EXPECT_TRUE(foldsToTrue(source, {.realFloats = true}));
  EXPECT_FALSE(foldsToTrue(source));
}

TEST(Frontend, KeepsAnOverflowThatNothingUses) {
  EXPECT_EQ(statementsOf<Assign>(programOf("void f(int x) { x + 1; }")).size(), 1U);
  EXPECT_EQ(statementsOf<Assign>(programOf("void f(unsigned x) { x + 1; }")).size(), 0U);
}

TEST(Frontend, SurvivesAnAssertionThatOnlyCompilesWithoutNdebug) {
  const Unit unit = loadSource("#include <assert.h>\nint main(void) { assert(debug_only > 0); }",
                               {.compilerFlags = {"-DNDEBUG"}});
  EXPECT_TRUE(has(diagnosticsOf(unit), "warning: this assertion cannot be checked under NDEBUG"));
  EXPECT_FALSE(unit.hasErrors());
}

TEST(Frontend, ReadsFilesAsPeopleSaveThem) {
  const auto listing = [](const std::string& source) { return toText(programOf(source)); };
  const std::string clean =
      listing("void f(int x) {\n/* Pre: 0 <= x && x <= 9 */ assert(x < 10); }");
  EXPECT_EQ(listing("\xEF\xBB\xBFvoid f(int x) { // caf\xE9\r\n\t/* pre: 0 ≤ x\r\n ∧ x ≤ 9 */\r\n"
                    "assert(x < 10); }"),
            clean);
  EXPECT_EQ(programOf("\xEF\xBB\xBFvoid f(int x) { assert(x); }").properties.at(0).place.column,
            17U);
  using namespace std::string_literals;
  for (const std::string& text : {"\xFF\xFEi\0n\0t\0"s, "i\0n\0t\0"s, "\0i\0n\0t"s})
    EXPECT_TRUE(has(diagnosticsOf(text), "UTF-16"));
}

TEST(Frontend, FollowsTheTargetAndIgnoresUnknownFlags) {
  const std::string headers = "#include <assert.h>\n#include <math.h>\n#include <stdint.h>\n"
                              "#include <stdio.h>\n#include <stdlib.h>\n";
  const auto holds = [&](const std::string& claim, const Options& options) {
    return foldsToTrue(headers + "int main(void) { assert(" + claim + "); }", options);
  };
  const std::string ilp32 = "sizeof(long) == 4 && sizeof(intptr_t) == 4 && sizeof(int64_t) == 8";
  EXPECT_TRUE(holds(ilp32, {.dataModel = DataModel::ILP32}));
  EXPECT_TRUE(holds("sizeof(long) == 8", {.dataModel = DataModel::LP64}));
  EXPECT_TRUE(holds(ilp32 + " && (char)-1 > 0 && LEVEL == 3",
                    {.compilerFlags = {"--target=arm-none-eabi", "-mcpu=cortex-m999", "-mthumb",
                                       "--specs=nano.specs", "-fno-such-flag", "-D", "LEVEL=3",
                                       "-o", "-DLEVEL=4", "-Werror"}}));
  EXPECT_TRUE(holds("sizeof(intptr_t) == 8 && (char)-1 > 0",
                    {.compilerFlags = {"--target=aarch64-linux-gnu"}}));
}

TEST(Frontend, RefusesInputPastItsLimits) {
  const auto refuses = [](const std::string& source) {
    const Unit unit = loadSource(source);
    return unit.hasErrors() && has(diagnosticsOf(unit), "limit");
  };
  EXPECT_TRUE(refuses("int f(int x) { return " + repeated("!", 200'000) + "x; }"));
  EXPECT_TRUE(refuses("int f(int x) { return x" + repeated("+x", 5'000) + "; }"));
  EXPECT_TRUE(refuses("int f(int x) { return " + repeated("(", 5'000) + "x; }"));
  EXPECT_TRUE(refuses("void f(int x) { " + repeated("if (x) x++; else ", 5'000) + "; }"));
  std::string calls = "void f0(void) { assert(unknown()); }\n";
  for (int i = 1; i < 40; ++i) {
    const std::string call = "f" + std::to_string(i - 1) + "();";
    calls += "void f" + std::to_string(i) + "(void) {" + call + call + "}\n";
  }
  EXPECT_TRUE(refuses(calls));
}

} // namespace
} // namespace invgen::frontend
