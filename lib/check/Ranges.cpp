#include "check/Ranges.h"

#include "check/PeakGain.h"

#include <algorithm>

namespace invgen::check {
namespace {

Interval narrowestOn(const Path& path, const Polynomial& value, const PeakGains& gains) {
  Interval range = path.bounds.range(value);
  for (const auto& gain : gains)
    if (gain->startsAt(path.source))
      range = intersect(range, gain->rangesOf(path, {value}).front());
  return range;
}

std::vector<ProvedRange> rangesAtAssertions(const CutGraph& graph, const Invariant& lemmas,
                                            const std::vector<Filter>& filters,
                                            const PeakGains& gains) {
  // Each call and each unrolled round has a copy of an assertion, with variables of its own or with
  // constants in their place. A name has a range only if every copy reads it.
  std::map<std::pair<PropertyId, std::string>, std::pair<ProvedRange, std::size_t>> found;
  std::map<PropertyId, std::size_t> copies;
  for (CutId cut = 0; cut < lemmas.size(); ++cut)
    for (const Obligation& check :
         stepFrom(graph, cut, lemmas[cut], Branching::Split, phaseAt(cut, filters)).obligations) {
      if (!check.property())
        continue;
      const std::size_t earlier = copies[*check.property()]++;
      for (const auto& [var, value] : check.values) {
        const Interval range = value ? narrowestOn(check, *value, gains) : Interval();
        auto& [all, readers] =
            found
                .try_emplace({*check.property(), graph.program().variables[var.index].name},
                             ProvedRange{cut, var, check.property(), range}, 0)
                .first->second;
        readers += readers == earlier ? 1 : 0;
        all.range = hull(all.range, range);
        if (all.cut == entryCut)
          std::tie(all.cut, all.var) = std::tie(cut, var);
      }
    }
  std::vector<ProvedRange> ranges;
  for (const auto& [key, entry] : found)
    if (const auto& [each, readers] = entry;
        readers == copies[key.first] && each.cut != entryCut &&
        !std::ranges::binary_search(graph.cuts()[each.cut].state, each.var) &&
        graph.program().properties[key.first].kind == Property::Kind::Assertion)
      ranges.push_back(each);
  return ranges;
}

} // namespace

std::vector<ProvedRange> provedRanges(const CutGraph& graph, const Invariant& lemmas,
                                      const std::vector<Filter>& filters,
                                      const Deadline& deadline) {
  const PeakGains gains = peakGainsOf(graph, lemmas, filters, deadline);
  std::vector<ProvedRange> ranges;
  for (CutId cut = entryCut + 1; cut < lemmas.size(); ++cut) {
    Path head{.source = cut};
    if (!head.bounds.assume(Formula::all(lemmas[cut])))
      continue;
    // Only a lemma says that a float is no NaN.
    const std::vector<Var> known = Formula::all(lemmas[cut]).variables();
    for (const Var var : graph.cuts()[cut].state)
      ranges.push_back(
          {cut,
           var,
           {},
           std::ranges::binary_search(known, var) ? narrowestOn(head, var, gains) : Interval()});
  }
  if (!deadline.passed())
    std::ranges::copy(rangesAtAssertions(graph, lemmas, filters, gains),
                      std::back_inserter(ranges));
  return ranges;
}

} // namespace invgen::check
