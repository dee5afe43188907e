// Inputs that move a comparison most: see WorstCase.

#include "engines/falsify/Trials.h"
#include "engines/simulation/WorstCase.h"

#include <algorithm>
#include <numeric>

namespace invgen::engines {
namespace {

/// The same idea around the best run so far, whose modes and offsets it keeps.
void followImpulseResponse(Trials& trials, const Goal& goal) {
  Planner& planner = trials.planner();
  Dice& dice = planner.dice();
  const std::vector<InputId> inputs = driversOf(planner);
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
  const WorstCase::Series rest = trials.gapSeries(base, {goal.site});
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
    const WorstCase::Series moved = trials.gapSeries(kicked, {goal.site});
    Plan driven = best;
    for (std::size_t t = kick; t < std::min(rest.size(), moved.size()); ++t) {
      const double response = (moved[t][0] - rest[t][0]) * (kicksUp == wantsLow ? -1 : 1);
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
  const std::vector<InputId> inputs = driversOf(planner, true);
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

void tryWorstCases(Trials& trials) {
  constexpr std::uint64_t mostWork = 30'000'000;
  std::vector<std::uint32_t> sites;
  for (const Goal& goal : trials.goals())
    if (goal.outcome && trials.isInOpenAssertion(goal))
      sites.push_back(goal.site);
  if (sites.empty())
    return;
  trials.extendBudget(mostWork);
  const WorstCase worst(trials.planner(),
                        [&](const Plan& plan) { return trials.gapSeries(plan, sites); });
  trials.extendBudget(mostWork / 2);
  for (std::size_t output = 0; output < sites.size() && !trials.finished(); ++output)
    for (const bool isUpward : {true, false})
      if (const std::optional<Plan> plan = worst.planFor(output, isUpward))
        trials.runThrough(*plan);
}

void resonate(Trials& trials, Goal& goal) {
  if (trials.planner().dice().oneIn(4))
    sweepBackward(trials, goal);
  else
    followImpulseResponse(trials, goal);
}

} // namespace invgen::engines
