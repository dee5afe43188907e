#include "engines/arrays/Mining.h"

#include <algorithm>
#include <span>
#include <utility>

namespace invgen::engines::arrays {
namespace {

using terms::Application;

constexpr std::size_t mostGuesses = 150;
constexpr std::size_t mostAtoms = 8;
constexpr std::size_t mostIndices = 3;
constexpr std::size_t mostWrites = 16;

std::vector<Formula> disjunctsOf(const Formula& formula) {
  return formula.kind() == Formula::Kind::Or ? formula.operands() : std::vector{formula};
}

bool speaksOfArray(const Formula& formula) { return !terms::symbolsOf(formula).functions.empty(); }

/// Without the cases that speak of no array.
Formula arrayCasesOf(const Formula& formula) {
  std::vector<Formula> cases = disjunctsOf(formula);
  std::erase_if(cases, std::not_fn(speaksOfArray));
  return Formula::any(std::move(cases));
}

/// The same claim, with the variables of the `\forall` among its cases left free.
Formula opened(const Formula& formula) {
  std::vector<Formula> cases = disjunctsOf(formula);
  std::uint32_t count = 0;
  for (Formula& each : cases) {
    const std::vector<Var> vars = each.variables();
    const Application* call = vars.size() == 1 ? terms::applicationOf(vars[0]) : nullptr;
    if (call == nullptr || call->kind != Application::Kind::Some || each != atMost(vars[0], 0))
      continue;
    Substitution names;
    for (const Var binder : call->binders)
      names[binder] = terms::bound(count++);
    each = !terms::rewrite(call->condition, names);
  }
  return Formula::any(std::move(cases));
}

/// The value of a variable that makes a polynomial 0, if it is a term of the variable's sort.
std::optional<Polynomial> solved(const Polynomial& zero, Var var) {
  const Rational slope = zero.coefficient(Monomial(var));
  if (slope.isZero())
    return std::nullopt;
  const Polynomial value = var - zero * (1 / slope);
  const bool fits = !terms::symbolsOf(value).variables.contains(var) &&
                    (var.sort == Sort::Real || terms::isIntegral(value));
  return fits ? std::optional(value) : std::nullopt;
}

class Miner {
public:
  explicit Miner(const Outline& outline) : outline_(&outline) {}

  Mined run() {
    for (const Route& route : outline_->routes)
      for (const Route::Assertion& assertion : route.assertions)
        mineAssertion(route, assertion);
    for (int round = 0; round < 3; ++round)
      for (const Route& route : outline_->routes)
        carryBack(route);
    mineCopies();
    mined_.demanded = mined_.claims;
    for (const Route& route : outline_->routes) {
      mineConditions(route);
      mineWrites(route);
      mineSums(route);
    }
    return std::move(mined_);
  }

private:
  /// The first conditions of a route, but for the tests of loops.
  [[nodiscard]] Formula premise(const Route& route, std::size_t count,
                                std::size_t skipped = 0) const {
    std::vector<Formula> kept;
    for (const Formula& test : std::span(route.conditions).first(count).subspan(skipped))
      if (std::ranges::none_of(outline_->counters, [&](const auto& counter) {
            return counter.second.limit == test || counter.second.limit == !test;
          }))
        kept.push_back(test);
    return Formula::all(std::move(kept));
  }

  void mineAssertion(const Route& route, Route::Assertion assertion) {
    if (assertion.condition.isFalse() && assertion.after > 0)
      assertion.condition = !route.conditions[--assertion.after];
    const Formula before = premise(route, assertion.after);
    for (const Formula& part : assertion.condition.conjuncts())
      for (const Formula& guess : {part, implies(before, part), arrayCasesOf(!before) || part})
        add(guess, route.source);
  }

