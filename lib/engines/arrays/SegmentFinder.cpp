#include "engines/arrays/Guesses.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace invgen::engines::arrays {
namespace {

constexpr std::size_t mostGuards = 14;
constexpr std::size_t mostSegments = 4;

std::size_t sizeOf(const std::vector<std::uint64_t>& indices) {
  return std::transform_reduce(indices.begin(), indices.end(), std::size_t{0}, std::plus(),
                               [](std::uint64_t word) { return std::popcount(word); });
}

} // namespace

SegmentFinder::SegmentFinder(const Site& site) : site_(&site), marks_(site.marks()) {
  std::set<Formula> guards;
  for (const Formula& guard : site.mined->guards)
    if (site.sketch().fits(site.cut, guard))
      guards.insert({guard, !guard});
  for (const auto& [var, counter] : site.outline->counters)
    if (counter.step.abs() > 1 && counter.start && site.sketch().fits(site.cut, *counter.start))
      guards.insert(divisible(terms::bound(0) - *counter.start, counter.step.abs()));
  guards_.push_back({{}, indicesOf({})});
  for (const Formula& guard : guards)
    if (Indices indices = indicesOf(guard);
        guards_.size() < mostGuards && sizeOf(indices) > 0 &&
        std::ranges::count(guards_, indices, &Test::indices) == 0)
      guards_.push_back({guard, std::move(indices)});
}

SegmentFinder::Indices SegmentFinder::indicesOf(const Formula& formula) const {
  const Meter meter(formula, true);
  Indices indices;
  for (const World& state : site_->states) {
    std::uint64_t& word = indices.emplace_back();
    for (int index = firstIndex; index < state.end; ++index)
      word |= std::uint64_t{meter.holds(state, index) ? 1U : 0U} << unsigned(index - firstIndex);
  }
  return indices;
}

const SegmentFinder::Ends& SegmentFinder::endsOf(const Polynomial& term) {
  const auto [entry, isNew] = ends_.try_emplace(term);
  Ends& ends = entry->second;
  const Indices& all = guards_.front().indices;
  for (std::size_t i = 0; i < marks_.size() && isNew; ++i)
    for (const int offset : {0, 1, -1, 2}) {
      const Formula from = atLeast(term, marks_[i] + offset);
      Indices indices = indicesOf(from);
      if (!from.isAtom() || std::ranges::count(ends.lower, indices, &Test::indices) > 0)
        continue;
      ends.lower.push_back({from, indices});
      std::ranges::transform(indices, all, indices.begin(), std::bit_xor());
      ends.upper.push_back({!from, std::move(indices)});
    }
  return ends;
}

/// For each lower end, the upper ends up to which all indices are allowed.
std::vector<SegmentFinder::Test> SegmentFinder::segmentsWithin(const Indices& allowed,
                                                               const Ends& ends) const {
  std::vector<Test> segments;
  Indices bad(allowed.size());
  for (const Test& guard : guards_)
    for (const Test& lower : ends.lower) {
      for (std::size_t i = 0; i < bad.size(); ++i)
        bad[i] = guard.indices[i] & lower.indices[i] & ~allowed[i];
      for (const Test& upper : ends.upper) {
        if (!std::ranges::equal(bad, upper.indices, [](auto a, auto b) { return (a & b) == 0; }))
          continue;
        Indices inside = guard.indices;
        std::size_t states = 0;
        std::uint64_t ever = 0;
        for (std::size_t i = 0; i < inside.size(); ++i) {
          ever |= inside[i] &= lower.indices[i] & upper.indices[i];
          states += inside[i] != 0 ? 1 : 0;
        }
        if (states >= std::min<std::size_t>(8, (inside.size() / 4) + 1) &&
            std::popcount(ever >> unsigned(-firstIndex)) > 2)
          segments.push_back({guard.formula && lower.formula && upper.formula, std::move(inside)});
      }
    }
  return segments;
}

/// What holds even of elements that nothing has written is no news, unless one array is a copy of
/// another. An alias may still write to it, outside the ranges that the program speaks of.
std::vector<Formula> SegmentFinder::lemmasOnUnwritten(const Formula& claim) const {
  if (!claim.isAtom() || terms::symbolsOf(claim).functions.size() != 2)
    return {};
  const Var k = terms::bound(0);
  std::vector<Formula> lemmas{claim};
  for (const Polynomial& end : site_->mined->marks)
    if (lemmas.size() < mostSegments && site_->sketch().fits(site_->cut, end))
      lemmas.push_back(implies(atLeast(k, 0) && less(k, end), claim));
  return lemmas;
}

std::vector<Formula> SegmentFinder::lemmasFor(const Formula& claim,
                                              const std::function<bool(const Formula&)>& isBarred) {
  const Var k = terms::bound(0);
  const Indices allowed = indicesOf(claim);
  if (allowed == guards_.front().indices)
    return lemmasOnUnwritten(claim);
  std::set<Polynomial> positions{k};
  for (const Var element : elementsIn(claim)) {
    const Polynomial& index = terms::applicationOf(element)->arguments[0];
    if (const Rational slope = index.coefficient(Monomial(k));
        slope.sign() > 0 && slope < 16 && index.degree() == 1 &&
        index - k != index.constantTerm() && terms::symbolsOf(index).boundVariables().size() == 1 &&
        terms::isPlain(atLeast(index - k * slope, 0)))
      positions.insert(index);
  }
  Ends ends = endsOf(k);
  for (const Polynomial& position : positions)
    if (position != k)
      std::ranges::copy(endsOf(position).upper, std::back_inserter(ends.upper));
  std::multimap<std::size_t, Test, std::greater<>> bySize;
  for (Test& segment : segmentsWithin(allowed, ends))
    bySize.emplace(sizeOf(segment.indices), std::move(segment));
  std::vector<Formula> lemmas;
  Indices covered(allowed.size());
  for (const auto& [size, segment] : bySize) {
    if (lemmas.size() >= mostSegments)
      break;
    if (std::ranges::equal(segment.indices, covered, [](auto a, auto b) { return (a & ~b) == 0; }))
      continue;
    if (const Formula lemma = implies(segment.formula, claim); !isBarred(lemma)) {
      lemmas.push_back(lemma);
      std::ranges::transform(covered, segment.indices, covered.begin(), std::bit_or());
    }
  }
  return lemmas;
}

} // namespace invgen::engines::arrays
