// Interval analysis by abstract interpretation, with widening to thresholds and then narrowing.

#include "engines/Engines.h"
#include "engines/Vocabulary.h"
#include "logic/BasicSet.h"
#include "program/Executor.h"

#include <algorithm>
#include <utility>

namespace invgen::engines {
namespace {

using End = std::optional<Rational>;

constexpr int narrowingRounds = 2;

/// The smallest short number that is no smaller.
End shortAbove(const End& end, Sort sort) {
  constexpr int digits = 4;
  if (!end || sort == Sort::Integer || end->isInteger())
    return end && *end >= infinityAsReal() ? std::nullopt : end;
  return std::max(end->toDigits(digits, Rational::Rounding::Up),
                  end->sign() > 0 ? Rational(1, 1'000'000'000) : *end);
}

class Analysis {
public:
  explicit Analysis(Search& search)
      : search_(&search), boxes_(search.graph().cuts().size()), arrivals_(boxes_.size()),
        patience_(12 << std::min(search.settings().effort, 4U)) {
    for (const Rational& constant : Vocabulary(search.program()).constants) {
      for (const Rational& signedConstant : {constant, -constant}) {
        // The double nearest to 20.4 has 49 digits, and a bound seldom needs them.
        const bool isShortened = search.settings().effort == 0 && !constant.isInteger();
        realThresholds_.insert(isShortened ? signedConstant.toDigits(7, Rational::Rounding::Up)
                                           : signedConstant);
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

  Invariant run() {
    boxes_[entryCut] = Box();
    std::set<CutId> dirty{entryCut};
    while (!dirty.empty() && !search_->finished())
      for (const CutId target : step(dirty.extract(dirty.begin()).value()))
        if (widen(target))
          dirty.insert(target);
    for (int round = 0; round < narrowingRounds && dirty.empty(); ++round)
      for (CutId cut = 1; cut < boxes_.size(); ++cut)
        if (narrow(cut))
          step(cut);
    Invariant lemmas;
    for (CutId cut = 0; cut < boxes_.size(); ++cut)
      lemmas.push_back(lemmasOf(cut));
    return lemmas;
  }

private:
  [[nodiscard]] std::vector<Formula> lemmasOf(CutId cut) const {
    if (!boxes_[cut])
      return {Formula::constant(false)};
    std::vector<Formula> lemmas;
    for (auto [var, range] : *boxes_[cut]) {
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

  /// Records where a step from the cut point's box can arrive.
  std::vector<CutId> step(CutId source) {
    const CutPoint& point = search_->graph().cuts()[source];
    for (const CutId target : point.next)
      arrivals_[target].erase(source);
    std::vector<Formula> lemmas = lemmasOf(source);
    lemmas.insert(lemmas.end(), search_->known()[source].begin(), search_->known()[source].end());
    for (const Transition& transition : stepFrom(search_->graph(), source, lemmas).transitions) {
      const auto [box, isNew] = arrivals_[transition.target].try_emplace(source);
      for (const auto& [var, value] : transition.next) {
        const Interval range =
            transition.nextIsNan.contains(var) ? Interval() : transition.bounds.range(value);
        box->second[var] = isNew ? range : hull(box->second[var], range);
      }
    }
    return point.next;
  }

  /// The hull of all arrivals, with short ends.
  [[nodiscard]] std::optional<Box> arriving(CutId cut) const {
    if (arrivals_[cut].empty())
      return std::nullopt;
    Box all = arrivals_[cut].begin()->second;
    for (auto& [var, range] : all) {
      for (const auto& [source, box] : arrivals_[cut])
        range = hull(range, box.at(var));
      const auto tidy = [&, sort = var.sort](const End& end) {
        const End rounded = shortAbove(end, sort);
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
    const std::set<Rational>& thresholds =
        sort == Sort::Real ? realThresholds_ : integerThresholds_;
    auto next = thresholds.lower_bound(*after);
    // Late in the day, spread the growths that are left over the thresholds that are.
    if (next != thresholds.end() && growths > patience_ / 3)
      std::advance(next, (std::distance(next, thresholds.end()) - 1) / (patience_ - growths + 1));
    return next == thresholds.end() ? std::nullopt : End(*next);
  }

  bool widen(CutId cut) {
    const auto after = arriving(cut);
    if (!after || !boxes_[cut]) {
      const bool isFirst = after.has_value();
      boxes_[cut] = isFirst ? after : boxes_[cut];
      return isFirst;
    }
    const Box before = *boxes_[cut];
    for (auto& [var, range] : *boxes_[cut]) {
      auto& [down, up] = growths_[{cut, var}];
      const End lowest = widenUpper((-range).high, (-after->at(var)).high, var.sort, down);
      range = {lowest ? End(-*lowest) : std::nullopt,
               widenUpper(range.high, after->at(var).high, var.sort, up)};
    }
    return before != *boxes_[cut];
  }

  bool narrow(CutId cut) {
    const std::optional<Box> before = std::exchange(boxes_[cut], arriving(cut));
    if (before && boxes_[cut])
      for (auto& [var, range] : *boxes_[cut])
        range = intersect(range, before->at(var));
    return before != boxes_[cut];
  }

  Search* search_;
  /// Nothing where no run has arrived.
  std::vector<std::optional<Box>> boxes_;
  /// By target, then source.
  std::vector<std::map<CutId, Box>> arrivals_;
  std::map<std::pair<CutId, Var>, std::pair<int, int>> growths_;
  std::set<Rational> integerThresholds_;
  std::set<Rational> realThresholds_;
  int patience_;
};

} // namespace

void findIntervals(Search& search) {
  search.propose(Analysis(search).run(), Search::Care::Guesses);
}

} // namespace invgen::engines
