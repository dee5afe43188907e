#include "engines/simulation/WorstCase.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>

namespace invgen::engines {
namespace {

using Series = WorstCase::Series;

constexpr std::uint64_t shortestResponse = 32;
constexpr std::uint64_t longestResponse = 1U << 16U;
/// A response that has not begun to fall by then is an integrator's, or an oscillator's.
constexpr std::uint64_t longestWithoutDecay = 2048;
/// With loops inside the loop, only some steps read an input.
constexpr std::uint64_t latestKick = 6;
constexpr std::size_t mostUnbounded = 3;
constexpr std::size_t mostLimits = 24;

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
    : rest_(planner.domains(), shortestResponse) {
  const std::vector<InputId> drivers = driversOf(planner);
  std::vector<InputId> unbounded;
  for (const InputId input : planner.choices()) {
    const run::Domain& domain = planner.domains()[input];
    if (planner.isFlag(input)) {
      rest_.signals[input] = Signal::hold(domain.nearest(1));
    } else if (std::ranges::binary_search(drivers, input)) {
      ends_[input] = {domain.low(), domain.high()};
      rest_.signals[input] = Signal::hold(domain.nearest(
          std::midpoint(domain.toDouble(domain.low()), domain.toDouble(domain.high()))));
    } else if (planner.repeats(input) && unbounded.size() < mostUnbounded) {
      unbounded.push_back(input);
    }
  }
  for (const InputId input : unbounded)
    findEnds(planner, observe, input);
  for (Plan still = rest_; !ends_.empty() && still.length <= longestResponse; still.length *= 2) {
    const Series rest = observe(still);
    double tail = 0;
    std::map<InputId, Series> responses;
    for (const auto& [input, ends] : ends_)
      for (std::uint64_t kick = 1; kick <= latestKick && responses[input].empty(); ++kick) {
        Plan kicked = still;
        kicked.set(kick, input, ends.second);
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

void WorstCase::findEnds(const Planner& planner, const Observer& observe, InputId input) {
  const run::Domain& domain = planner.domains()[input];
  // A limit has fewer digits than a coefficient.
  std::set<std::pair<std::size_t, double>> limits;
  for (const double constant : planner.constants())
    limits.emplace(Rational::fromDouble(constant).bitSize(), std::abs(constant));
  const Series rest = observe(rest_);
  const auto endFor = [&](double sign) {
    std::pair strongest(0.0, rest_(1, input));
    for (const auto& [digits, limit] : limits | std::views::take(mostLimits))
      for (const double size : {limit, domain.type().isIntegral() ? limit - 1 : limit * 0.999999}) {
        Plan pushed = rest_;
        pushed.signals[input] = Signal::hold(domain.nearest(sign * size));
        double effect = 0;
        for (const std::vector<double>& outputs : responseTo(observe(pushed), rest, 1))
          for (const double output : outputs)
            effect += std::abs(output);
        if (size > 0 && effect > strongest.first)
          strongest = {effect, pushed(1, input)};
      }
    return strongest.second;
  };
  if (const std::pair ends(endFor(-1), endFor(1)); ends.first != ends.second)
    ends_[input] = ends;
}

std::optional<Plan> WorstCase::planFor(std::size_t output, bool isUpward) const {
  std::optional<Plan> plan;
  for (const auto& [input, response] : responses_)
    for (std::size_t delay = 0; delay < response.size(); ++delay)
      if (const double effect = response[delay][output]; effect != 0) {
        if (!plan)
          plan = rest_;
        const auto [low, high] = ends_.at(input);
        plan->set(rest_.length - delay, input, (effect > 0) == isUpward ? high : low);
      }
  return plan;
}

} // namespace invgen::engines
