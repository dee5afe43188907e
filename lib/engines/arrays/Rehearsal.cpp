#include "engines/arrays/Rehearsal.h"

#include "engines/simulation/Dice.h"
#include "support/Overloaded.h"

#include <algorithm>

namespace invgen::engines::arrays {
namespace {

constexpr std::size_t mostSteps = 1500;
constexpr unsigned mostRetries = 40;
constexpr unsigned shufflesPerRetry = 12;
constexpr std::size_t statesPerRun = 5;
/// A segment is a set of indices in one machine word.
constexpr int largestEnd = 62;
constexpr double largestValue = 0x1p50;

class Rehearsal {
public:
  Rehearsal(const Sketch& sketch, unsigned effort) : sketch_(&sketch), dice_(effort) {
    for (const Sketch::Block& block : sketch.blocks) {
      std::vector<Action>& actions = actions_.emplace_back();
      for (const auto& statement : block.statements)
        actions.push_back(std::visit([&](const auto& each) { return compile(each); }, statement));
      conditions_.emplace_back(block.condition);
    }
    for (const Rational& constant : sketch.constants)
      constants_.push_back(constant.toDouble());
  }

  /// Some of the states of one run at each cut point. It ends early if an assertion fails.
  std::vector<std::vector<World>> run() {
    const CutGraph& graph = *sketch_->graph;
    World world = start();
    std::vector<std::vector<World>> kept(graph.cuts().size());
    std::vector<std::size_t> visits(kept.size());
    CutId cut = entryCut;
    std::size_t steps = 0;
    for (; steps < mostSteps; ++steps) {
      const std::optional<CutId> next = stepWithRetries(cut, world);
      if (!next)
        break;
      cut = *next;
      // The first state at a loop has corners that later ones lack.
      if (const std::size_t place = dice_.below(++visits[cut]); kept[cut].size() < statesPerRun)
        kept[cut].push_back(world);
      else if (place < statesPerRun && (place > 0 || dice_.oneIn(2)))
        kept[cut][place] = world;
    }
    largest_ = steps == mostSteps ? std::max(4, size_ - 1) : largest_;
    for (std::vector<World>& states : kept)
      for (World& state : states)
        state.end = world.end;
    return kept;
  }

private:
  enum class Outcome : std::uint8_t { Goes, IsExcluded, NeedsOtherElements, Ends };
  using Action = std::function<Outcome(World&)>;

  World start() {
    constexpr int usualSize = 9;
    size_ = 2 + static_cast<int>(
                    dice_.below(std::min(dice_.oneIn(6) ? largest_ : usualSize, largest_)));
    runSeed_ = dice_.bits();
    World world{.values = std::vector<double>(sketch_->graph->program().variables.size()),
                .end = size_ + 3};
    chooseSizes(world);
    for (const Var array : sketch_->arrays) {
      auto cells = std::make_shared<Cells>();
      cells->fill(INT64_MIN, INT64_MAX, openValues(array));
      world.arrays[array] = std::move(cells);
    }
    return world;
  }

  /// They are in the same order as the true ones.
  void chooseSizes(World& world) {
    const Point& sizes = sketch_->sizes;
    std::vector<int> values(sizes.size(), size_ + 1);
    for (int& value : values)
      value -= sizes.size() > 1 ? static_cast<int>(dice_.below(size_)) : 0;
    std::ranges::sort(values);
    for (const auto& [size, value] : sizes) {
      const auto rank = std::ranges::count_if(
          sizes, [&, own = value](const auto& other) { return other.second < own; });
      world.values.push_back(static_cast<double>(values[rank] + rank));
      widen(world, world.values.back() - 1);
    }
  }

  std::optional<CutId> stepWithRetries(CutId cut, World& world) {
    const CutGraph& graph = *sketch_->graph;
    isAtEntry_ = cut == entryCut;
    std::uint64_t inputSeed = dice_.bits();
    unsigned shuffles = 0;
    std::int64_t inputsBefore = inputCount_;
    for (retries_ = 0; retries_ < mostRetries;) {
      inputDice_ = Dice(inputSeed);
      inputCount_ = inputsBefore;
      World next = world;
      next.seed = dice_.bits();
      Outcome outcome = Outcome::Goes;
      BlockId block = graph.cuts()[cut].block;
      do
        outcome = runBlock(block, next);
      while (outcome == Outcome::Goes && !graph.cutAt(block));
      if (outcome == Outcome::Goes) {
        world = std::move(next);
        return graph.cutAt(block);
      }
      if (outcome == Outcome::Ends && cut != entryCut && retries_ > 1)
        break;
      // New inputs each time would favour the shortest arrays, of which every claim holds.
      if (outcome == Outcome::NeedsOtherElements && isAtEntry_ &&
          ++shuffles % shufflesPerRetry != 0)
        continue;
      inputSeed = dice_.bits();
      inputsBefore = inputCount_;
      ++retries_;
    }
    return std::nullopt;
  }

  Outcome runBlock(BlockId& block, World& world) {
    for (const Action& action : actions_[block])
      if (const Outcome outcome = action(world); outcome != Outcome::Goes)
        return outcome;
    const std::vector<BlockId>& next = sketch_->blocks[block].next;
    if (next.empty())
      return Outcome::Ends;
    block = next.size() == 1 || conditions_[block].holds(world) ? next[0] : next[1];
    return Outcome::Goes;
  }

  [[nodiscard]] static double within(double value, Type type) {
    if (type == Type::boolean())
      return value > 0 ? 1 : 0;
    return type.kind == Type::Kind::Unsigned ? std::abs(value) : value;
  }

