#include "check/PeakGain.h"

#include <algorithm>
#include <cmath>

namespace invgen::check {
namespace {

using Forms = std::vector<AffineForm>;

/// A transition to one of a filter's heads.
struct Arrival {
  Arrival(const Transition& transition, const Filter& filter, const Invariant& invariant,
          const Deadline& deadline)
      : source(transition.source), from(filter.phaseBefore(transition)),
        to(filter.phaseAfter(transition)), reading(transition, invariant[source], deadline) {
    for (const Var var : filter.state.at(transition.target))
      next.push_back(transition.next.at(var));
  }

  CutId source;
  std::optional<unsigned> from;
  std::optional<unsigned> to;
  Linearisation reading;
  std::vector<Polynomial> next;
};

std::vector<Transition> arrivalsFrom(const CutGraph& graph, const Invariant& invariant,
                                     const Filter& filter, CutId source,
                                     const std::map<InputId, Interval>& limits = {}) {
  const auto isHead = [&](CutId cut) { return filter.state.contains(cut); };
  if (std::ranges::none_of(graph.cuts()[source].next, isHead))
    return {};
  // Each way in has its own parameters.
  Executor executor(graph, source, invariant[source],
                    isHead(source) ? filter.branching : Branching::Split);
  if (filter.phase && isHead(source))
    executor.separate(*filter.phase);
  for (const auto& [input, range] : limits)
    executor.confine(input, range);
  std::vector<Transition> transitions = executor.advance().transitions;
  std::erase_if(transitions, [&](const Transition& each) { return !isHead(each.target); });
  return transitions;
}

/// The ranges of the split inputs in one case. Those of all cases cover every number.
std::map<InputId, Interval> limitsOf(const Filter& filter, std::size_t number) {
  std::map<InputId, Interval> limits;
  for (const auto& [input, points] : filter.splits) {
    const std::size_t piece = number % (points.size() + 1);
    number /= points.size() + 1;
    limits[input] = {piece > 0 ? std::optional(points[piece - 1]) : std::nullopt,
                     piece < points.size() ? std::optional(points[piece]) : std::nullopt};
  }
  return limits;
}

std::vector<double> sizesOf(const Filter& filter, const Invariant& invariant) {
  std::vector<double> sizes(filter.state.begin()->second.size());
  for (const auto& [head, vars] : filter.state) {
    Bounds bounds;
    if (!bounds.assume(Formula::all(invariant[head])))
      continue;
    for (std::size_t i = 0; i < vars.size(); ++i) {
      const double size = bounds.range(vars[i]).magnitude().value_or(infinityAsReal()).toDouble();
      sizes[i] = std::max(sizes[i], size < 1e100 ? size : INFINITY);
    }
  }
  return sizes;
}

bool forgetsState(const Forms& forms) {
  return std::ranges::all_of(forms, [](const AffineForm& form) {
    return std::ranges::all_of(form.row, [](double entry) { return entry == 0; });
  });
}

} // namespace

PeakGain::PeakGain(const CutGraph& graph, const Invariant& invariant, const Filter& filter,
                   const Deadline& deadline)
    : filter_(filter), invariant_(invariant), deadline_(deadline) {
  std::vector<Arrival> steps;
  std::vector<Var> parameters = graph.cuts()[filter.state.begin()->first].state;
  for (const auto& [head, vars] : filter.state) {
    std::erase_if(parameters, [&, cut = head](Var var) {
      return !std::ranges::binary_search(graph.cuts()[cut].state, var);
    });
    for (const Transition& transition : arrivalsFrom(graph, invariant, filter, head)) {
      std::erase_if(parameters, [&](Var var) {
        return !transition.next.contains(var) || transition.next.at(var).asVariable() != var;
      });
      const auto isKept = [&](Var from, Var to) {
        return transition.next.at(to).asVariable() == from;
      };
      if (!std::ranges::equal(vars, filter.state.at(transition.target), isKept) ||
          filter.phaseBefore(transition) != filter.phaseAfter(transition))
        steps.emplace_back(transition, filter, invariant, deadline);
    }
  }
  const std::vector<double> sizes = sizesOf(filter, invariant);
  const auto addCell = [&](const Transition& entry) {
    Box cell;
    for (const Var var : parameters)
      cell[var] = entry.bounds.range(entry.next.at(var));
    const Arrival first(entry, filter, invariant, deadline);
    std::vector<LinearSystem::Step> read{{{}, first.to, first.reading.formsOf(first.next, {}, {})}};
    for (const Arrival& step : steps) {
      Forms forms = step.reading.formsOf(step.next, filter.state.at(step.source), cell);
      read.push_back({forgetsState(forms) ? std::nullopt : step.from, step.to, std::move(forms)});
    }
    cells_.push_back(
        {std::move(cell), LinearSystem(read, sizes, filter.phase ? filter.phase->period : 1)});
  };
  for (CutId source = 0; source < graph.cuts().size(); ++source)
    for (std::size_t number = 0; number < filter.cases() && !startsAt(source); ++number)
      std::ranges::for_each(
          arrivalsFrom(graph, invariant, filter, source, limitsOf(filter, number)), addCell);
}

std::vector<Interval> PeakGain::rangesOf(const Path& path,
                                         const std::vector<Polynomial>& values) const {
  const Linearisation reading(path, invariant_[path.source], deadline_);
  std::vector<Interval> ranges(values.size());
  for (const Cell& cell : cells_) {
    const Forms forms = reading.formsOf(values, filter_.state.at(path.source), cell.parameters);
    for (std::size_t i = 0; i < forms.size(); ++i) {
      const Interval range = cell.system.rangeOf(forms[i], filter_.phaseBefore(path));
      ranges[i] = &cell == &cells_.front() ? range : hull(ranges[i], range);
    }
    if (deadline_.passed())
      return std::vector<Interval>(values.size());
  }
  return ranges;
}

PeakGains peakGainsOf(const CutGraph& graph, const Invariant& invariant,
                      const std::vector<Filter>& filters, const Deadline& deadline) {
  PeakGains gains;
  for (const Filter& filter : filters)
    gains.push_back(
        std::make_shared<const PeakGain>(graph, plainPart(invariant), filter, deadline));
  return gains;
}

} // namespace invgen::check
