#include "Runs.h"

namespace invgen::frontend {
namespace {

Offsets randomOffsets(Random& random) {
  const auto stride = static_cast<std::int64_t>(random() % 7);
  const auto low = static_cast<std::int64_t>(random() % 41) - 20;
  const std::int64_t high = low + (stride * static_cast<std::int64_t>(random() % 5));
  return {low, high, low == high ? 0 : stride};
}

std::vector<std::int64_t> membersOf(const Offsets& offsets) {
  std::vector<std::int64_t> members;
  for (std::int64_t i = 0; i < offsets.count(); ++i)
    members.push_back(offsets.low + (i * offsets.stride));
  return members;
}

TEST(Offsets, CoverTheSumsAndUnionsOfTheirMembers) {
  Random random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const Span a{randomOffsets(random), static_cast<std::int64_t>(1 + (random() % 4))};
    const Span b{randomOffsets(random), static_cast<std::int64_t>(1 + (random() % 4))};
    for (const std::int64_t x : membersOf(a.starts))
      for (const std::int64_t y : membersOf(b.starts)) {
        ASSERT_TRUE((a.starts + b.starts).contains(x + y));
        for (const Offsets& all : {joined(a.starts, b.starts), widened(a.starts, b.starts)})
          ASSERT_TRUE(all.contains(x) && all.contains(y));
        ASSERT_TRUE(a.overlaps(b) || x + a.bytes <= y || y + b.bytes <= x);
      }
  }
}

TEST(Offsets, TellTheMembersOfAnArrayOfStructsApart) {
  EXPECT_FALSE((Span{{0, 80, 8}, 4}).overlaps({{4, 84, 8}, 4}));
  EXPECT_FALSE((Offsets{0, 80, 8}).contains(12));
}

/// That an address is one of the targets, as far as a condition can say.
Expr isAmong(const Program& program, const Expr& address, const Targets& targets) {
  Expr condition = truth(targets.isOutside || targets.isDevice);
  for (const auto& [object, offsets] : targets.objects) {
    const Expr gap = arithmetic(Op::Subtract, address, addressOf(object, offsets.low));
    const Expr rest = arithmetic(Op::Remainder, gap, std::max<std::int64_t>(offsets.stride, 1));
    // Each of many allocations has a zone of its own, above those of the objects.
    condition = either(
        condition,
        program.objects[object].kind == Object::Kind::Allocations
            ? compare(Op::Less, addressExpr(baseOf(program.objects.size()) - 1), address)
            : both(between(0, gap, offsets.high - offsets.low), compareWithZero(Op::Equal, rest)));
  }
  return condition;
}

/// The runs that write where the analysis, with `change` applied to it, says that none does.
std::size_t strayRuns(const std::function<void(Targets&)>& change) {
  constexpr PropertyId stray = 1'000'000;
  std::size_t found = 0;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    const Translated translated(differential::generate(seed).sources());
    const PointsTo pointsTo(translated.result.literal);
    Lowered watched = translated.result.literal;
    for (Block& block : watched.program.blocks)
      replaceStatements(block, [&](const Statement& statement, std::vector<Statement>& out) {
        const auto* effect = std::get_if<Effect>(&statement);
        if (effect == nullptr || effect->kind != Effect::Kind::Write) {
          out.push_back(statement);
          return;
        }
        Targets targets = pointsTo.writtenBy(*effect).first;
        change(targets);
        const Expr address = holdIn(watched.program, out, effect->address);
        // After it, so that an invalid write ends the run first.
        out.push_back(statement);
        out.emplace_back(Assert{isAmong(watched.program, address, targets), stray});
      });
    const Runner runner(placed(watched));
    for (std::uint64_t run = 0; run < 8; ++run)
      found += runner(run).property == stray ? 1 : 0;
  }
  return found;
}

TEST(PointsTo, ListsEveryAddressThatARunWrites) {
  EXPECT_EQ(strayRuns([](Targets&) {}), 0);
}

TEST(PointsTo, WouldBeCaughtWithAListCutShort) {
  EXPECT_GT(strayRuns([](Targets& targets) {
              for (auto& [object, offsets] : targets.objects)
                offsets = Offsets::just(offsets.low);
            }),
            0);
}

} // namespace
} // namespace invgen::frontend
