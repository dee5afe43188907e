// The engine `filters`: it feeds the checker's rule for linear systems, check::PeakGain.
//
// The variables that a loop changes are followed through the other loops around it. Each way to
// read them as a filter then gets a search for a box.

#include "engines/Counters.h"
#include "engines/Engines.h"
#include "engines/Vocabulary.h"
#include "engines/filters/BoxSearch.h"
#include "engines/inductive/Cycle.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <ranges>
#include <utility>

namespace invgen::engines {
namespace {

using check::Filter;

/// The filters that a program may have, and the ways to read each.
class FilterFinder {
public:
  explicit FilterFinder(Search& search) : search_(&search) {}

  /// Whether it bounded more than was known.
  bool boundAll() {
    transitions_.clear();
    for (CutId cut = 0; cut < search_->known().size(); ++cut)
      std::ranges::move(
          stepFrom(search_->graph(), cut, search_->known()[cut], Branching::Merge).transitions,
          std::back_inserter(transitions_));
    bool isNews = false;
    const std::vector<std::vector<CutId>> cycles = cyclesOf(search_->graph());
    for (const std::vector<CutId>& heads : std::views::reverse(cycles))
      for (const CutId head : std::views::reverse(heads))
        if (const Filter filter = filterAt(head, heads);
            !search_->finished() && !filter.state.at(head).empty() && !isBounded(filter, head))
          isNews |= bound(filter);
    return isNews;
  }

private:
  /// What the rounds of a loop change, or else any step from its head, but for counters.
  [[nodiscard]] std::vector<Var> signalsAt(CutId head, bool hasRound = true) const {
    std::vector<Var> signals = search_->graph().cuts()[head].state;
    std::erase_if(signals, [&](Var var) {
      return search_->program().variables[var.index].type == Type::boolean() ||
             std::ranges::all_of(transitions_, [&](const Transition& step) {
               const auto next = step.next.find(var);
               return step.source != head || (hasRound && step.target != head) ||
                      next == step.next.end() || next->second.asVariable() == var ||
                      next->second.isConstant() || incrementOf(step, var);
             });
    });
    // Between the stages of a filter, a step only hands variables on.
    const auto isComputed = [&](Var var) {
      return std::ranges::any_of(transitions_, [&](const Transition& step) {
        return step.source == head && step.next.contains(var) &&
               step.next.at(var).terms().size() > 1;
      });
    };
    if (signals.empty() && hasRound)
      return signalsAt(head, false);
    return hasRound || std::ranges::any_of(signals, isComputed) ? signals : std::vector<Var>();
  }

  /// A first round that was peeled off a loop has copies of the loops inside it.
  [[nodiscard]] bool areCopies(CutId a, CutId b) const {
    const auto& siteOf = [&](CutId cut) -> auto& {
      return search_->program().blocks[search_->graph().cuts()[cut].block].loop;
    };
    return a == b || (siteOf(a) && siteOf(b) && siteOf(a)->origin == siteOf(b)->origin);
  }

  /// Goes back from one head to the others, and finds where each signal is kept there.
  [[nodiscard]] Filter filterAt(CutId head, const std::vector<CutId>& heads) const {
    Filter filter{{{head, signalsAt(head)}}};
    for (std::size_t count = 0; std::exchange(count, filter.state.size()) < filter.state.size();)
      for (const Transition& step : transitions_) {
        if (!filter.state.contains(step.target) || filter.state.contains(step.source) ||
            std::ranges::none_of(heads, [&](CutId own) { return areCopies(own, step.source); }))
          continue;
        const std::vector<Var>& state = search_->graph().cuts()[step.source].state;
        const auto isThere = [&](Var var) { return std::ranges::binary_search(state, var); };
        std::vector<Var> holders;
        for (const Var var : filter.state.at(step.target))
          if (const std::optional<Var> copied = step.next.at(var).asVariable();
              copied && isThere(*copied))
            holders.push_back(*copied);
        // A step that does more than hand them on is one of the filter's own.
        if (holders.size() < filter.state.at(step.target).size())
          holders = filter.state.at(step.target);
        if (std::ranges::all_of(holders, isThere))
          filter.state[step.source] = std::move(holders);
      }
    return filter;
  }

