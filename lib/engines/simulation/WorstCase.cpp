#include "engines/simulation/WorstCase.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace invgen::engines {
namespace {

using Series = WorstCase::Series;

constexpr std::uint64_t shortestResponse = 32;
constexpr std::uint64_t longestResponse = 1U << 16U;
/// A response that has not begun to fall by then is an integrator's, or an oscillator's.
constexpr std::uint64_t longestWithoutDecay = 2048;
/// With loops inside the loop, only some steps read an input.
constexpr std::uint64_t latestKick = 6;

/// The largest share that the last quarter of the steps has in any output's total.
double shareOfTail(const Series& response) {
  double share = 0;
  for (std::size_t output = 0; !response.empty() && output < response.front().size(); ++output) {
    double total = 0;
    double tail = 0;
    for (std::size_t step = 0; step < response.size(); ++step) {
      total += std::abs(response[step][output]);
      tail += 4 * step >= 3 * response.size() ? std::abs(response[step][output]) : 0;
    }
    share = std::max(share, total > 0 ? tail / total : 0);
  }
  return share;
}

/// What a kick adds to the outputs, from its step on. Empty if it adds nothing.
Series responseTo(const Series& kicked, const Series& rest, std::uint64_t kick) {
  Series response;
  bool moves = false;
  for (std::size_t step = kick; step < std::min(rest.size(), kicked.size()); ++step) {
    std::vector<double>& added = response.emplace_back(kicked[step]);
    for (std::size_t output = 0; output < added.size(); ++output) {
      added[output] -= rest[step][output];
      added[output] = std::isfinite(added[output]) ? added[output] : 0;
      moves |= added[output] != 0;
    }
  }
  return moves ? response : Series();
}

} // namespace

std::vector<InputId> driversOf(const Planner& planner, bool withFlags) {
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

WorstCase::WorstCase(const Planner& planner, const Observer& observe)
    : rest_(planner.domains(), shortestResponse), domains_(&planner.domains()) {
  const std::vector<InputId> drivers = driversOf(planner);
  for (const InputId input : planner.choices()) {
    const run::Domain& domain = planner.domains()[input];
    if (planner.isFlag(input))
      rest_.signals[input] = Signal::hold(domain.nearest(1));
    if (std::ranges::binary_search(drivers, input))
      rest_.signals[input] = Signal::hold(domain.nearest(
          std::midpoint(domain.toDouble(domain.low()), domain.toDouble(domain.high()))));
  }
  for (Plan still = rest_; !drivers.empty() && still.length <= longestResponse; still.length *= 2) {
    const Series rest = observe(still);
    double tail = 0;
    std::map<InputId, Series> responses;
    for (const InputId input : drivers)
      for (std::uint64_t kick = 1; kick <= latestKick && responses[input].empty(); ++kick) {
        Plan kicked = still;
        kicked.set(kick, input, planner.domains()[input].high());
        responses[input] = responseTo(observe(kicked), rest, kick);
        tail = std::max(tail, shareOfTail(responses[input]));
      }
    if (rest.size() <= still.length && !responses_.empty())
      return;
    responses_ = std::move(responses);
    rest_.length = still.length;
    if (tail < 2e-4 || (tail > 0.2 && still.length >= longestWithoutDecay))
      return;
  }
}

std::optional<Plan> WorstCase::planFor(std::size_t output, bool isUpward) const {
  std::optional<Plan> plan;
  for (const auto& [input, response] : responses_)
    for (std::size_t delay = 0; delay < response.size(); ++delay)
      if (const double effect = response[delay][output]; effect != 0) {
        if (!plan)
          plan = rest_;
        const run::Domain& domain = (*domains_)[input];
        plan->set(rest_.length - delay, input,
                  (effect > 0) == isUpward ? domain.high() : domain.low());
      }
  return plan;
}

} // namespace invgen::engines
