#include "engines/falsify/Trials.h"

namespace invgen::engines {
namespace {

constexpr int mostVariants = 16;

/// How a plan that holds an input at 1, and then at 2, ends.
struct Probe {
  bool isEndless = false;
  double distance = run::Gap::infinity;
  /// How much closer the second comes. No finite number unless both come to the goal's comparison.
  double slope = run::Gap::infinity;
  std::uint64_t work = 0;
};

Probe probe(Trials& trials, const Goal& goal, Plan plan, InputId input) {
  const auto isEndlessAt = [&](double value) {
    plan.signals[input] = Signal::hold(trials.planner().domains()[input].nearest(value));
    return trials.measure(plan) == run::Status::AtCut;
  };
  Probe result{.isEndless = isEndlessAt(1), .distance = trials.lastDistance(goal)};
  if (result.isEndless || !std::isfinite(result.distance))
    return result;
  result.isEndless = isEndlessAt(2);
  result.slope = result.distance - trials.lastDistance(goal);
  result.work = trials.last().work();
  return result;
}

/// With the other numbers held at small values.
Plan variantOf(Plan plan, Planner& planner) {
  for (const InputId other : planner.choices())
    if (!planner.isFlag(other))
      plan.signals[other] = Signal::hold(planner.value(other, {.radius = 2}));
  return plan;
}

} // namespace

void extrapolate(Trials& trials, const Goal& goal, std::uint64_t work) {
  Planner& planner = trials.planner();
  Plan start = *goal.plan;
  start.length = std::max(start.length, 4 * goal.step);
  for (const InputId input : planner.choices()) {
    const run::Domain& domain = planner.domains()[input];
    if (planner.isFlag(input) || !domain.type().isIntegral() || trials.finished())
      continue;
    const Probe first = probe(trials, goal, start, input);
    if (first.isEndless)
      return;
    if (first.slope <= 0)
      continue;
    // The long run must not end early or take long over each round, so the others are constants
    // under which the short one was quickest.
    std::optional<std::pair<Plan, Probe>> best;
    for (int count = 0; count < mostVariants && !trials.finished(); ++count) {
      Plan plan = variantOf(start, planner);
      if (const Probe next = probe(trials, goal, plan, input);
          std::isfinite(next.slope) && next.slope > 0 && (!best || next.work < best->second.work))
        best.emplace(std::move(plan), next);
    }
    if (!best && !std::isfinite(first.slope))
      continue;
    auto [plan, line] = best.value_or(std::pair(start, first));
    // A little further, for a strict bound.
    plan.signals[input] = Signal::hold(domain.nearest(2 + (1.01 * line.distance / line.slope)));
    trials.endure(plan, work);
  }
}

} // namespace invgen::engines