  /// What must hold before a route, for a guess to hold after it.
  void carryBack(const Route& route) {
    if (!route.target)
      return;
    for (std::set<Formula>* guesses : {&mined_.facts, &mined_.claims})
      for (const Formula& guess : std::set(*guesses)) {
        if (route.source == entryCut || guesses->size() >= mostGuesses)
          break;
        if (route.source < *route.target && outline_->sketch->fits(*route.target, guess))
          if (const Formula earlier = terms::rewrite(guess, route.next);
              earlier.size() > 0 && outline_->sketch->fits(route.source, earlier))
            guesses->insert(earlier);
        for (const Route::Write& write : route.writes)
          if (guesses == &mined_.claims)
            addClaim(beforeWrite(guess, write));
      }
  }

  /// A claim with the elements of an array replaced by what a loop writes there from other arrays.
  [[nodiscard]] Formula beforeWrite(const Formula& claim, const Route::Write& write) const {
    const std::vector<Var> vars = write.index.variables();
    const std::set<Var> sources = terms::symbolsOf(write.value).functions;
    if (vars.size() != 1 || sources.empty() || sources.contains(write.array))
      return {};
    return terms::rewrite(claim, {}, [&](const Application& call) -> std::optional<Polynomial> {
      if (call.kind != Application::Kind::Element || call.function != write.array)
        return std::nullopt;
      const Rational slope = write.index.coefficient(Monomial(vars[0]));
      if (slope.abs() != 1 || write.index.degree() != 1)
        return std::nullopt;
      return terms::rewrite(write.value,
                            {{vars[0], vars[0] + (call.arguments[0] - write.index) * slope}});
    });
  }

  /// For each input that a route stores, where it is afterwards.
  [[nodiscard]] Substitution storedInputs(const Route& route) const {
    Substitution places;
    const auto note = [&](const Polynomial& place, const Polynomial& value) {
      for (const Var var : value.variables())
        if (const auto there =
                outline_->sketch->isInput(var) ? solved(value - place, var) : std::nullopt)
          places.emplace(var, terms::rewrite(*there, places));
    };
    for (const Route::Write& write : route.writes)
      note(terms::element(write.array, write.index), write.value);
    for (const bool changes : {false, true})
      for (const auto& [var, value] : route.next)
        if (route.target && outline_->sketch->fits(*route.target, Polynomial(var)) &&
            outline_->changes(var) == changes)
          note(var, value);
    return places;
  }

  void mineConditions(const Route& route) {
    const Substitution stored = storedInputs(route);
    for (const Formula& assumption : route.assumptions)
      add(terms::rewrite(assumption, stored), route.source);
    for (const Formula& test : route.conditions) {
      const Formula after = terms::rewrite(test, stored);
      add(after, route.source);
      if (terms::symbolsOf(test).functions.empty())
        addGuard(after, route.source);
      for (const Formula& each : after.isAtom() ? std::vector{!after} : after.operands())
        add(each, route.source);
    }
    if (route.writes.empty())
      add(arrayCasesOf(!Formula::all(route.conditions)), route.source);
    for (const auto& [var, value] : route.next)
      if (value.isConstant() && !outline_->counters.contains(var) && route.source != entryCut)
        mined_.guards.insert(!equal(var, value));
  }

  void mineWrites(const Route& route) {
    const Substitution stored = storedInputs(route);
    // A write is taken to depend on the tests since the last write that came before them.
    std::size_t since = 0;
    std::size_t last = 0;
    for (const Route::Write& write : route.writes) {
      // One fact for each entry of a table would be slow, and its range says enough.
      if (route.writes.size() > mostWrites && write.index.isConstant())
        continue;
      since = write.after > last ? std::exchange(last, write.after) : since;
      const Polynomial index =
          route.source == entryCut ? terms::rewrite(write.index, stored) : write.index;
      const Polynomial cell = terms::element(write.array, index);
      if (index != write.index && terms::symbolsOf(index).functions.empty())
        mined_.marks.insert(index);
      const Formula is = equal(cell, terms::rewrite(write.value, stored));
      const Formula before = terms::rewrite(premise(route, write.after, since), stored);
      add(is, route.source);
      add(implies(before, is), route.source);
      // A test of a value holds of the element to which that is copied.
      if (const std::optional<Var> var = write.value.asVariable();
          var && terms::applicationOf(*var) != nullptr)
        for (const Formula& test : before.conjuncts())
          add(test.substitute({{*var, cell}}), route.source);
    }
  }

