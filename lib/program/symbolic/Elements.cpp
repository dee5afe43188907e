#include "program/symbolic/Elements.h"

#include "logic/BasicSet.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace invgen::symbolic {
namespace {

/// Past this many changes on a path, a new one is blurred with the one before it.
constexpr std::size_t mostChanges = 48;
/// So that two reads of one entry are the same unknown, also after a long initialiser.
constexpr std::size_t spareReads = 8;
constexpr std::size_t mostFloatCases = 12;

/// The indices that a change may have. None is beyond an address.
Interval spanOf(const Facts& facts, const ElementChange& change) {
  const Rational far = Rational::powerOfTwo(64);
  return {facts.path().bounds.range(change.first).low.value_or(-far),
          facts.path().bounds.range(change.last).high.value_or(far)};
}

bool isFixedSpan(const ElementChange& change) {
  return change.isCertain && change.first.isConstant() && change.last.isConstant();
}

/// One change that allows all that two do.
ElementChange blurred(Facts& facts, const ElementChange& a, const ElementChange& b) {
  const Interval one = spanOf(facts, a);
  const Interval other = spanOf(facts, b);
  const Interval range = hull(a.range, b.range);
  const bool adjoin = !intersect(one + Interval::around(1), other).isEmpty();
  return {.element = a.element,
          .first = *hull(one, other).low,
          .last = *hull(one, other).high,
          .value = facts.fresh(a.element.sort, range),
          .range = range,
          .isSpread = true,
          .isCertain =
              isFixedSpan(a) && isFixedSpan(b) && adjoin && !one.isEmpty() && !other.isEmpty()};
}

void record(Facts& facts, ElementChange change) {
  std::vector<ElementChange>& changes = facts.changes();
  std::erase_if(changes, [&](const ElementChange& older) {
    return older.element == change.element && !change.isRead &&
           facts.simplify(atMost(change.first, older.first) && atMost(older.last, change.last))
               .isTrue();
  });
  if (change.isRead) {
    if (changes.size() < mostChanges + spareReads)
      changes.push_back(std::move(change));
    return;
  }
  if (changes.size() >= mostChanges)
    std::erase_if(changes, [](const ElementChange& older) { return older.isRead; });
  const auto previous =
      std::ranges::find(std::views::reverse(changes), change.element, &ElementChange::element);
  if (changes.size() >= mostChanges && previous != changes.rend())
    *previous = blurred(facts, *previous, change);
  else
    changes.push_back(std::move(change));
}

/// What the lemmas say of the element at an index, at the source.
Formula instancesAt(Facts& facts, BufferId buffer, const Polynomial& index, Var value) {
  const Program& program = *facts.locals().program;
  const Substitution here{{program.unknown(program.anyIndex), index},
                          {program.unknown(program.buffers[buffer].element), value}};
  std::vector<Formula> instances;
  for (const Formula& lemma : facts.locals().lemmas)
    if (program.bufferIn(lemma) == buffer)
      instances.push_back(lemma.substitute(here));
  return Formula::all(std::move(instances));
}

/// Holds the elements at some indices. It is bounded only if the path has set them all, from one
/// end, as an initialiser does.
Interval rangeOfWritten(Facts& facts, Var element, Interval indices) {
  std::optional<Interval> range;
  for (const ElementChange& change : std::views::reverse(facts.changes())) {
    const Interval span = spanOf(facts, change);
    if (change.element != element || change.isRead || intersect(span, indices).isEmpty())
      continue;
    range = hull(range.value_or(change.range), change.range);
    if (isFixedSpan(change) && indices.high && span.contains(*indices.high))
      indices.high = *span.low - 1;
    if (indices.isEmpty())
      return *range;
  }
  return {};
}

Value elementAt(Facts& facts, BufferId id, const Polynomial& index) {
  const Program& program = *facts.locals().program;
  const Buffer& buffer = program.buffers[id];
  const Var element = program.unknown(buffer.element);
  const Type type = program.variables[buffer.element].type;
  // Newest first, and up to one that hides all before it.
  std::vector<std::pair<ElementChange, Formula>> hits;
  bool isHidden = false;
  for (const ElementChange& change : std::views::reverse(facts.changes())) {
    const Formula hit = change.element == element && !isHidden
                            ? facts.simplify(change.covers(index))
                            : Formula::constant(false);
    if (hit.isTrue() || (!hit.isFalse() && !change.isRead))
      hits.emplace_back(change, hit);
    isHidden |= hit.isTrue() && change.isCertain;
  }
  if (isHidden && hits.size() == 1 && !hits[0].first.isSpread)
    return {hits[0].first.value, hits[0].first.range};

  const Var value = facts.fresh(element.sort, type.range());
  facts.define(value, [=, contents = facts.path().contentsOf(element)] {
    return equal(value, contents.at(index));
  });
  Formula known = isHidden ? Formula::constant(false) : instancesAt(facts, id, index, value);
  for (const auto& [change, hit] : std::views::reverse(hits)) {
    const Formula isIt =
        within(value, change.range) && (change.isSpread ? Formula() : equal(value, change.value));
    known = (hit && isIt) || (change.isCertain ? !hit && known : known);
  }
  const Interval indices = facts.path().bounds.range(index);
  const Interval written =
      buffer.indices.contains(indices) ? rangeOfWritten(facts, element, indices) : Interval();
  // A case for each entry of a table is too many for the methods that take products of reals.
  if (!type.isFloat() || !written.isBounded() || hits.size() <= mostFloatCases)
    facts.assume(implies(within(index, buffer.indices), known));
  facts.assume(within(value, written));
  const Interval range = facts.path().bounds.range(value);
  record(facts, {element, index, index, value, range, false, true, true});
  return {value, range};
}

/// The contents after a change. Its elements are those of `source`, moved by `shift`.
Contents overlaid(const Contents& older, const ElementChange& change, const Contents& source,
                  const Polynomial& shift) {
  if (change.first.isConstant() && change.first.constantTerm() <= -farBytes && shift.isZero() &&
      change.last.isConstant() && change.last.constantTerm() >= farBytes)
    return source;
  const auto rule = [=](const Polynomial& index) {
    const Formula hit = change.covers(index);
    return terms::choice(hit, hit.isFalse() ? 0 : source.at(index + shift),
                         hit.isTrue() ? 0 : older.at(index));
  };
  return Contents(rule, older.depth() + source.depth() + 1);
}

void changeContents(State& state, const Overwrite& some, const ElementChange& change) {
  Facts& facts = state.facts;
  const Program& program = *facts.locals().program;
  const Contents older = facts.path().contentsOf(change.element);
  Contents source([value = change.value](const Polynomial& /*index*/) { return value; });
  Polynomial shift;
  if (change.isSpread && some.value && some.value->op == Op::Element &&
      some.value->operands.size() == 2) {
    source = facts.path().contentsOf(program.unknown(program.buffers[some.value->id].element));
    shift = facts.settle(state.evaluator().value(some.value->operands[0])).term - change.first;
  } else if (change.isSpread) {
    source = Contents(facts.freshFunction(program.variables[change.element.index].type));
    // Elements that are left open may as well be all, which makes smaller terms.
    const Rational end = program.buffers[some.buffer].indices.high.value_or(farBytes / 1024);
    if ((atMost(change.first, 0) && atLeast(change.last, end)).isTrue()) {
      facts.setContents(change.element, source);
      return;
    }
  }
  facts.setContents(change.element, overlaid(older, change, source, shift));
}

} // namespace