  [[nodiscard]] bool isBounded(const Filter& filter, CutId head) const {
    return std::ranges::any_of(search_->filters(), [&](const Filter& older) {
      return older.state.contains(head) && std::ranges::all_of(filter.state.at(head), [&](Var var) {
               return std::ranges::count(older.state.at(head), var) > 0;
             });
    });
  }

  /// The inputs whose values decide the ranges of what a filter does not change.
  [[nodiscard]] std::map<InputId, Interval> settingsOf(const Filter& filter) const {
    std::map<InputId, Interval> settings;
    for (const Transition& entry : transitions_) {
      if (filter.state.contains(entry.source) || !filter.state.contains(entry.target))
        continue;
      for (const InputId input : entry.inputs) {
        Executor whole(search_->graph(), entry.source, search_->known()[entry.source],
                       Branching::Merge);
        const Step step = whole.advance();
        const auto same = std::ranges::find(step.transitions, entry.target, &Transition::target);
        const Interval range = same->bounds.range(whole.inputs().at({0, input}));
        if (range.isBounded() && !range.isPoint() && settings.size() < 2 &&
            narrowsParameter(filter, entry, input, {range.low, (*range.low + *range.high) / 2}))
          settings[input] = range;
      }
    }
    return settings;
  }

  [[nodiscard]] bool narrowsParameter(const Filter& filter, const Transition& entry, InputId input,
                                      const Interval& part) const {
    Executor executor(search_->graph(), entry.source, search_->known()[entry.source],
                      Branching::Merge);
    executor.confine(input, part);
    for (const Transition& narrow : executor.advance().transitions)
      for (const auto& [var, value] : narrow.next)
        if (narrow.target == entry.target &&
            std::ranges::count(filter.state.at(entry.target), var) == 0 &&
            narrow.bounds.range(value) != entry.bounds.range(entry.next.at(var)))
          return true;
    return false;
  }

  /// The periods that a counter may have: the number of its values, or else a modulus in the code.
  [[nodiscard]] std::set<Rational> periodsOf(CutId head, Var counter) const {
    constexpr int longest = 64;
    Bounds known;
    std::ignore = known.assume(Formula::all(search_->known()[head]));
    std::set<Rational> periods = Vocabulary(search_->program()).moduli;
    if (const Interval range = known.range(counter);
        range.isBounded() && *range.high - *range.low < longest)
      periods = {*range.high - *range.low + 1};
    std::erase_if(periods, [](const Rational& period) { return period < 2 || period > longest; });
    return periods;
  }

  /// The same filter, if a counter that goes round chooses what its steps do.
  [[nodiscard]] std::optional<Filter> withPhases(Filter filter) const {
    const CutId head = filter.state.begin()->first;
    for (const Var counter : search_->graph().cuts()[head].state)
      for (const Rational& period :
           counter.sort == Sort::Integer ? periodsOf(head, counter) : std::set<Rational>()) {
        filter.phase = {counter, static_cast<unsigned>(*period.toInt64())};
        if (!filter.fits(search_->graph()) || !goesRound(filter))
          continue;
        const std::vector<Var> own = filter.state.at(head);
        if (const auto place = std::ranges::find(own, counter); place != own.end())
          for (auto& [cut, state] : filter.state)
            state.erase(state.begin() + (place - own.begin()));
        return filter;
      }
    return std::nullopt;
  }

  /// Whether each step leads to a known phase, and some step to another.
  [[nodiscard]] bool goesRound(const Filter& filter) const {
    bool moves = false;
    for (const auto& [head, state] : filter.state)
      for (const Transition& step :
           stepFrom(search_->graph(), head, search_->known()[head], Branching::Split, filter.phase)
               .transitions) {
        if (!filter.state.contains(step.target))
          continue;
        const std::optional<unsigned> next = filter.phaseAfter(step);
        if (!next)
          return false;
        moves |= next != filter.phaseBefore(step);
      }
    return moves;
  }

