// The passes that confirm and complete the literal program, against models of what they must find.

#include "Runs.h"

#include <fmt/format.h>

namespace invgen::frontend {
namespace {

constexpr int completionTrials = 60;

/// What `seen` may be at the end of the literal program. Nothing if some run is not decided.
std::optional<std::set<run::Word>> valuesSeen(const std::string& source) {
  const Runner runner(*Translated(source).result.simple.literal, {.freeApproximations = true});
  std::set<run::Word> values;
  for (std::uint64_t seed = 0; seed < 32; ++seed) {
    const Ending ending = runner(seed);
    if (ending.status != Status::Stopped || !ending.seen)
      return std::nullopt;
    values.insert(*ending.seen);
  }
  return values;
}

TEST(ConfirmCallees, FollowsAPointerThroughEveryCopy) {
  Random random(1);
  const std::vector<std::string> holders{"a", "b", "table[0]", "table[1]", "box.f", "(*far)"};
  for (int trial = 0; trial < completionTrials; ++trial) {
    std::vector<int> held{0, 1, 2, 3, 0, 1};
    std::string body;
    for (int line = 0; line < 6; ++line) {
      const std::size_t to = random() % holders.size();
      const std::size_t from = random() % holders.size();
      body +=
          fmt::format(random() % 2 == 0 ? fmt::runtime("{} = {};")
                                        : fmt::runtime("__builtin_memmove(&{}, &{}, sizeof a);"),
                      holders[to], holders[from]);
      held[to] = held[from];
    }
    const std::size_t called = random() % holders.size();
    const std::string source =
        "int f0(void) { return 0; } int f1(void) { return 1; } int f2(void) { return 2; }\n"
        "int f3(void) { return 3; } typedef int (*F)(void); F a = f0, table[] = {f2, f3};\n"
        "int main(void) { F b = f1, hidden = f1, *far = &hidden; struct { F f; } box = {f0};" +
        body + "int seen = " + holders[called] + "(); }";
    EXPECT_EQ(valuesSeen(source), std::set<run::Word>{run::Word(held[called])}) << source;
  }
}

TEST(ConfirmOrder, AllowsBothOrdersOfTwoOperands) {
  Random random(2);
  const std::vector<std::string> places{"g[0]", "g[1]", "*p", "*q", "h"};
  std::size_t matters = 0;
  for (int trial = 0; trial < completionTrials; ++trial) {
    std::string start = "int g[2] = {1, 2}, h = 3, *p = &g[1], *q = &h;\n";
    for (const char* name : {"left", "right"})
      start += fmt::format("int {}(void) {{ {} += 10; return {}; }}\n", name, pick(random, places),
                           pick(random, places));
    const std::string b = random() % 2 == 0 ? "right()" : pick(random, places);
    const auto seen = [&](const std::string& code) {
      return valuesSeen(start + "int main(void) { " + code + " }").value();
    };
    std::set<run::Word> both = seen("int a = left(), b = " + b + ", seen = 100 * a + b;");
    both.merge(seen("int b = " + b + ", a = left(), seen = 100 * a + b;"));
    EXPECT_EQ(seen("int seen = 100 * left() + " + b + ";"), both) << start << b;
    matters += both.size() - 1;
  }
  EXPECT_GE(matters, 10);
}

TEST(CheckAssigns, FailsExactlyIfSomethingUnlistedChanges) {
  Random random(3);
  std::map<bool, int> outcomes;
  for (int trial = 0; trial < completionTrials; ++trial) {
    const std::uint64_t first = random() % 3;
    const std::uint64_t last = first + (random() % 4);
    bool strays = false;
    std::string body = "int own[2], *p = g + 2;";
    for (int line = 0; line < 2; ++line) {
      const std::uint64_t at = random() % 6;
      const bool changes = random() % 4 != 0;
      body += fmt::format("own[{0}] = 1; p[{1}] += {2};", line, static_cast<int>(at) - 2,
                          changes ? 7 : 0);
      strays |= changes && (at < first || at > last);
    }
    const std::string source = fmt::format(
        "int g[6];\n/*@ assigns g[{} .. {}]; */ void f(void) {{ {} }}", first, last, body);
    const Runner runner(*Translated(source).result.simple.literal);
    EXPECT_EQ(runner(0).status, strays ? Status::Failed : Status::Stopped) << source;
    ++outcomes[strays];
  }
  EXPECT_GE(std::min(outcomes[false], outcomes[true]), 10);
}

TEST(SpellOutInputs, LetsOutsideCodeChangeExactlyWhatItCanReach) {
  Random random(4);
  std::map<bool, int> outcomes;
  for (int trial = 0; trial < completionTrials; ++trial) {
    constexpr std::size_t nodes = 5;
    std::vector<std::size_t> next;
    std::string body = "struct N n0, n1, n2, n3, n4;";
    for (std::size_t node = 0; node < nodes; ++node) {
      next.push_back(random() % nodes);
      body += fmt::format("n{0}.v = 9; n{0}.next = &n{1};", node, next.back());
    }
    const std::size_t watched = random() % nodes;
    bool isReached = false;
    for (std::size_t node = 0, step = 0; step < nodes; node = next[node], ++step)
      isReached |= node == watched;
    const std::string source =
        fmt::format("struct N {{ int v; struct N *next; }}; void give(struct N *);\n"
                    "int main(void) {{ {} give(&n0); int seen = n{}.v; }}",
                    body, watched);
    const std::set<run::Word> expected =
        isReached ? std::set<run::Word>{0, 1, 2, 3} : std::set<run::Word>{9};
    EXPECT_EQ(valuesSeen(source), expected) << source;
    ++outcomes[isReached];
  }
  EXPECT_GE(std::min(outcomes[false], outcomes[true]), 10);
}

} // namespace
} // namespace invgen::frontend
