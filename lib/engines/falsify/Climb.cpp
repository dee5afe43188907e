#include "engines/falsify/Trials.h"

#include <algorithm>
#include <array>

namespace invgen::engines {
namespace {

using Taste = Planner::Taste;

/// Local search from the best plan of a goal. Trials keeps whatever comes closer, to any goal.
class Climber {
public:
  Climber(Trials& trials, Goal& goal)
      : trials_(&trials), goal_(&goal), planner_(&trials.planner()), dice_(&planner_->dice()) {}

  void mutate() {
    Plan plan = *goal_->plan;
    for (std::uint64_t changes = dice_->oneIn(3) ? dice_->scale(4) : 1; changes > 0; --changes)
      change(plan, planner_->pickChoice());
    if (dice_->oneIn(3))
      changeLength(plan);
    trials_->measureAndRepair(plan, {});
  }

  /// Follows the slope along one value: by the secant to where the distance would be 0, and by
  /// strides that double while they help.
  void searchLine() {
    const InputId input = planner_->pickChoice();
    const run::Domain& domain = planner_->domains()[input];
    const std::uint64_t step = recentStep();
    const bool inOneStep = planner_->repeats(input) && step < editLimit && dice_->oneIn(2);
    Plan plan = *goal_->plan;
    const auto distanceAt = [&](double value) {
      if (inOneStep)
        plan.set(step, input, domain.nearest(value));
      else
        plan.signals[input] = Signal::hold(domain.nearest(value));
      trials_->measure(plan);
      return trials_->lastDistance(*goal_);
    };
    double here = domain.toDouble(plan(step, input));
    double distance = goal_->distance;
    double stride = dice_->sign() * unitOf(domain, here);
    for (int misses = 0, moves = 0; misses < 3 && moves < 40 && isWorthIt(); ++moves) {
      const double there = domain.toDouble(domain.nearest(here + stride));
      const double found = there == here ? distance : distanceAt(there);
      const double secant = (there - here) * found / (distance - found);
      const bool hasSlope = std::isfinite(secant) && secant != 0;
      if (found < distance) {
        here = there;
        distance = found;
        stride = hasSlope && misses == 0 ? secant : 2 * stride;
      } else {
        ++misses;
        stride = misses == 1 ? -stride : -stride / 2;
      }
    }
  }

private:
  /// Later steps are not worth a table of values.
  static constexpr std::uint64_t editLimit = 20'000;

  [[nodiscard]] bool isWorthIt() const { return !goal_->reached && !trials_->finished(); }

  /// A step before the closest approach, more likely a late one.
  std::uint64_t recentStep() { return goal_->step + 1 - dice_->scale(goal_->step + 1); }

  Taste anyTaste() {
    constexpr std::array kinds{Taste::Kind::Small, Taste::Kind::Ends, Taste::Kind::Wild};
    return {dice_->pick(kinds), static_cast<double>(dice_->scale(100))};
  }

  /// A small change of a value, of a random magnitude.
  double unitOf(const run::Domain& domain, double value) {
    if (domain.type().isIntegral())
      return dice_->oneIn(2)
                 ? 1
                 : std::ceil(std::abs(value) * std::exp2(-12 * dice_->fraction()) + 0.5);
    const double width = domain.toDouble(domain.high()) - domain.toDouble(domain.low());
    const double size = width < 1e30 ? width : std::max(std::abs(value), 1.0);
    return size * std::exp2(-(dice_->oneIn(4) ? 40 : 10) * dice_->fraction());
  }

  Word changed(const Plan& plan, InputId input, Word word) {
    const run::Domain& domain = planner_->domains()[input];
    const double value = domain.toDouble(word);
    if (planner_->isFlag(input))
      return domain.nearest(value == 0 ? 1 : 0);
    switch (dice_->below(8)) {
    case 0:
      return domain.nearest(
          value + (dice_->sign() * (goal_->distance + static_cast<double>(dice_->below(2)))));
    case 1:
    case 2:
      return domain.nearest(value + (dice_->sign() * unitOf(domain, value)));
    case 3: {
      const InputId other = planner_->pickChoice();
      return domain.nearest(planner_->domains()[other].toDouble(plan(recentStep(), other)));
    }
    default:
      return planner_->value(input, anyTaste());
    }
  }

  void change(Plan& plan, InputId input) {
    Signal& signal = plan.signals[input];
    const std::uint64_t way = planner_->repeats(input) ? dice_->below(8) : 0;
    if (way == 0) {
      signal.first = changed(plan, input, signal.first);
      signal.table.clear();
      if (signal.shape == Signal::Shape::Noise)
        signal.shape = Signal::Shape::Hold;
    } else if (way == 1 && signal.shape != Signal::Shape::Hold) {
      signal.period = nearby(signal.period);
      signal.table.clear();
    } else if (way <= 2 || goal_->step >= editLimit) {
      signal = planner_->signal(input, anyTaste(), plan.length);
    } else {
      const std::uint64_t first = dice_->oneIn(3) ? dice_->below(goal_->step + 1) : recentStep();
      const std::uint64_t count = dice_->oneIn(2) ? 1 : dice_->scale((goal_->step / 2) + 2);
      const Word word = changed(plan, input, plan(first, input));
      for (std::uint64_t step = first; step < first + count; ++step)
        plan.set(step, input, word);
    }
  }

  std::uint64_t nearby(std::uint64_t count) {
    const std::uint64_t change = dice_->scale(count + 1);
    return dice_->oneIn(2) || change >= count ? count + change : count - change;
  }

  void changeLength(Plan& plan) {
    const std::uint64_t length = dice_->oneIn(2) ? nearby(plan.length) : nearby(goal_->step + 1);
    plan.length = std::min(length, trials_->longestMeasured());
  }

  Trials* trials_;
  Goal* goal_;
  Planner* planner_;
  Dice* dice_;
};

} // namespace

void climb(Trials& trials, Goal& goal) {
  Climber climber(trials, goal);
  if (!goal.reached && trials.planner().dice().oneIn(3))
    climber.searchLine();
  for (int i = 0; i < 4 && !trials.finished(); ++i)
    climber.mutate();
}

} // namespace invgen::engines
