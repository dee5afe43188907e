#include "check/Exploration.h"

#include "logic/BasicSet.h"
#include "program/run/Domain.h"
#include "program/run/Machine.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>

namespace invgen::check {
namespace {

using run::Machine;
using run::Status;

constexpr std::uint64_t valueLimit = std::uint64_t{1} << 31U;
constexpr std::size_t memoryLimit = std::size_t{160} << 20U;
constexpr std::uint64_t watchedSteps = 50'000;
// In instructions: between two looks at the visited states, and at the clock; and the cost of a
// look.
constexpr std::uint64_t workBetweenLooks = 8192;
constexpr std::uint64_t clockWork = std::uint64_t{1} << 20U;
constexpr std::uint64_t lookupWork = 150;

Rational shortEnd(run::Word word, Type type, Rational::Rounding outward) {
  constexpr int digits = 6;
  const Rational end = run::toRational(run::toValue(word, type)).value();
  return end.isInteger() ? end : end.toDigits(digits, outward);
}

/// The range of each variable at each loop head, for a user to read.
class RangeWatch {
public:
  explicit RangeWatch(const CutGraph& graph) : graph_(&graph), ranges_(graph.cuts().size()) {}

  [[nodiscard]] bool isActive() const { return steps_ <= watchedSteps; }

  void look(const Machine& machine) {
    ++steps_;
    const std::vector<Var>& state = graph_->cuts()[machine.cut()].state;
    std::vector<Range>& ranges = ranges_[machine.cut()];
    const bool isFirst = ranges.empty();
    ranges.resize(state.size());
    for (std::size_t i = 0; i < state.size(); ++i) {
      const Type type = graph_->program().variables[state[i].index].type;
      Range& range = ranges[i];
      range.known = range.known && !machine.code().isNumber(type) && machine.value(state[i].index);
      if (!range.known)
        continue;
      const run::Word word = machine.word(state[i].index);
      range.known = type.isIntegral() || std::isfinite(run::asDouble(word));
      if (isFirst || run::isLess(word, range.low, type))
        range.low = word;
      if (isFirst || run::isLess(range.high, word, type))
        range.high = word;
    }
  }

  [[nodiscard]] Invariant invariant() const {
    const Program& program = graph_->program();
    // Of a value that is only compared with 0, runs have seen just 0 and 1.
    const std::vector<bool> whole = run::usedWhole(program);
    Invariant invariant(ranges_.size());
    for (CutId cut = 0; isActive() && cut < ranges_.size(); ++cut)
      for (std::size_t i = 0; i < ranges_[cut].size(); ++i) {
        const Var var = graph_->cuts()[cut].state[i];
        const Variable& variable = program.variables[var.index];
        const auto& [low, high, known] = ranges_[cut][i];
        if (known && whole[var.index] && !variable.temporary)
          invariant[cut].push_back(
              within(var, {shortEnd(low, variable.type, Rational::Rounding::Down),
                           shortEnd(high, variable.type, Rational::Rounding::Up)}));
      }
    return invariant;
  }

private:
  struct Range {
    run::Word low = 0;
    run::Word high = 0;
    bool known = true;
  };
  const CutGraph* graph_;
  std::vector<std::vector<Range>> ranges_;
  std::uint64_t steps_ = 0;
};

/// A depth-first search of the tree of runs, which forks at each input.
///
/// A run is dropped at a state that another has been in, since all that follows from there is
/// explored anyway. That is sound however seldom states are compared, so they are compared only
/// after a fork inside a loop, where runs tend to meet, and now and then, to close endless loops.
class Explorer {
public:
  Explorer(const CutGraph& graph, const std::vector<PropertyId>& properties,
           const Deadline& deadline, std::uint64_t work)
      : properties_(properties.begin(), properties.end()), deadline_(deadline), workLimit_(work),
        dataflow_(graph), domains_(run::inputDomains(graph, dataflow_)),
        code_(run::compile(graph, dataflow_, {.sliced = true, .freeApproximations = true})),
        watch_(graph) {
    for (const CutPoint& cut : graph.cuts()) {
      live_.emplace_back();
      for (std::size_t location = 0; location < dataflow_.locationCount(); ++location)
        if (dataflow_.isLive(cut.block, location))
          live_.back().push_back(location);
    }
  }

  Exploration explore() {
    Machine machine(code_);
    std::optional<Exploration> result = follow(machine);
    while (!result && !forks_.empty()) {
      Fork& fork = forks_.back();
      if (fork.taken == domainOf(fork).size()) {
        memory_ -= fork.machine.bytes();
        forks_.pop_back();
        continue;
      }
      machine = fork.machine;
      work_ += machine.bytes() / 32;
      machine.supply(domainOf(fork).at(fork.taken++));
      result = follow(machine);
    }
    return result ? std::move(*result) : Exhausted{watch_.invariant()};
  }

private:
  /// A machine that waits for an input, and how many of its values have been taken.
  struct Fork {
    Machine machine;
    std::uint64_t taken = 0;
  };