  Cells::Filling openValues(Var array) {
    const auto taste = dice_.oneIn(3) ? Taste::Wide : static_cast<Taste>(dice_.below(tasteCount));
    // They are large before the start, and in some runs everywhere, so that no bound seems to hold.
    const std::int64_t firstSmall = dice_.oneIn(10) ? INT64_MAX : 0;
    return [=, seed = dice_.bits(), type = sketch_->typeOf(array)](std::int64_t index) {
      return Cells::Cell{within(index < firstSmall ? valueOf(Taste::Wide, seed, index) * 0x1p22
                                                   : valueOf(taste, seed, index),
                                type)};
    };
  }

  /// An input keeps a taste through a run, unless its step has to be tried again.
  double input(Var target, std::uint64_t site) {
    const std::uint64_t habit = scramble(runSeed_ + site);
    const std::uint64_t kind = (retries_ > 0 ? inputDice_.bits() : habit) % 12;
    double value = valueOf(static_cast<Taste>(kind % tasteCount), habit, ++inputCount_ % 64);
    if (kind == 7 || kind == 8)
      value = size_;
    else if (kind == 9)
      value = static_cast<double>(inputDice_.below(size_));
    else if (kind == 10)
      value = inputDice_.oneIn(size_ + 1) == (habit % 5 < 2) ? 0 : 1;
    else if (kind == 11 && !constants_.empty())
      value =
          std::round(inputDice_.pick(constants_)) + static_cast<double>(inputDice_.below(3)) - 1;
    return within(isAtEntry_ && retries_ < mostRetries / 2 && std::abs(value) > largestEnd ? size_
                                                                                           : value,
                  sketch_->typeOf(target));
  }

  static void widen(World& world, double index) {
    if (index >= 0 && index < largestEnd - 3)
      world.end = std::max(world.end, static_cast<int>(index) + 3);
  }

  Action compile(const Sketch::Set& set) {
    if (!set.value)
      return [this, target = set.target, site = ++sites_](World& world) {
        world.values[target.index] = input(target, site);
        return Outcome::Goes;
      };
    const bool isStep = (*set.value - set.target).isConstant();
    return [isStep, target = set.target, value = Meter(*set.value),
            period = Meter(set.period)](World& world) {
      const double length = period(world);
      const double result = world.values[target.index] =
          length > 0 ? std::fmod(value(world), length) : value(world);
      if (isStep && std::abs(result - world.end) < 4)
        widen(world, result);
      return std::abs(result) < largestValue ? Outcome::Goes : Outcome::Ends;
    };
  }

  Action compile(const Sketch::Write& write) {
    return [this, write, first = Meter(write.first), last = Meter(write.last),
            value = Meter(write.value.value_or(0))](World& world) {
      const auto place = [&](const Meter& end) {
        return static_cast<std::int64_t>(std::clamp(end(world), -largestValue, largestValue));
      };
      auto cells = std::make_shared<Cells>(*world.arrays[write.array]);
      if (!write.value) {
        cells->fill(place(first), place(last), openValues(write.array));
      } else if (write.first == write.last) {
        const double result = value(world, first(world));
        if (!(std::abs(result) < largestValue))
          return Outcome::Ends;
        cells->set(place(first), {result, write.number});
        widen(world, first(world));
      } else {
        cells->fill(place(first), place(last), [=, before = world](std::int64_t index) {
          return Cells::Cell{value(before, static_cast<double>(index)), write.number};
        });
      }
      world.arrays[write.array] = std::move(cells);
      return Outcome::Goes;
    };
  }

  static Action compile(const Sketch::Test& test) {
    const Outcome exclusion = terms::symbolsOf(test.condition).functions.empty()
                                  ? Outcome::IsExcluded
                                  : Outcome::NeedsOtherElements;
    return [condition = Meter(test.condition),
            failure = test.isAssertion ? Outcome::Ends : exclusion](World& world) {
      return condition.holds(world) ? Outcome::Goes : failure;
    };
  }

  const Sketch* sketch_;
  Dice dice_;
  Dice inputDice_{0};
  std::vector<std::vector<Action>> actions_;
  std::vector<Meter> conditions_;
  std::vector<double> constants_;
  std::uint64_t sites_ = 0;
  /// It shrinks while runs are too long.
  int largest_ = 28;
  int size_ = 0;
  std::uint64_t runSeed_ = 0;
  /// There a large input is likely to make the run too long.
  bool isAtEntry_ = false;
  unsigned retries_ = 0;
  std::int64_t inputCount_ = 0;
};

} // namespace

std::vector<std::vector<World>> rehearse(const Sketch& sketch, unsigned effort,
                                         const Deadline& deadline) {
  const std::size_t wanted = 200 * (std::size_t{effort} + 1);
  Rehearsal rehearsal(sketch, effort);
  std::vector<std::vector<World>> states(sketch.graph->cuts().size());
  const auto isEnough = [&](const std::vector<World>& some) { return some.size() >= wanted; };
  for (std::size_t run = 0; run < wanted && !deadline.passed() &&
                            !std::all_of(states.begin() + 1, states.end(), isEnough);
       ++run) {
    std::vector<std::vector<World>> more = rehearsal.run();
    for (CutId cut = 0; cut < states.size(); ++cut)
      if (!isEnough(states[cut]))
        std::ranges::move(more[cut], std::back_inserter(states[cut]));
  }
  return states;
}

} // namespace invgen::engines::arrays
