#include "check/Filter.h"

#include <algorithm>

namespace invgen::check {
namespace {

constexpr std::size_t highestOrder = 1024;
constexpr unsigned longestPeriod = 256;
constexpr std::size_t mostFilterCases = 4096;

} // namespace

bool Filter::fits(const CutGraph& graph) const {
  const auto fitsHead = [&](const auto& entry) {
    const auto& [cut, vars] = entry;
    const auto isThere = [&](Var var) {
      return std::ranges::binary_search(graph.cuts()[entry.first].state, var);
    };
    return cut != entryCut && cut < graph.cuts().size() && vars.size() <= highestOrder &&
           vars.size() == state.begin()->second.size() && std::ranges::all_of(vars, isThere) &&
           (!phase || (isThere(phase->counter) && phase->counter.sort == Sort::Integer &&
                       phase->period > 0 && phase->period <= longestPeriod));
  };
  return !state.empty() && std::ranges::all_of(state, fitsHead) && cases() <= mostFilterCases &&
         std::ranges::all_of(
             splits, [](const auto& split) { return std::ranges::is_sorted(split.second); });
}

std::size_t Filter::cases() const {
  std::size_t count = 1;
  for (const auto& [input, points] : splits)
    count = std::min(count * (points.size() + 1), mostFilterCases + 1);
  return count;
}

std::optional<unsigned> Filter::phaseBefore(const Path& path) const {
  if (!phase)
    return 0;
  return path.phase && path.phase->first == phase ? std::optional(path.phase->second)
                                                  : std::nullopt;
}

std::optional<unsigned> Filter::phaseAfter(const Transition& transition) const {
  if (!phase)
    return 0;
  const Polynomial& counter = transition.next.at(phase->counter);
  const Rational constant = counter.constantTerm();
  const Polynomial rounds = (counter - constant) * Rational(1, phase->period);
  if (!rounds.hasIntegerVariables() || !rounds.content().isInteger() || !constant.isInteger())
    return std::nullopt;
  return constant.mod(phase->period).toInt64();
}

std::optional<Phase> phaseAt(CutId cut, const std::vector<Filter>& filters) {
  for (const Filter& filter : filters)
    if (filter.phase && filter.state.contains(cut))
      return filter.phase;
  return std::nullopt;
}

} // namespace invgen::check
