// Each pass that simplifies keeps every run of the literal program.

#include "Runs.h"

namespace invgen::frontend {
namespace {

constexpr std::uint64_t seededPrograms = 60;
constexpr std::uint64_t runsOfEach = 12;

struct PassRecord {
  /// The runs that end alike, in programs that the pass has changed.
  std::size_t agreed = 0;
  /// Those that it has made inconclusive, which costs counterexamples and no more.
  std::size_t lost = 0;
  std::vector<std::string> mistakes;
};
using PassRecords = std::map<std::string, PassRecord>;

void observePasses(const std::vector<differential::Source>& sources, PassRecords& records) {
  const Runner literal(*Translated(sources).result.simple.literal);
  std::vector<Ending> endings;
  for (std::uint64_t seed = 0; seed < runsOfEach; ++seed)
    endings.push_back(literal(seed));
  std::vector<std::pair<std::string, Program>> drafts;
  const Translated translated(sources, [&](std::string_view pass, const Lowered& draft) {
    // A literal program comes again if recursion is followed further.
    if (pass == "lower")
      drafts.clear();
    drafts.emplace_back(pass, placed(draft));
  });
  for (std::size_t index = 1; index < drafts.size(); ++index) {
    const auto& [pass, program] = drafts[index];
    if (toText(program) == toText(drafts[index - 1].second))
      continue;
    const Runner draft(program);
    for (std::uint64_t seed = 0; seed < runsOfEach; ++seed) {
      if (!endings[seed].isDecided())
        continue;
      const Ending ending = draft(seed);
      if (ending.isLike(endings[seed]))
        ++records[pass].agreed;
      else if (ending.status == Status::Inconclusive)
        ++records[pass].lost;
      else
        records[pass].mistakes.push_back("run " + std::to_string(seed) + " of\n" + sources[0].text);
      // The passes after it are not to blame.
      if (!ending.isLike(endings[seed]))
        endings[seed] = {};
    }
  }
}

const PassRecords& passRecords() {
  static const PassRecords records = [] {
    PassRecords all;
    for (std::uint64_t seed = 1; seed <= seededPrograms; ++seed) {
      Random random(seed);
      observePasses(differential::generate(seed).sources(), all);
      observePasses({{"input.c", overlappingProgram(random)}}, all);
      observePasses({{"input.c", overlappingProgram(random)}}, all);
      observePasses({{"input.c", walkingProgram(random)}}, all);
      observePasses({{"input.c", "#include <assert.h>\nunsigned __VERIFIER_nondet_uint(void);\n"
                                 "short a[900]; int main(void) { unsigned n = " +
                                     std::to_string(random() % 900) +
                                     "; for (unsigned i = 0; i < n; i++) a[i] = "
                                     "__VERIFIER_nondet_uint(); assert(a[n / 2 + "
                                     "__VERIFIER_nondet_uint()] != 2); }"}},
                    all);
    }
    return all;
  }();
  return records;
}

class EachPass : public testing::TestWithParam<std::string> {};

TEST_P(EachPass, KeepsTheRunsOfRandomPrograms) {
  const PassRecord& record = passRecords().at(GetParam());
  EXPECT_TRUE(record.mistakes.empty()) << record.mistakes.front();
  EXPECT_GE(record.agreed, 20);
  EXPECT_LE(record.lost, record.agreed / 20);
}

INSTANTIATE_TEST_SUITE_P(Passes, EachPass,
                         testing::Values("propagateConstants", "pinAllocations", "splitObjects",
                                         "unrollLoops", "peelFirstRounds", "separatePointers",
                                         "resolveComparisons", "indexPointers", "nameVariables",
                                         "describeBuffers", "removeDeadWrites", "removeDeadEffects",
                                         "makeArrays", "openVariables", "tidyVariables",
                                         "flattenAddresses", "renumber"),
                         [](const auto& info) { return info.param; });

TEST(Passes, NoneChangesHowARunEnds) {
  for (const auto& [pass, record] : passRecords())
    EXPECT_TRUE(record.mistakes.empty()) << pass << ": " << record.mistakes.front();
}

// `placed` hides these two from the test above.
TEST(Passes, TidyBlocksAndPlaceObjectsKeepTheRunsOfRandomPrograms) {
  std::size_t agreed = 0;
  for (std::uint64_t seed = 1; seed <= seededPrograms / 2; ++seed) {
    const Translated translated(differential::generate(seed).sources());
    Lowered untidy = translated.result.literal;
    placeObjects(untidy);
    const Runner before(untidy.program);
    const Runner after(placed(translated.result.literal));
    for (std::uint64_t run = 0; run < runsOfEach; ++run) {
      EXPECT_TRUE(before(run).isLike(after(run))) << "program " << seed << ", run " << run;
      agreed += before(run).isDecided() ? 1 : 0;
    }
  }
  EXPECT_GE(agreed, 100);
}

TEST(Passes, TheComparisonNoticesADroppedStore) {
  std::size_t noticed = 0;
  for (std::uint64_t seed = 1; seed <= seededPrograms / 2; ++seed) {
    Random random(seed);
    Program program = *Translated(overlappingProgram(random)).result.simple.literal;
    const Runner whole(program);
    for (Block& block : program.blocks)
      std::erase_if(block.statements, [](const Statement& statement) {
        const auto* effect = std::get_if<Effect>(&statement);
        return effect != nullptr && effect->kind == Effect::Kind::Write;
      });
    const Runner broken(program);
    for (std::uint64_t run = 0; run < runsOfEach; ++run)
      noticed +=
          whole(run).isDecided() && broken(run).isDecided() && !whole(run).isLike(broken(run));
  }
  EXPECT_GE(noticed, 5);
}

} // namespace
} // namespace invgen::frontend
