#include "check/Filter.h"

#include <algorithm>

namespace invgen::check {
namespace {

constexpr std::size_t highestOrder = 1024;
constexpr std::size_t mostFilterCases = 4096;

} // namespace

bool Filter::fits(const CutGraph& graph) const {
  const auto fitsHead = [&](const auto& entry) {
    const auto& [cut, vars] = entry;
    return cut != entryCut && cut < graph.cuts().size() && vars.size() <= highestOrder &&
           vars.size() == state.begin()->second.size() &&
           std::ranges::all_of(
               vars,
               [&](Var var) {
                 return std::ranges::binary_search(graph.cuts()[entry.first].state, var);
               });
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

} // namespace invgen::check
