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
  std::map<std::pair<PropertyId, Var>, ProvedRange> found;
  for (CutId cut = 0; cut < lemmas.size(); ++cut)
    for (const Obligation& check :
         stepFrom(graph, cut, lemmas[cut], Branching::Split, phaseAt(cut, filters)).obligations)
      for (const auto& [var, value] : check.values) {
        const Interval range = value ? narrowestOn(check, *value, gains) : Interval();
        ProvedRange& all = found
                               .try_emplace({*check.property(), var},
                                            ProvedRange{cut, var, check.property(), range})
                               .first->second;
        all.range = hull(all.range, range);
        all.cut = all.cut == entryCut ? cut : all.cut;
      }
  std::vector<ProvedRange> ranges;
  for (const auto& [key, each] : found)
    if (each.cut != entryCut &&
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
