#include "engines/Segments.h"

#include "logic/BasicSet.h"
#include "program/Executor.h"

#include <algorithm>
#include <utility>

namespace invgen::engines {
namespace {

constexpr std::size_t mostExtents = 3;
constexpr std::size_t mostCursors = 3;

void forEachChange(const Step& step,
                   const std::function<void(const Path&, const ElementChange&)>& visit) {
  const auto visitAll = [&](const Path& path) {
    for (const ElementChange& change : path.changes)
      visit(path, change);
  };
  std::ranges::for_each(step.transitions, visitAll);
  std::ranges::for_each(step.obligations, visitAll);
}

/// The integers that a loop over a buffer tests and does not change, such as a count of samples.
std::set<Var> limitsIn(const Step& step, Var element) {
  std::set<Var> limits;
  for (const Transition& round : step.transitions)
    if (round.source == round.target &&
        std::ranges::count(round.changes, element, &ElementChange::element) > 0)
      for (const Formula& test : round.constraints)
        for (const Var var : test.variables())
          if (test.isAtom() && test.atom().polynomial.hasIntegerVariables() &&
              round.next.contains(var) && round.next.at(var).asVariable() == var)
            limits.insert(var);
  return limits;
}

/// The indices that are read of a buffer: all of them, and what single reads come to.
std::vector<Formula> extentsOf(const Program& program, const Buffer& buffer,
                               const std::vector<Step>& steps) {
  const Var index = program.unknown(program.anyIndex);
  const Interval& whole = buffer.indices;
  std::optional<Interval> all;
  std::set<Formula> parts;
  std::set<Var> limits;
  for (const Step& step : steps) {
    limits.merge(limitsIn(step, program.unknown(buffer.element)));
    forEachChange(step, [&](const Path& path, const ElementChange& change) {
      const Interval read = intersect(path.bounds.range(change.first), whole);
      if (!change.isRead || change.element != program.unknown(buffer.element) || read.isEmpty())
        return;
      all = hull(all.value_or(read), read);
      if (!read.isPoint())
        parts.insert(within(index, read));
    });
  }
  std::vector<Formula> extents{within(index, all.value_or(whole))};
  parts.erase(extents.front());
  if (parts.size() <= mostExtents)
    extents.insert(extents.end(), parts.begin(), parts.end());
  for (const Var limit : limits)
    if (limits.size() <= mostExtents)
      extents.push_back(extents.front() && less(index, limit));
  return extents;
}

/// The loop heads from which a run may read a buffer before all of it is made anew.
std::set<CutId> cutsThatNeed(const Program& program, const Buffer& buffer,
                             const std::vector<Step>& steps) {
  const Var element = program.unknown(buffer.element);
  const auto renews = [&](const ElementChange& change) {
    return change.element == element && change.isCertain && change.first.isConstant() &&
           change.last.isConstant() &&
           Interval{change.first.constantTerm(), change.last.constantTerm()}.contains(
               buffer.indices);
  };
  std::set<CutId> cuts;
  for (std::size_t count = SIZE_MAX; std::exchange(count, cuts.size()) != cuts.size();)
    for (CutId cut = 1; cut < steps.size(); ++cut) {
      // A write hides the read that came before it.
      forEachChange(steps[cut], [&](const Path& path, const ElementChange& change) {
        if (change.element == element && std::ranges::none_of(path.changes, renews))
          cuts.insert(cut);
      });
      for (const Transition& transition : steps[cut].transitions)
        if (cuts.contains(transition.target) && std::ranges::none_of(transition.changes, renews))
          cuts.insert(cut);
    }
  return cuts;
}

Formula integerPartOf(const Formula& formula) {
  std::vector<Formula> parts = formula.conjuncts();
  std::erase_if(parts, [](const Formula& part) {
    return !part.isAtom() || !part.atom().polynomial.hasIntegerVariables() || part.degree() > 1;
  });
  return Formula::all(std::move(parts));
}

} // namespace

Segments::Segments(Search& search)
    : search_(&search), firstKey_(search.program().variables.size()),
      segments_(search.graph().cuts().size()) {
  const Program& program = search.program();
  std::vector<Step> steps;
  for (CutId cut = 0; cut < segments_.size(); ++cut)
    steps.push_back(stepFrom(search.graph(), cut, search.known()[cut]));
  for (const BufferId id : search.graph().buffers()) {
    const std::vector<Formula> extents = extentsOf(program, program.buffers[id], steps);
    for (const CutId cut : cutsThatNeed(program, program.buffers[id], steps))
      addSegments(cut, program.unknown(program.buffers[id].element), extents, steps[cut]);
  }
  for (CutId cut = 1; cut < segments_.size(); ++cut) {
    for (const Segment& segment : segments_[cut])
      std::ranges::copy(segment.guard.variables(), std::inserter(indices_, indices_.end()));
    for (const Formula& lemma : integerPartOf(Formula::all(search.known()[cut])).conjuncts())
      if (lemma.variables().size() > 1)
        std::ranges::copy(lemma.variables(), std::inserter(indices_, indices_.end()));
  }
}

void Segments::addSegments(CutId cut, Var element, const std::vector<Formula>& extents,
                           const Step& step) {
  const Var index = search_->program().unknown(search_->program().anyIndex);
  std::set<Polynomial> cursors;
  forEachChange(step, [&](const Path& path, const ElementChange& change) {
    if (change.element == element && !change.first.isConstant() && !change.isSpread &&
        (!change.isRead || path.changes.size() <= 2 * mostCursors))
      cursors.insert(change.first);
  });
  std::vector<Formula> guards = extents;
  const auto round = std::ranges::find(step.transitions, cut, &Transition::target);
  for (const Polynomial& cursor : cursors) {
    if (round == step.transitions.end() || cursors.size() > mostCursors)
      break;
    const Polynomial move = cursor.substitute(round->next) - cursor;
    const Formula isDone =
        move.isConstant() && move.constantTerm() < 0 ? greater(index, cursor) : less(index, cursor);
    for (const Formula& extent : extents)
      guards.insert(guards.end(), {extent && isDone, extent && !isDone});
    // A second cursor may keep a place open, as for a length that is filled in later.
    for (const Polynomial& gap : cursors)
      if (gap != cursor)
        guards.push_back(extents.front() && isDone && !equal(index, gap));
  }
  for (const Formula& guard : guards)
    if (search_->graph().fits(cut, implies(guard, atLeast(element, 0))))
      segments_[cut].push_back(
          {{firstKey_ + static_cast<std::uint32_t>(segments_[cut].size()), element.sort},
           element,
           guard});
}

std::vector<Formula> Segments::lemmasOf(CutId cut, const Box& box) const {
  std::vector<Formula> lemmas;
  for (const Segment& segment : segments_[cut]) {
    const auto own = box.find(segment.key);
    const Interval type = search_->program().variables[segment.element.index].type.range();
    // The first segment of a buffer holds all its others.
    const Segment& whole = *std::ranges::find(segments_[cut], segment.element, &Segment::element);
    const Interval range = own != box.end() ? own->second : Interval{1, 0};
    if (!range.contains(type) &&
        (&whole == &segment || !box.contains(whole.key) || !range.contains(box.at(whole.key))))
      lemmas.push_back(implies(segment.guard, within(segment.element, range)));
  }
  return lemmas;
}

bool Segments::isPossible(const Formula& condition) {
  const auto [answer, isNew] = answers_[premise_].try_emplace(condition);
  if (Bounds bounds; isNew && bounds.assume(premise_ && condition)) {
    solver_.push();
    solver_.add(premise_ && condition);
    answer->second = solver_.check({search_->settings().deadline, 100'000}) != smt::Answer::Unsat;
    solver_.pop();
  }
  return answer->second;
}

void Segments::addUnchanged(CutId source, Var element, Formula condition, const Box& box,
                            std::optional<Interval>& range) {
  for (const Segment& segment : segments_[source])
    if (segment.element == element && !box.contains(segment.key))
      condition = condition && !segment.guard;
  std::multimap<Rational, const Segment*> byWidth;
  for (const Segment& segment : segments_[source])
    if (const auto known = box.find(segment.key); segment.element == element && known != box.end())
      byWidth.emplace(known->second.high.value_or(infinityAsReal()) -
                          known->second.low.value_or(-infinityAsReal()),
                      &segment);
  for (const auto& [width, segment] : byWidth) {
    if (!isPossible(condition))
      return;
    if (!isPossible(condition && segment->guard))
      continue;
    range = hull(range.value_or(box.at(segment->key)), box.at(segment->key));
    condition = condition && !segment->guard;
  }
  if (isPossible(condition))
    range = Interval();
}

Box Segments::after(const Transition& transition, const std::vector<Formula>& lemmas,
                    const Box& box) {
  premise_ = integerPartOf(Formula::all(lemmas) && transition.guard());
  const Var index = search_->program().unknown(search_->program().anyIndex);
  std::map<const ElementChange*, Interval> values;
  Box ranges;
  for (const Segment& segment : segments_[transition.target]) {
    std::optional<Interval> range;
    for (Transition::Origin& origin : transition.originsOf(segment.element)) {
      Substitution next = transition.next;
      if (origin.values.contains(index))
        next[index] = origin.values.at(index);
      const Formula condition = origin.condition && segment.guard.substitute(next);
      if (origin.change == nullptr) {
        addUnchanged(transition.source, segment.element, condition, box, range);
      } else if (isPossible(condition)) {
        const auto [value, isNew] = values.try_emplace(origin.change, origin.change->range);
        if (isNew)
          value->second =
              intersect(value->second, search_->rangeOn(transition, origin.change->value));
        range = hull(range.value_or(value->second), value->second);
      }
    }
    if (range)
      ranges[segment.key] = *range;
  }
  return ranges;
}

} // namespace invgen::engines