Value elementBetween(Facts& facts, BufferId buffer, const Polynomial& first,
                     const Polynomial& last) {
  facts.propagateRelations();
  const Polynomial index = first == last ? first : facts.fresh(Sort::Integer);
  facts.assume(atLeast(index, first) && (atMost(index, last) || equal(index, first)));
  Value result = elementAt(facts, buffer, index);
  const Program& program = *facts.locals().program;
  if (program.variables[program.buffers[buffer].element].type.isFloat())
    if (const Formula isOpen = facts.simplify(atLeast(result.term, infinityAsReal()));
        !isOpen.isFalse() && result.range.contains(infinityAsReal()))
      result.nan = isOpen && facts.arbitraryTruth();
  return result;
}

void overwrite(State& state, const Overwrite& some) {
  Facts& facts = state.facts;
  const Program& program = *facts.locals().program;
  const VariableId element = program.buffers[some.buffer].element;
  const Type type = program.variables[element].type;
  facts.propagateRelations();
  const Polynomial first = facts.settle(state.evaluator().value(some.first)).term;
  const Polynomial last = some.last ? facts.settle(state.evaluator().value(some.last)).term : first;
  if (facts.simplify(less(last, first)).isTrue())
    return;
  if (some.value)
    state.prepare(some.value);
  Value value = some.value ? facts.settle(state.evaluator().value(some.value))
                           : facts.arbitrary(type.sort(), type.range());
  if (!value.nan.isFalse()) {
    const Value number = std::exchange(
        value, facts.arbitrary(Sort::Real, hull(value.range, Interval::point(infinityAsReal()))));
    facts.assume((number.nan && equal(value.term, infinityAsReal())) ||
                 (!number.nan && equal(value.term, number.term)));
  }
  const ElementChange change{program.unknown(element),
                             first,
                             last,
                             value.term,
                             value.range,
                             some.last != nullptr && !value.term.isConstant()};
  changeContents(state, some, change);
  record(facts, change);
}

} // namespace invgen::symbolic