  [[nodiscard]] const run::Domain& domainOf(const Fork& fork) const {
    return domains_[fork.machine.input()];
  }

  /// Runs to the next fork or the end of the run. A result ends the whole search.
  std::optional<Exploration> follow(Machine& machine) {
    bool mayMeet = machine.step() > 0;
    std::uint64_t nextLook = machine.work() + workBetweenLooks;
    for (;;) {
      if (std::optional<Unexplored> stop = checkResources())
        return stop;
      const std::uint64_t before = machine.work();
      const Status status = machine.advance(
          {mayMeet || watch_.isActive() ? machine.step() + 1 : UINT64_MAX, nextLook});
      work_ += machine.work() - before;
      if (status == Status::Failed && properties_.contains(machine.failedProperty()))
        return confirm(machine.step());
      if (machine.dependsOnLibrary())
        return Unexplored{"a run depends on how the C library rounds"};
      if (status == Status::Inconclusive || status == Status::Imprecise)
        return Unexplored{"a run meets something that cannot be executed exactly"};
      if (status == Status::NeedsInput) {
        if (domains_[machine.input()].size() != 1)
          return fork(machine);
        machine.supply(domains_[machine.input()].at(0));
        continue;
      }
      if (status != Status::AtCut)
        return std::nullopt;
      if (watch_.isActive())
        watch_.look(machine);
      if (std::exchange(mayMeet, false) || machine.work() >= nextLook) {
        if (!isNew(machine))
          return std::nullopt;
        nextLook = machine.work() + workBetweenLooks + (8 * machine.bytes());
      }
    }
  }

  std::optional<Exploration> fork(const Machine& machine) {
    if (domains_[machine.input()].size() > valueLimit)
      return Unexplored{"the input " + code_.program().inputs[machine.input()].name +
                        " has too many values"};
    forks_.push_back({machine});
    memory_ += machine.bytes();
    work_ += lookupWork + (machine.bytes() / 2);
    return std::nullopt;
  }

  bool isNew(const Machine& machine) {
    std::optional<std::string> state = machine.fingerprint(live_[machine.cut()]);
    if (!state)
      return true;
    const std::size_t size = state->size();
    work_ += lookupWork + size;
    const bool inserted = visited_.insert(std::move(*state)).second;
    memory_ += inserted ? (2 * size) + 64 : 0;
    return inserted;
  }

  std::optional<Unexplored> checkResources() {
    if (memory_ > memoryLimit)
      return Unexplored{"the program has too many states"};
    if (work_ >= nextClock_) {
      nextClock_ = work_ + clockWork;
      if (deadline_.passed())
        return Unexplored{"there was no time to execute all runs"};
    }
    if (work_ < workLimit_)
      return std::nullopt;
    // A deep tree comes from a loop that inputs keep going, and nothing tells where that ends.
    if (forks_.size() > 64)
      return Unexplored{"the program has many states"};
    // The share of the tree up to the end of this run, if all subtrees of a fork are alike.
    double done = 0;
    double share = 1;
    for (const Fork& fork : forks_) {
      if (fork.taken == 0)
        break;
      share /= static_cast<double>(domainOf(fork).size());
      done += share * static_cast<double>(fork.taken - 1);
    }
    return Unexplored{"executing all runs takes too long",
                      static_cast<double>(work_) / (done + share)};
  }

  /// The sliced program fails on the values that the forks have taken. The whole one may not.
  [[nodiscard]] Exploration confirm(std::uint64_t lastStep) const {
    std::map<std::pair<std::uint64_t, InputId>, run::Value> taken;
    for (const Fork& fork : forks_)
      taken[{fork.machine.step(), fork.machine.input()}] = domainOf(fork).at(fork.taken - 1);
    const auto source = [&](std::uint64_t step, InputId input) {
      const auto found = taken.find({step, input});
      return found != taken.end() ? found->second : domains_[input].at(0);
    };
    if (std::optional<Counterexample> found = replay(*code_.graph, source, lastStep, deadline_))
      return std::move(*found);
    return Unexplored{"a run that fails could not be confirmed"};
  }

  std::set<PropertyId> properties_;
  Deadline deadline_;
  std::uint64_t workLimit_;
  run::Dataflow dataflow_;
  std::vector<run::Domain> domains_;
  run::Code code_;
  /// For each cut point, the locations that make up a state.
  std::vector<std::vector<std::size_t>> live_;
  RangeWatch watch_;
  std::vector<Fork> forks_;
  std::unordered_set<std::string> visited_;
  std::size_t memory_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t nextClock_ = clockWork;
};

} // namespace

Exploration explore(const CutGraph& graph, const std::vector<PropertyId>& properties,
                    const Deadline& deadline, std::uint64_t work) {
  return Explorer(graph, properties, deadline, work).explore();
}

} // namespace invgen::check