  /// A route leaves out the writes of whole ranges, such as those that keep earlier memory.
  void mineCopies() {
    for (const Sketch::Block& block : outline_->sketch->blocks)
      for (const auto& statement : block.statements)
        if (const auto* write = std::get_if<Sketch::Write>(&statement);
            write != nullptr && write->first != write->last && write->value &&
            !write->value->isConstant())
          addClaim(equal(terms::element(write->array, terms::bound(0)), *write->value));
  }

  /// What a loop adds to a variable, as a sum over the values of its counter.
  void mineSums(const Route& route) {
    const Var k = terms::bound(0);
    const Formula counted = !arrayCasesOf(!Formula::all(route.conditions));
    for (const auto& [var, value] : route.next) {
      const Polynomial gain = value - var;
      const Formula both = counted && atLeast(gain, 0);
      if (route.target != route.source || gain.isZero() || !terms::isIntegral(gain) ||
          terms::symbolsOf(gain).variables.contains(var))
        continue;
      for (const Var index : indicesIn(both, route.source)) {
        if (index == var)
          continue;
        const Polynomial summand = terms::rewrite(gain, {{index, k}});
        if (!counted.isTrue())
          addAggregate(terms::total(
              k, terms::choice(terms::rewrite(counted, {{index, k}}), summand, 0), index));
        for (const Term& term : summand.terms())
          if (const Polynomial part(term.monomial); !terms::symbolsOf(part).functions.empty())
            addAggregate(terms::total(k, part, index));
      }
    }
  }

  void addAggregate(const Polynomial& term) {
    if (const std::optional<Var> var = term.asVariable())
      mined_.aggregates.insert(*var);
  }

  /// The counters and inputs in the indices of a formula, outermost first.
  [[nodiscard]] std::vector<Var> indicesIn(const Formula& formula, CutId cut) const {
    std::set<Var> found;
    for (const Var element : elementsIn(formula))
      for (const Var var : terms::symbolsOf(element).variables)
        if (outline_->sketch->isInput(var) || outline_->counterAt(cut, var) != nullptr)
          found.insert(var);
    std::vector<Var> indices(found.begin(), found.end());
    std::ranges::stable_sort(indices, {}, [&](Var var) {
      return outline_->sketch->isInput(var) ? UINT32_MAX : outline_->counterAt(cut, var)->loop;
    });
    return indices;
  }

  void addGuard(const Formula& test, CutId cut) {
    if (!test.isAtom())
      return;
    Formula general = test;
    for (const Var var : terms::symbolsOf(test).variables)
      if (outline_->counterAt(cut, var) != nullptr)
        general = test.atom().relation == Relation::NonNegative
                      ? Formula()
                      : terms::rewrite(test, {{var, terms::bound(0)}});
    if (general.isAtom())
      mined_.guards.insert(general);
  }

  /// The ends of its segment are left for the states to tell.
  void addClaim(const Formula& guess) {
    const Var k = terms::bound(0);
    std::vector<Formula> kept;
    for (const Formula& each : disjunctsOf(guess)) {
      const bool isEnd = each.isAtom() && each.atom().relation == Relation::NonNegative &&
                         !speaksOfArray(each) &&
                         terms::symbolsOf(each).boundVariables() == std::vector{k};
      if (const auto end = isEnd ? solved(each.atom().polynomial, k) : std::nullopt)
        mined_.marks.insert(*end);
      else
        kept.push_back(each);
    }
    for (const Formula& claim : Formula::any(kept).conjuncts())
      if (speaksOfArray(claim) && claim.size() <= mostAtoms &&
          mined_.claims.size() < 2 * mostGuesses)
        mined_.claims.insert(claim);
  }

