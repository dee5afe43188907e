// The output of a linear system is y[T] = sum of h[T - t] * u[t], where h is its response to an
// impulse. It is largest when each u[t] is at the end of its range that has the sign of h[T - t].

#include "engines/falsify/Trials.h"

#include <algorithm>
#include <numeric>

namespace invgen::engines {
namespace {

/// The inputs that a loop reads again and again, from a bounded range.
std::vector<InputId> drivers(const Planner& planner, bool withFlags) {
  std::vector<InputId> inputs;
  for (const InputId input : planner.choices()) {
    const run::Domain& domain = planner.domains()[input];
    const bool isBounded = (domain.hasLowerBound() && domain.hasUpperBound()) ||
                           (domain.type().isIntegral() && domain.size() <= 65536);
    if (planner.repeats(input) && (planner.isFlag(input) ? withFlags : isBounded))
      inputs.push_back(input);
  }
  return inputs;
}

/// Measures h with two runs for each input, and plays its signs backwards.
void followImpulseResponse(Trials& trials, const Goal& goal) {
  Planner& planner = trials.planner();
  Dice& dice = planner.dice();
  const std::vector<InputId> inputs = drivers(planner, false);
  if (inputs.empty())
    return;
  Plan base = *goal.plan;
  // Too long a response costs a little work; too short a one costs the failure.
  base.length = 16 + std::max({dice.scale(trials.longestMeasured() / 4),
                               dice.scale(trials.longestMeasured() / 4)});
  const bool isCentred = dice.oneIn(3);
  for (const InputId input : planner.choices()) {
    const run::Domain& domain = planner.domains()[input];
    // Off the centre, an absolute value keeps its sign, and a mode stays the best one.
    Word held = (*goal.plan)(std::min(goal.step, goal.plan->length), input);
    if (isCentred && std::ranges::binary_search(inputs, input) && !dice.oneIn(3))
      held = domain.nearest(
          std::midpoint(domain.toDouble(domain.low()), domain.toDouble(domain.high())));
    base.signals[input] = Signal::hold(held);
  }
  const std::vector<double> rest = trials.gapSeries(base, goal.site);
  const std::uint64_t kick = std::min<std::uint64_t>(rest.size() / 2, dice.scale(rest.size() + 1));
  // An outcome `a < b` wants the gap low, and an equation wants it toward 0.
  const Op op = trials.siteOf(goal).op;
  const bool wantsLow = op == Op::Less || op == Op::LessEqual ? goal.outcome : dice.oneIn(2);

  Plan best = base;
  trials.measure(base);
  double distance = trials.lastDistance(goal);
  for (const InputId input : inputs) {
    const run::Domain& domain = planner.domains()[input];
    const bool kicksUp = base.signals[input].first != domain.high();
    Plan kicked = base;
    kicked.set(kick, input, kicksUp ? domain.high() : domain.low());
    const std::vector<double> moved = trials.gapSeries(kicked, goal.site);
    Plan driven = best;
    for (std::size_t t = kick; t < std::min(rest.size(), moved.size()); ++t) {
      const double response = (moved[t] - rest[t]) * (kicksUp == wantsLow ? -1 : 1);
      if (response != 0)
        driven.set(base.length - (t - kick), input, response > 0 ? domain.high() : domain.low());
    }
    // An input that switches between modes has no such response, and is better left alone.
    trials.measureAndRepair(driven, {Planner::Taste::Kind::Ends});
    if (trials.lastDistance(goal) < distance) {
      distance = trials.lastDistance(goal);
      best = std::move(driven);
    }
    if (trials.finished())
      return;
  }
}

/// Needs no linearity: going back from the closest approach, it tries both ends in each window of
/// steps, and keeps what helps.
void sweepBackward(Trials& trials, const Goal& goal) {
  Planner& planner = trials.planner();
  const std::vector<InputId> inputs = drivers(planner, true);
  if (inputs.empty() || goal.step > trials.longestMeasured())
    return;
  const InputId input = planner.dice().pick(inputs);
  const run::Domain& domain = planner.domains()[input];
  const Word low = planner.isFlag(input) ? domain.nearest(0) : domain.low();
  const Word high = planner.isFlag(input) ? domain.nearest(1) : domain.high();
  const std::uint64_t width = planner.dice().scale((goal.step / 16) + 1);
  const std::uint64_t end = trials.work() + (trials.budget() / 128);
  std::uint64_t last = goal.step + 1;
  for (; last > 0 && !goal.reached && trials.work() < end && !trials.finished();
       last -= std::min(last, width)) {
    Plan plan = *goal.plan;
    const Word other = plan(last - 1, input) == high ? low : high;
    for (std::uint64_t step = last - std::min(last, width); step < last; ++step)
      plan.set(step, input, other);
    trials.measure(plan);
  }
}

} // namespace

void resonate(Trials& trials, Goal& goal) {
  if (trials.planner().dice().oneIn(4))
    sweepBackward(trials, goal);
  else
    followImpulseResponse(trials, goal);
}

} // namespace invgen::engines
