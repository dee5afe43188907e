#include "engines/Samples.h"

#include "engines/simulation/Planner.h"

#include <algorithm>
#include <array>
#include <unordered_set>

namespace invgen::engines {
namespace {

using run::Machine;
using run::Status;
using Taste = Planner::Taste;

/// What it costs to look at a state, and to keep a new one, in instructions.
constexpr std::uint64_t lookWork = 40;
constexpr std::uint64_t keepWork = 80;

/// Collects the distinct states at each loop head, and chooses among them in the end.
///
/// Each state has a *rank*, which is low for the first and last that a run has at a head and
/// otherwise spread up to their number. The lowest ranks are kept: a few states from each of many
/// runs, or many from few.
class Collection {
public:
  explicit Collection(const CutGraph& graph) : heads_(graph.cuts().size()) {
    for (CutId cut = 0; cut < heads_.size(); ++cut)
      for (const Var var : graph.cuts()[cut].state)
        heads_[cut].variables.push_back(var.index);
  }

  /// Whether the state is new.
  bool add(const Machine& machine) {
    Head& head = heads_[machine.cut()];
    const std::optional<std::string> bytes = machine.fingerprint(head.variables);
    if (bytes && !seen_.insert(std::hash<std::string>()(*bytes)).second)
      return false;
    allExact_ = allExact_ && bytes;
    Samples::State state;
    state.reserve(head.variables.size());
    for (const std::size_t variable : head.variables) {
      const std::optional<run::Value> value = machine.value(static_cast<VariableId>(variable));
      const auto* rough = value ? std::get_if<double>(&*value) : nullptr;
      if (!value || (rough != nullptr && !std::isfinite(*rough)))
        return false;
      state.push_back(*run::toRational(*value));
    }
    head.found.push_back({0, std::move(state)});
    return true;
  }

  void endRun(Dice& dice) {
    for (Head& head : heads_) {
      const std::size_t count = head.found.size() - head.ranked;
      for (std::size_t i = 0; i < count; ++i) {
        const bool isOuter = i == 0 || i + 1 == count;
        head.found[head.ranked + i].first =
            dice.fraction() *
            static_cast<double>(isOuter ? std::min<std::size_t>(count, 2) : count);
      }
      head.ranked = head.found.size();
    }
  }

  /// Appends up to `limit` states for each head, in the order found, and forgets the others.
  void moveBest(std::size_t limit, Samples& samples) {
    for (CutId cut = 0; cut < heads_.size(); ++cut) {
      std::vector<double> ranks;
      for (const auto& entry : heads_[cut].found)
        ranks.push_back(entry.first);
      std::ranges::sort(ranks);
      for (auto& [rank, state] : heads_[cut].found)
        if (ranks.size() <= limit || rank < ranks[limit])
          samples.states[cut].push_back(std::move(state));
      heads_[cut].found.clear();
      heads_[cut].ranked = 0;
    }
  }

  [[nodiscard]] bool allExact() const { return allExact_; }

private:
  struct Head {
    std::vector<std::size_t> variables;
    std::vector<std::pair<double, Samples::State>> found;
    std::size_t ranked = 0;
  };
  std::vector<Head> heads_;
  std::unordered_set<std::size_t> seen_;
  bool allExact_ = true;
};

/// How many outcomes of comparisons a run has seen. It grows when a loop enters a new phase.
std::size_t outcomesSeen(const Machine& machine) {
  std::size_t count = 0;
  for (const run::Gap& gap : machine.gaps())
    count += (gap.lowest < 0 ? 1 : 0) + (gap.closest == 0 ? 1 : 0) + (gap.highest > 0 ? 1 : 0);
  return count;
}

class Sampler {
public:
  Sampler(const CutGraph& graph, unsigned effort, const Deadline& deadline)
      : graph_(&graph), effort_(std::min(effort, 4U)), deadline_(deadline), dataflow_(graph),
        planner_(graph, dataflow_, 1), collection_(graph), code_(compile(false)),
        samples_{std::vector<std::vector<Samples::State>>(graph.cuts().size()),
                 std::vector<bool>(graph.program().blocks.size())} {}

