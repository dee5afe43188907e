#include "frontend/passes/Loops.h"
#include "frontend/passes/Names.h"
#include "frontend/passes/Passes.h"

#include <algorithm>
#include <ranges>

namespace invgen::frontend {
namespace {

/// A shorter block is as well unrolled, and so is a loop around blocks that ends this soon.
constexpr std::int64_t fewestSamples = 16;
constexpr unsigned fewestBlocks = 65;

/// What a loop does outside the loops in it.
struct Sweep {
  const Loop* loop = nullptr;
  std::vector<Expr> reads;
  std::vector<Expr> writes;
  bool takesInputs = false;
  bool assumes = false;
  /// It has sums of floats, and no choice but that of going on.
  bool isLinear = false;
};

Sweep sweepOf(const Program& program, const Loop& loop) {
  Sweep sweep{&loop};
  unsigned choices = 0;
  for (const BlockId id : loop.body) {
    if (std::ranges::any_of(loop.children,
                            [&](const Loop* child) { return child->body.contains(id); }))
      continue;
    choices += std::holds_alternative<Branch>(program.blocks[id].terminator) ? 1 : 0;
    forEachNodeIn(program.blocks[id], [&](const ExprNode& node) {
      sweep.isLinear |= node.op == Op::Add && !node.type.isIntegral();
      choices += node.op >= Op::Select && node.op <= Op::Library && !node.type.isIntegral() ? 1 : 0;
    });
    for (const Statement& statement : program.blocks[id].statements) {
      const auto* havoc = std::get_if<Havoc>(&statement);
      sweep.takesInputs |=
          havoc != nullptr && (program.inputs[havoc->input].kind == Input::Kind::Call ||
                               program.inputs[havoc->input].kind == Input::Kind::Volatile);
      sweep.assumes |= std::holds_alternative<Assume>(statement);
      forEachAddress(statement, [&](const Expr& address, bool writes) {
        if (!isFixed(address))
          (writes ? sweep.writes : sweep.reads).push_back(address);
      });
    }
  }
  sweep.isLinear &= choices == 1;
  return sweep;
}

bool endsSoon(const Program& program, const ConstantFlow& flow, const Loop& loop,
              const ConstantFlow::Solution& whole) {
  std::optional<Constants> state = constantsEntering(program, flow, loop, whole);
  for (unsigned round = 0; state && round < fewestBlocks; ++round) {
    std::optional<Constants> next = flow.solve(loop.head, *state, &loop.body).again;
    if (next && !state->meet(*next) && !Constants(*next).meet(*state))
      return false;
    state = std::move(next);
  }
  return !state;
}

/// Whether the offsets are many, and of no more than one declared array.
bool isLongArray(const Lowered& lowered, ObjectId object, const Offsets& offsets) {
  const CType* type = lowered.objects[object].type;
  if (offsets.count() < fewestSamples || lowered.program.objects[object].isReadOnly ||
      lowered.program.objects[object].kind == Object::Kind::Pointee)
    return false;
  const auto arrayAt = [&](std::int64_t offset) {
    const auto leaves = leavesIn(lowered, object, {Offsets::just(offset), 1}, 1);
    return leaves && !leaves->empty()
               ? leaves->front().spelling.substr(0, leaves->front().spelling.find('['))
               : std::to_string(offset);
  };
  return type == nullptr || type->isArray() || arrayAt(offsets.low) == arrayAt(offsets.high);
}

} // namespace

bool holdsSamples(const SampleBuffers& samples, const Targets& targets) {
  return !targets.objects.empty() && std::ranges::all_of(targets.objects, [&](const auto& target) {
    const auto [first, end] = samples.equal_range(target.first);
    return std::any_of(
        first, end, [&](const auto& buffer) { return buffer.second.overlaps({target.second, 1}); });
  });
}

SampleBuffers findSampleBuffers(const Lowered& lowered) {
  const Program& program = lowered.program;
  if (program.objects.empty())
    return {};
  const ConstantFlow flow(program);
  const std::deque<Loop> loops = findLoops(program, flow);
  if (std::ranges::all_of(loops, [](const Loop& loop) { return loop.children.empty(); }))
    return {};
  const ConstantFlow::Solution whole = flow.solve(0, {}, nullptr);
  std::vector<Sweep> sweeps;
  std::set<const Loop*> repeated;
  for (const Loop& loop : std::views::reverse(loops)) {
    if (repeated.contains(&loop))
      sweeps.push_back(sweepOf(program, loop));
    if (!loop.children.empty() &&
        (repeated.contains(&loop) || !endsSoon(program, flow, loop, whole)))
      repeated.insert(loop.children.begin(), loop.children.end());
  }
  const PointsTo pointsTo(lowered);
  SampleBuffers samples;
  const auto add = [&](const Expr& address) {
    for (const auto& [object, offsets] : pointsTo.of(address, {.bytes = 1}).objects)
      if (isLongArray(lowered, object, offsets) && !holdsSamples(samples, {{{object, offsets}}}))
        samples.emplace(object, Span{offsets, 1});
  };
  const auto isSample = [&](const Expr& address) {
    return std::ranges::any_of(pointsTo.of(address).objects, [&](const auto& target) {
      return holdsSamples(samples, {{target}});
    });
  };
  for (std::size_t count = SIZE_MAX; std::exchange(count, samples.size()) != samples.size();)
    for (const Sweep& sweep : sweeps) {
      if (sweep.takesInputs || std::ranges::any_of(sweep.reads, isSample))
        std::ranges::for_each(sweep.writes, add);
      if (sweep.assumes && sweep.writes.empty() && !sweep.takesInputs)
        std::ranges::for_each(sweep.reads, add);
    }
  // Stage by stage, a cascade's bound is the product of the stages' gains. Unrolled, it is exact.
  unsigned stages = 0;
  bool isShortCascade = true;
  for (const Sweep& sweep : sweeps)
    if (std::ranges::any_of(sweep.reads, isSample) && std::ranges::any_of(sweep.writes, isSample)) {
      const auto repeatsIt = [&](const Loop* other) {
        return std::ranges::count(other->children, sweep.loop) > 0;
      };
      stages += std::ranges::any_of(repeated, repeatsIt) ? 2 : 1;
      isShortCascade &= sweep.isLinear && endsSoon(program, flow, *sweep.loop, whole);
    }
  return isShortCascade && stages > 1 ? SampleBuffers() : samples;
}

} // namespace invgen::frontend