  void add(const Formula& guess, CutId cut) {
    if (guess.size() == 0 || guess.size() > mostAtoms || !seen_.insert({guess, cut}).second)
      return;
    terms::forEachApplication(guess, [&](Var var, const Application& call) {
      if ((call.kind == Application::Kind::Total || call.kind == Application::Kind::Recursion) &&
          terms::symbolsOf(var).boundVariables().empty() && !call.arguments.empty())
        mined_.aggregates.insert(var);
    });
    const Formula open = opened(guess);
    mined_.facts.insert(open);
    if (open != guess)
      addClaim(open);
    else
      generalise(guess, cut);
  }

  void generalise(const Formula& guess, CutId cut) {
    const std::vector<Var> indices = indicesIn(guess, cut);
    const Var k = terms::bound(0);
    for (const Var index : indices) {
      addClaim(terms::rewrite(guess, {{index, k}}));
      addClaim(terms::rewrite(guess, inStepWith(index, guess, cut)));
    }
    if (indices.size() < 2 || indices.size() > mostIndices)
      return;
    Substitution names;
    for (const Var index : indices)
      names.emplace(index, terms::bound(names.size()));
    std::vector<Formula> ranges;
    for (const Var index : indices) {
      const Counter* counter = outline_->counterAt(cut, index);
      if (counter == nullptr || !counter->start || counter->limit.isTrue())
        return;
      ranges.push_back(terms::rewrite(
          atLeast((index - *counter->start) * counter->step, 0) && counter->limit, names));
    }
    mined_.nested.emplace(terms::rewrite(guess, names), std::move(ranges));
  }

  /// Bound variable 0 for a counter, and what the others of its loop then are.
  [[nodiscard]] Substitution inStepWith(Var index, const Formula& guess, CutId cut) const {
    Substitution values{{index, terms::bound(0)}};
    const Counter* lead = outline_->counterAt(cut, index);
    for (const Var var : terms::symbolsOf(guess).variables)
      if (const Counter* other = outline_->counterAt(cut, var);
          lead != nullptr && lead->start && other != nullptr && other->start &&
          other->loop == lead->loop && (other->step / lead->step).isInteger())
        values.emplace(var, *other->start +
                                (terms::bound(0) - *lead->start) * (other->step / lead->step));
    return values;
  }

  const Outline* outline_;
  Mined mined_;
  std::set<std::pair<Formula, CutId>> seen_;
};

/// Fixes the outer indices of a nested claim to counters, in their order, and makes the next one
/// that of the segment.
void addSlices(const Formula& claim, std::span<const Formula> ranges, std::span<const Var> counters,
               bool maySkip, std::set<Formula>& claims) {
  claims.insert(implies(Formula::all({ranges.begin() + 1, ranges.end()}), claim));
  for (std::size_t i = 0; i < counters.size() && ranges.size() > 1 && (maySkip || i == 0); ++i) {
    Substitution values{{terms::bound(0), counters[i]}};
    for (std::uint32_t number = 1; number < ranges.size(); ++number)
      values[terms::bound(number)] = terms::bound(number - 1);
    std::vector<Formula> inner;
    for (const Formula& range : ranges.subspan(1))
      inner.push_back(terms::rewrite(range, values));
    addSlices(terms::rewrite(claim, values), inner, counters.subspan(i + 1), maySkip, claims);
  }
}

} // namespace

Mined mine(const Outline& outline) { return Miner(outline).run(); }

std::set<Formula> claimsAt(const Outline& outline, const Mined& mined, CutId cut, Breadth breadth) {
  std::set<Formula> claims;
  if (breadth != Breadth::Nests)
    claims = breadth == Breadth::Demanded ? mined.demanded : mined.claims;
  for (const auto& [claim, ranges] : mined.nested)
    addSlices(claim, ranges, outline.countersAt(cut), breadth != Breadth::Nests, claims);
  std::erase_if(claims, [&](const Formula& claim) {
    return !outline.sketch->fits(cut, claim) ||
           !terms::symbolsOf(claim).variables.contains(terms::bound(0));
  });
  return claims;
}

} // namespace invgen::engines::arrays
