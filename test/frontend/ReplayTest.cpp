#include "frontend/Replay.h"

#include "frontend/Fixtures.h"

#include <sys/wait.h>

namespace invgen::frontend {
namespace {

/// The regression tests replay real counterexamples. These also give inputs that must not fail.
class Replay : public WithFiles {
protected:
  /// The exit status of the replay of the first property, with inputs by their InputId.
  int status(const std::string& source, const std::vector<ReplayInput>& inputs,
             Options options = {}) {
    Project project;
    options.keepsTokens = true;
    project.add(write("code.c", source), options);
    const Program program = project.translate(0).programs.at(0);
    const std::string replay =
        write("alone/replay.c", std::get<std::string>(writeReplay(project, 0, program, 0, inputs)));
    const std::string binary = directory + "/replay";
    EXPECT_EQ(std::system(("cc -w " + replay + " -lm -o " + binary).c_str()), 0);
    const int result = std::system((binary + " 2>/dev/null").c_str());
    return WEXITSTATUS(result);
  }
};

TEST_F(Replay, FailsOnlyOnInputsThatFail) {
  write("local.h", "#define LIMIT 3\nstatic inline int over(int x) { return x > LIMIT; }");
  const std::string source = "#define NDEBUG\n#include <assert.h>\n#include \"local.h\"\n"
                             "int main(void) { int x; assert(!(x > LIMIT)); return over(x); }";
  EXPECT_EQ(status(source, {{0, 4}}), 1);
  EXPECT_EQ(status(source, {{0, 3}}), 0);
}

TEST_F(Replay, ChecksAnnotationsExactly) {
  const std::string source = "//@ ensures \\result * n * n / 7 != 1000000000000000000000000000 / 7 "
                             "|| x <= 0.1;\nlong long f(long long n, double x) { return n--; }";
  const Rational tenth = Rational::fromDouble(0.1);
  EXPECT_EQ(status(source, {{0, 1'000'000'000}, {1, tenth}}), 1);
  EXPECT_EQ(status(source, {{0, 1'000'000'000}, {1, std::nullopt}}), 1);
  EXPECT_EQ(status(source, {{0, 1'000'000'001}, {1, tenth}}), 0);
  EXPECT_EQ(status(source, {{0, 1'000'000'000}, {1, Rational::fromDouble(0.09999999999999999)}}),
            0);
}

TEST_F(Replay, StaysShortForALongRun) {
  const std::string source =
      "int main(void) { int n = 0; while (unknown()) assert(++n < 200000); }";
  EXPECT_EQ(status(source, std::vector<ReplayInput>(200'000, {0, 1})), 1);
  EXPECT_LT(std::filesystem::file_size(directory + "/alone/replay.c"), 4'000U);
  EXPECT_EQ(status(source, std::vector<ReplayInput>(199'999, {0, 1})), 0);
}

} // namespace
} // namespace invgen::frontend
