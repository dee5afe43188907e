// Interval analysis by abstract interpretation, with widening to thresholds and then narrowing.
// The segments of buffers are further dimensions. The engine `cases` keeps the states apart by the
// value of one integer, such as a mode or a probe that is shifted through a word.

#include "engines/Counters.h"
#include "engines/Engines.h"
#include "engines/Segments.h"
#include "engines/Vocabulary.h"
#include "logic/BasicSet.h"
#include "program/Executor.h"

#include <algorithm>
#include <deque>
#include <ranges>
#include <utility>

namespace invgen::engines {
namespace {

using End = std::optional<Rational>;

constexpr int narrowingRounds = 2;
/// For one loop head.
constexpr std::ptrdiff_t mostValues = 80;
constexpr std::size_t mostLineages = 3;
/// In a Box, the forms are numbered from here.
constexpr std::uint32_t firstForm = 1U << 30U;

/// The smallest short number that is no smaller.
End shortAbove(const End& end, Sort sort, int digits) {
  if (!end || sort == Sort::Integer || end->isInteger())
    return end && *end >= infinityAsReal() ? std::nullopt : end;
  return std::max(end->toDigits(digits, Rational::Rounding::Up),
                  end->sign() > 0 ? Rational(1, 1'000'000'000) : *end);
}

/// Enough to keep a narrow range narrow, such as that of a coefficient from the C library.
int digitsFor(const Interval& range) {
  int digits = 4;
  while (range.isBounded() && digits < 16 &&
         (*range.high - *range.low) * Rational(10).pow(digits - 2) < *range.magnitude())
    ++digits;
  return digits;
}

/// The states at a cut point, or those of them in which the splitter has one value.
struct Region {
  CutId cut = entryCut;
  std::optional<Rational> value;
  /// Tells apart the runs that came into the loop with different values.
  std::size_t lineage = 0;
  /// Nothing until a run has arrived.
  std::optional<Box> box;
  /// By the region that they come from.
  std::map<std::size_t, Box> arrivals;
  std::set<std::size_t> targets;
  /// How often each range has grown downward and upward.
  std::map<Var, std::pair<int, int>> growths;
};

void addTo(Box& box, const Box& more) {
  for (const auto& [var, range] : more)
    box[var] = hull(box.try_emplace(var, range).first->second, range);
}

/// Whether nothing but constants, or choices, is assigned to a variable.
bool isMode(const Program& program, Var var) {
  for (const Block& block : program.blocks)
    for (const Statement& statement : block.statements)
      if (const auto* assign = std::get_if<Assign>(&statement);
          targetOf(statement) == var.index &&
          (assign == nullptr ||
           (assign->value->op != Op::Constant && assign->value->op != Op::Select)))
        return false;
  return true;
}

/// A path's test of one variable also bounds those that the lemmas relate to it.
void spreadBounds(Bounds& bounds, const std::vector<Formula>& lemmas) {
  for (const Formula& lemma : lemmas)
    if (lemma.isAtom() && lemma.atom().polynomial.degree() == 1 && lemma.variables().size() > 1)
      std::ignore = bounds.assume(lemma.atom().polynomial, bounds.range(lemma.atom().polynomial));
}

/// Then each step is dear, and a box seldom holds.
bool isLargeAndReal(const CutGraph& graph) {
  return std::ranges::any_of(graph.cuts(), [&](const CutPoint& cut) {
    std::size_t statements = 0;
    for (const BlockId block : cut.segment)
      statements += graph.program().blocks[block].statements.size();
    return statements > 500 && std::ranges::count(cut.state, Sort::Real, &Var::sort) > 1;
  });
}

class Analysis {
public:
  Analysis(Search& search, Segments* segments, std::optional<Var> splitter = {},
           std::vector<Polynomial> forms = {})
      : search_(&search), segments_(segments), splitter_(splitter), forms_(std::move(forms)),
        patience_((isLargeAndReal(search.graph()) ? 2 : 12)
                  << std::min(search.settings().effort, 4U)) {
    for (CutId cut = 0; cut < search.known().size(); ++cut)
      regions_.push_back({cut});
    for (const Rational& constant : Vocabulary(search.program()).constants) {
      for (const Rational& signedConstant : {constant, -constant}) {
        // The double nearest to 20.4 has 49 digits, and a bound seldom needs them.
        const bool isShortened =
            (search.settings().effort == 0 || segments != nullptr) && !constant.isInteger();
        realThresholds_.insert(isShortened ? signedConstant.toDigits(7, Rational::Rounding::Up)
                                           : signedConstant);
        // Narrowing takes nothing back from a buffer, so a strict bound needs a threshold inside
        // it.
        if (segments != nullptr && signedConstant > 0)
          realThresholds_.insert((signedConstant * Rational(999, 1000)).toDigits(4));
        for (const int offset : {-1, 0, 1})
          integerThresholds_.insert(signedConstant.floor() + offset);
      }
    }
    // Adding 1 has no effect from 2^24 on in a float, and from 2^53 on in a double.
    for (const int exponent : {24, 53})
      realThresholds_.insert(Rational::powerOfTwo(exponent));
    for (const int exponent : {0, 1, 2, 3, 4, 6})
      realThresholds_.insert(Rational(10).pow(exponent));
    realThresholds_.insert(0);
    integerThresholds_.insert(0);
  }

  /// No lemmas if the splitter does not keep to a few constants.
  Invariant run() {
    regions_[entryCut].box = Box();
    std::set<std::pair<CutId, std::size_t>> dirty{{entryCut, entryCut}};
    while (!dirty.empty() && !search_->finished() && !hasFailed_)
      for (const std::size_t target : step(dirty.extract(dirty.begin()).value().second))
        if (widen(regions_[target]))
          dirty.emplace(regions_[target].cut, target);
    for (int round = 0; round < narrowingRounds && dirty.empty(); ++round)
      for (std::size_t id = 1; id < regions_.size(); ++id)
        if (narrow(regions_[id]))
          step(id);
    Invariant cases(search_->known().size());
    for (const Region& region : regions_)
      cases[region.cut].push_back(Formula::all(lemmasOf(region)));
    for (std::vector<Formula>& lemmas : cases)
      lemmas = hasFailed_ ? std::vector<Formula>() : Formula::any(lemmas).conjuncts();
    return cases;
  }

private:
  [[nodiscard]] std::vector<Formula> lemmasOf(const Region& region) const {
    if (!region.box)
      return {Formula::constant(false)};
    std::vector<Formula> lemmas;
    if (segments_ != nullptr)
      lemmas = segments_->lemmasOf(region.cut, *region.box);
    for (auto [var, range] : *region.box) {
      if (var.index >= firstForm)
        std::ranges::copy(within(forms_[var.index - firstForm], range).conjuncts(),
                          std::back_inserter(lemmas));
      if (var.index >= search_->program().variables.size())
        continue;
      const Interval type = search_->program().variables[var.index].type.range();
      // A bound next to the type's own comes from the absence of overflow, and proves nothing.
      const bool isWide = type.isBounded() && *type.high > 0xFFFF && !range.isPoint();
      const Rational margin = isWide ? 16 : 0;
      if (!range.isPoint() && range.low && type.low &&
          *range.low <= *type.low + (type.low->isZero() ? 0 : margin))
        range.low.reset();
      if (range.high && type.high && *range.high >= *type.high - margin)
        range.high.reset();
      std::ranges::copy(within(var, range).conjuncts(), std::back_inserter(lemmas));
    }
    return lemmas;
  }

  [[nodiscard]] bool isSegment(Var var) const {
    return segments_ != nullptr && segments_->isSegment(var);
  }

  /// The box, or one for each of the few values that the splitter has in it.
  [[nodiscard]] std::vector<Box> byValue(const Box& box) const {
    constexpr int mostAtOnce = 16;
    const Interval range =
        splitter_ && box.contains(*splitter_) ? box.at(*splitter_).integers() : Interval();
    if (!range.isBounded() || *range.high - *range.low >= mostAtOnce)
      return {box};
    std::vector<Box> parts;
    for (Rational value = *range.low; value <= *range.high; value += 1)
      parts.emplace_back(box)[*splitter_] = Interval::point(value);
    return parts;
  }

  std::size_t regionOf(const Region& source, CutId cut, const Box& box) {
    if (!splitter_ || !box.contains(*splitter_))
      return cut;
    const Interval& range = box.at(*splitter_);
    std::map<std::optional<Rational>, std::size_t>& entries = lineages_[cut];
    const std::size_t lineage =
        source.cut == cut || !isShifted_
            ? source.lineage
            : entries.try_emplace(range.low, std::min(entries.size(), mostLineages - 1))
                  .first->second;
    const auto isKin = [&](const Region& region) {
      return region.cut == cut && region.lineage == lineage;
    };
    const auto found = std::ranges::find_if(
        regions_, [&](const Region& region) { return isKin(region) && region.value == range.low; });
    hasFailed_ |= !range.isPoint() || std::ranges::count_if(regions_, isKin) > mostValues;
    if (found != regions_.end())
      return found - regions_.begin();
    regions_.push_back({cut, range.low, lineage});
    return regions_.size() - 1;
  }

  [[nodiscard]] Box boxAfter(const Transition& transition) const {
    Bounds known;
    if (segments_ != nullptr)
      std::ignore = known.assume(Formula::all(search_->known()[transition.target]));
    Box box;
    for (const auto& [var, value] : transition.next)
      if (segments_ != nullptr && segments_->isIndex(var))
        box[var] = known.range(var);
      else
        box[var] = transition.nextIsNan.contains(var) ? Interval() : transition.bounds.range(value);
    for (std::uint32_t i = 0; i < forms_.size(); ++i)
      if (search_->graph().fits(transition.target, atLeast(forms_[i], 0)))
        box[{firstForm + i, Sort::Integer}] =
            transition.bounds.range(forms_[i].substitute(transition.next));
    return box;
  }

  /// Records where a step from a region's box can arrive, and gives those regions.
  std::set<std::size_t> step(std::size_t source) {
    for (const std::size_t target : regions_[source].targets)
      regions_[target].arrivals.erase(source);
    const CutId cut = regions_[source].cut;
    std::vector<Formula> lemmas = lemmasOf(regions_[source]);
    lemmas.insert(lemmas.end(), search_->known()[cut].begin(), search_->known()[cut].end());
    Executor executor(search_->graph(), cut, lemmas, Branching::Split,
                      splitter_ ? manyPaths : Executor::defaultPathLimit);
    for (Transition& transition : executor.advance().transitions) {
      if (splitter_)
        spreadBounds(transition.bounds, search_->known()[cut]);
      Box box = boxAfter(transition);
      if (segments_ != nullptr)
        box.merge(segments_->after(transition, lemmas, *regions_[source].box));
      for (const Box& part : byValue(box)) {
        const std::size_t target = regionOf(regions_[source], transition.target, part);
        addTo(regions_[target].arrivals[source], part);
        regions_[source].targets.insert(target);
      }
    }
    return regions_[source].targets;
  }

  /// The hull of all arrivals, with short ends.
  [[nodiscard]] std::optional<Box> arriving(const Region& region) const {
    if (region.arrivals.empty())
      return std::nullopt;
    Box all;
    for (const auto& [source, box] : region.arrivals)
      addTo(all, box);
    for (auto& [var, range] : all) {
      const auto tidy = [&, sort = var.sort, digits = digitsFor(range)](const End& end) {
        const End rounded = shortAbove(end, sort, digits);
        const auto threshold = end ? realThresholds_.lower_bound(*end) : realThresholds_.end();
        const bool nearer = threshold != realThresholds_.end() && rounded && *threshold < *rounded;
        return nearer ? End(*threshold) : rounded;
      };
      if (!range.isPoint())
        range = {(-Interval{{}, tidy((-range).high)}).low, tidy(range.high)};
    }
    return all;
  }

  /// An upper bound that grows goes to the next threshold, until it has grown too often.
  End widenUpper(const End& before, const End& after, Sort sort, int& growths) const {
    if (!before || (after && *after <= *before))
      return before;
    if (!after || ++growths > patience_)
      return std::nullopt;
    if (growths <= 0)
      return after;
    const std::set<Rational>& thresholds =
        sort == Sort::Real ? realThresholds_ : integerThresholds_;
    auto next = thresholds.lower_bound(*after);
    // Late in the day, spread the growths that are left over the thresholds that are.
    if (next != thresholds.end() && growths > patience_ / 3)
      std::advance(next, (std::distance(next, thresholds.end()) - 1) / (patience_ - growths + 1));
    return next == thresholds.end() ? std::nullopt : End(*next);
  }

  bool widen(Region& region) {
    const auto after = arriving(region);
    if (!after || !region.box) {
      const bool isFirst = after.has_value();
      region.box = isFirst ? after : region.box;
      return isFirst;
    }
    const Box before = *region.box;
    for (const auto& [var, more] : *after) {
      // These grow a few times without feeding back, as other loops hand their results on.
      const int delay = isSegment(var) || region.value ? -4 : 0;
      auto& [down, up] = region.growths.try_emplace(var, delay, delay).first->second;
      Interval& range = region.box->try_emplace(var, more).first->second;
      const End lowest = widenUpper((-range).high, (-more).high, var.sort, down);
      range = {lowest ? End(-*lowest) : std::nullopt,
               widenUpper(range.high, more.high, var.sort, up)};
    }
    return before != *region.box;
  }

  bool narrow(Region& region) const {
    const std::optional<Box> before = std::exchange(region.box, arriving(region));
    if (before && region.box)
      for (auto& [var, range] : *region.box)
        if (const auto known = before->find(var); known != before->end())
          range = intersect(range, known->second);
    return before != region.box;
  }

  Search* search_;
  Segments* segments_;
  std::optional<Var> splitter_;
  /// Further dimensions.
  std::vector<Polynomial> forms_;
  /// First one for each cut point.
  std::deque<Region> regions_;
  /// For each cut point, by the value with which runs come to it.
  std::map<CutId, std::map<std::optional<Rational>, std::size_t>> lineages_;
  bool isShifted_ = splitter_ && !isMode(search_->program(), *splitter_);
  bool hasFailed_ = false;
  std::set<Rational> integerThresholds_;
  std::set<Rational> realThresholds_;
  int patience_;
};

} // namespace

void findIntervals(Search& search) {
  const auto analyse = [&](Segments* segments) {
    if (!search.finished())
      search.propose(Analysis(search, segments).run(), Search::Care::Guesses);
  };
  // Among many loops, a fixed point takes long, and an assertion often holds by itself.
  if (search.hasManyLoops()) {
    const std::set<Formula> asserted = Vocabulary(search.program()).assertions;
    search.propose(Invariant(search.known().size(), {asserted.begin(), asserted.end()}),
                   Search::Care::Guesses);
  }
  const bool hasBuffers = !search.graph().buffers().empty();
  if (!hasBuffers || search.filters().empty())
    analyse(nullptr);
  if (!hasBuffers || search.finished())
    return;
  if (search.filters().empty()) {
    relateCounters(search);
    analyse(nullptr);
  }
  Segments segments(search);
  analyse(&segments);
}

void findIntervalsByCases(Search& search) {
  std::set<Var> integers;
  for (const CutPoint& cut : search.graph().cuts())
    std::ranges::copy_if(cut.state, std::inserter(integers, integers.end()),
                         [](Var var) { return var.sort == Sort::Integer; });
  // Modes first, and then the variables of the innermost loops.
  std::vector<Var> splitters(integers.rbegin(), integers.rend());
  std::ranges::stable_partition(splitters, [&](Var var) { return isMode(search.program(), var); });
  const std::vector<Polynomial> forms = counterDifferences(search);
  for (const Var splitter : splitters)
    if (!search.finished())
      search.propose(
          Analysis(search, nullptr, splitter,
                   isMode(search.program(), splitter) ? forms : std::vector<Polynomial>())
              .run(),
          Search::Care::Guesses);
}

} // namespace invgen::engines