  Samples sample() && {
    const auto scale = static_cast<std::uint64_t>(std::pow(10, effort_));
    const std::size_t room = effort_ == 0 ? 400 : 1200 * std::min(effort_, 2U);
    smallRuns(std::min<std::uint64_t>(450'000 * scale, 20'000'000));
    // Exact Reals that stay short show equations. Those that do not are only slow.
    if (!collection_.allExact() && run::hasRealState(graph_->program())) {
      code_ = compile(true);
      smallRuns(std::min<std::uint64_t>(150'000 * scale, 5'000'000));
    }
    collection_.moveBest(room, samples_);
    longRuns(450'000 * scale);
    collection_.moveBest(room / 2, samples_);
    return std::move(samples_);
  }

private:
  [[nodiscard]] run::Code compile(bool roughReals) const {
    return run::compile(*graph_, dataflow_,
                        {.sliced = true,
                         .freeApproximations = true,
                         .zeroFill = true,
                         .roughReals = roughReals,
                         .measureGaps = true,
                         .markBlocks = true,
                         .precision = 128});
  }

  [[nodiscard]] bool mayGoOn(std::uint64_t workLimit) const {
    return work_ < workLimit && !deadline_.passed();
  }

  /// Many short runs, on inputs that grow while the runs bring little that is new.
  void smallRuns(std::uint64_t budget) {
    const std::uint64_t end = work_ + budget;
    const bool isOnlyRun = planner_.choices().empty();
    Dice& dice = planner_.dice();
    double radius = 12;
    for (unsigned stale = 0; stale < 60 && mayGoOn(end);) {
      const Taste taste{.radius = dice.oneIn(3) ? std::ceil(radius / 4) : radius};
      const std::uint64_t steps = isOnlyRun ? 600 : dice.oneIn(16) ? 160 : 48;
      Plan plan = planner_.plan(taste, dice.scale(steps));
      Machine machine(code_);
      const std::size_t before = added_;
      walk(machine, plan, taste, steps, end);
      endRun(machine);
      stale = added_ > before ? 0 : stale + 1;
      radius = std::min(radius * (stale > 0 ? 1.04 : 1.002), 400.0);
      if (isOnlyRun)
        break;
    }
  }

  /// Runs on boundary inputs, of all lengths.
  void longRuns(std::uint64_t budget) {
    const std::uint64_t end = work_ + budget;
    const std::size_t enough = added_ + (6000 * (effort_ + 1));
    Dice& dice = planner_.dice();
    for (unsigned round = 0; round < 300 * (effort_ + 1) && mayGoOn(end); ++round) {
      const bool isOnlyRun = planner_.choices().empty();
      const bool isLong = isOnlyRun || round % 8 == 1 || added_ > enough;
      const std::uint64_t share = isOnlyRun ? budget : budget / (isLong ? 6 : 60);
      const std::array tastes{Taste{Taste::Kind::Ends, 100}, Taste{Taste::Kind::Wild, 100},
                              Taste{Taste::Kind::Small, static_cast<double>(dice.scale(5000))}};
      const Taste& taste = tastes.at(round % 3);
      Plan plan = planner_.plan(taste, dice.scale(share / 40) + (isLong ? share / 100 : 0));
      Machine machine(code_);
      if (walk(machine, plan, taste, 4, end) == Status::AtCut)
        leap(machine, plan, taste, std::min(end, work_ + share));
      endRun(machine);
      if (isOnlyRun)
        break;
    }
  }

  void look(const Machine& machine) {
    const bool isNew = collection_.add(machine);
    added_ += isNew ? 1 : 0;
    work_ += lookWork + (isNew ? keepWork + (4 * graph_->cuts()[machine.cut()].state.size()) : 0);
  }

  /// Takes every state.
  Status walk(Machine& machine, Plan& plan, const Taste& taste, std::uint64_t steps,
              std::uint64_t end) {
    for (std::uint64_t i = 0; i < steps && work_ < end; ++i) {
      if (const Status status = planner_.step(machine, plan, taste, work_); status != Status::AtCut)
        return status;
      look(machine);
    }
    return Status::AtCut;
  }

  /// Takes states at growing distances. Where a leap ends the run or sees a new outcome, it closes
  /// in on that step with shorter ones, and takes the states around it.
  void leap(Machine& machine, Plan& plan, const Taste& taste, std::uint64_t end) {
    constexpr std::uint64_t shortest = 3;
    Machine before = machine;
    std::uint64_t stride = shortest + 1;
    std::uint64_t eventBy = 0;
    while (mayGoOn(end)) {
      if (stride <= shortest) {
        if (walk(machine, plan, taste, 2 * shortest, end) != Status::AtCut)
          return;
        stride = shortest + 1;
      }
      before = machine;
      const Status status = machine.run(
          {machine.step() + stride, machine.work() + (end - std::min(end, work_))}, plan);
      work_ += machine.work() - before.work() + 40 + (machine.bytes() / 16);
      if (status != Status::AtCut || outcomesSeen(machine) > outcomesSeen(before)) {
        eventBy = machine.step();
        stride = (eventBy - before.step()) * 3 / 4;
        machine = before;
      } else if (machine.step() <= eventBy) {
        stride = (eventBy - machine.step()) * 3 / 4;
      } else {
        look(machine);
        stride += 1 + (stride / 2);
        visitOtherHead(machine, plan, stride);
      }
    }
  }

  /// Leaps land in the innermost loop nearly always.
  void visitOtherHead(Machine& machine, const Plan& plan, std::uint64_t stride) {
    const std::size_t heads = graph_->cuts().size() - 1;
    if (heads < 2)
      return;
    const auto wanted = static_cast<CutId>(1 + planner_.dice().below(heads));
    if (wanted == machine.cut() || !hasReached(machine, wanted))
      return;
    Machine scout = machine;
    if (scout.run({.step = machine.step() + (stride / 4), .cut = wanted}, plan) == Status::AtCut &&
        scout.cut() == wanted)
      look(scout);
    work_ += scout.work() - machine.work() + (machine.bytes() / 16);
  }

  [[nodiscard]] bool hasReached(const Machine& machine, CutId cut) const {
    return machine.hasEntered(graph_->cuts()[cut].block);
  }

  void endRun(const Machine& machine) {
    collection_.endRun(planner_.dice());
    for (BlockId block = 0; block < samples_.visited.size(); ++block)
      if (machine.hasEntered(block))
        samples_.visited[block] = true;
    work_ += 150 + samples_.visited.size() + (20 * planner_.domains().size());
  }

  const CutGraph* graph_;
  unsigned effort_;
  Deadline deadline_;
  run::Dataflow dataflow_;
  Planner planner_;
  Collection collection_;
  run::Code code_;
  Samples samples_;
  std::uint64_t work_ = 0;
  std::size_t added_ = 0;
};

} // namespace

Samples sampleStates(const CutGraph& graph, unsigned effort, const Deadline& deadline) {
  return Sampler(graph, effort, deadline).sample();
}

} // namespace invgen::engines