  /// From the plainest to the dearest, each with whether to gauge its tests.
  [[nodiscard]] std::vector<std::pair<Filter, bool>> readingsOf(Filter filter) const {
    std::vector<std::pair<Filter, bool>> readings;
    if (const std::optional<Filter> periodic = withPhases(filter)) {
      readings.emplace_back(*periodic, false);
      readings.emplace_back(*periodic, true);
      readings.emplace_back(*periodic, false).first.branching = Branching::Split;
    }
    readings.emplace_back(filter, false);
    readings.emplace_back(filter, true);
    readings.emplace_back(Filter{filter.state, Branching::Split}, false);
    const std::map<InputId, Interval> settings = settingsOf(filter);
    for (int cases = 16;
         !settings.empty() && cases <= 64 << (2 * std::min(search_->settings().effort, 2U));
         cases *= 4) {
      const auto pieces = static_cast<int>(settings.size() == 1 ? cases : std::sqrt(cases));
      filter.splits.clear();
      for (const auto& [input, range] : settings)
        for (int i = 1; i < pieces; ++i)
          filter.splits[input].push_back(
              (*range.low + (*range.high - *range.low) * Rational(i, pieces)).toDigits(6));
      readings.emplace_back(filter, false);
    }
    return readings;
  }

  [[nodiscard]] bool hasProducts() const {
    return search_->settings().infer &&
           std::ranges::any_of(transitions_, [](const Transition& step) {
             return step.source != entryCut && step.guard().degree() > 1;
           });
  }

  /// A reading that proves a property is best. Otherwise the first that has bounds may serve a
  /// later stage, or another engine.
  bool bound(const Filter& filter) {
    const bool feedsBuffer = !search_->graph().buffers().empty();
    std::optional<std::pair<std::shared_ptr<const check::PeakGain>, Invariant>> first;
    for (const auto& [reading, gaugesTests] : readingsOf(filter)) {
      const FilterBox box = findBox(*search_, reading, gaugesTests);
      const std::optional<Invariant>& lemmas = box.lemmas;
      if (box.filter.state.begin()->second.empty() && reading.splits.empty() && !gaugesTests &&
          reading.branching == Branching::Merge && feedsBuffer)
        return false;
      if (!lemmas || std::ranges::count(search_->filters(), box.filter) > 0)
        continue;
      search_->log(
          fmt::format("a filter of order {}, in {} phases and {} cases: {}",
                      box.filter.state.begin()->second.size(),
                      box.filter.phase ? box.filter.phase->period : 1, box.filter.cases(),
                      search_->describe(Formula::all((*lemmas)[box.filter.state.begin()->first]))));
      const bool mustProve = !feedsBuffer && !search_->settings().infer;
      if ((mustProve || gaugesTests || !hasProducts()) &&
          search_->proposeFilter(box.gain, *lemmas, mustProve))
        return true;
      // A later stage gains most from the bounds on sums.
      if (!first || (gaugesTests && first->first->filter() == box.filter))
        first.emplace(box.gain, *lemmas);
    }
    const auto isReal = [](Var var) { return var.sort == Sort::Real; };
    return first && std::ranges::any_of(first->first->filter().state.begin()->second, isReal) &&
           search_->proposeFilter(first->first, first->second, false);
  }

  Search* search_;
  std::vector<Transition> transitions_;
};

} // namespace

void boundFilters(Search& search) {
  if (!mayHaveSignals(search.graph()))
    return;
  FilterFinder finder(search);
  // The output of one stage is the input of the next.
  do
    findIntervals(search);
  while (!search.finished() && finder.boundAll() && !search.finished());
}

} // namespace invgen::engines
