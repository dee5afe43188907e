#include "engines/arrays/Routes.h"

#include "support/Overloaded.h"

#include <algorithm>
#include <ranges>

namespace invgen::engines::arrays {
namespace {

constexpr std::size_t mostRoutesFromCut = 64;
constexpr std::size_t mostTerms = 24;
constexpr std::size_t mostMarks = 200;

bool isQuantified(const Formula& formula) {
  return std::ranges::any_of(formula.variables(), [](Var var) {
    const terms::Application* call = terms::applicationOf(var);
    return call != nullptr && call->kind == terms::Application::Kind::Some;
  });
}

class Walker {
public:
  Walker(const Sketch& sketch, CutId source) : sketch_(&sketch) {
    walk(sketch.graph->cuts()[source].block, {.source = source}, sketch.firstInput());
  }

  std::vector<Route> routes;

private:
  /// An element is taken to be changed only by a write with the very same index.
  template <class Part>
  static Part now(const Part& part, const Route& route) {
    const auto written = [&](const terms::Application& call) -> std::optional<Polynomial> {
      for (const Route::Write& write : std::views::reverse(route.writes))
        if (call.kind == terms::Application::Kind::Element && call.function == write.array &&
            call.arguments[0] == write.index)
          return write.value;
      return std::nullopt;
    };
    return terms::rewrite(part, route.next, route.writes.empty() ? terms::Replacement() : written);
  }

  /// Whether an input is inside a choice or a quotient, where no later state can tell it.
  [[nodiscard]] bool hidesInput(const Polynomial& value) const {
    return std::ranges::any_of(value.variables(), [&](Var var) {
      const terms::Application* call = terms::applicationOf(var);
      return call != nullptr &&
             (call->kind == terms::Application::Kind::Choice ||
              call->kind == terms::Application::Kind::Quotient) &&
             std::ranges::any_of(terms::symbolsOf(var).variables,
                                 [&](Var part) { return sketch_->isInput(part); });
    });
  }

  void walk(BlockId id, Route route, std::uint32_t input) {
    const Sketch::Block& block = sketch_->blocks[id];
    const Overloaded run{
        [&](const Sketch::Set& set) {
          const Polynomial value = set.value ? now(*set.value, route) : 0;
          const bool isHiding = route.source == entryCut && hidesInput(value);
          const bool isOpen =
              !set.value || value.terms().size() > mostTerms || value.degree() > 4 || isHiding;
          route.next[set.target] = isOpen ? Var{input++, set.target.sort} : value;
          if (isHiding)
            route.assumptions.push_back(equal(route.next[set.target], value));
        },
        [&](const Sketch::Write& write) {
          if (write.value && write.first == write.last)
            route.writes.push_back({write.array, now(write.first, route), now(*write.value, route),
                                    route.conditions.size()});
        },
        [&](const Sketch::Test& test) {
          const Formula condition = now(test.condition, route);
          if (test.isAssertion)
            route.assertions.push_back({condition, route.conditions.size()});
          else
            for (const Formula& part : condition.conjuncts())
              (isQuantified(part) ? route.assumptions : route.conditions).push_back(part);
        }};
    for (const auto& statement : block.statements)
      std::visit(run, statement);
    if (block.next.empty())
      routes.push_back(route);
    const Formula condition = now(block.condition, route);
    for (std::size_t i = 0; i < block.next.size() && routes.size() < mostRoutesFromCut; ++i) {
      const Formula taken = i == 0 ? condition : !condition;
      if (taken.isFalse() || std::ranges::count(route.conditions, !taken) > 0)
        continue;
      Route longer = route;
      std::ranges::copy(taken.conjuncts(), std::back_inserter(longer.conditions));
      longer.target = sketch_->graph->cutAt(block.next[i]);
      if (longer.target)
        routes.push_back(std::move(longer));
      else
        walk(block.next[i], std::move(longer), input);
    }
  }

  const Sketch* sketch_;
};

/// Fills in where a counter starts, and what ends its loop.
Counter completed(Counter counter, Var var, const std::vector<Route>& routes) {
  for (const Route& route : routes) {
    if (const auto value = route.next.find(var);
        route.target == counter.loop && route.source < counter.loop && value != route.next.end())
      counter.start = value->second;
    for (const Formula& test : route.conditions)
      if (route.source == counter.loop && counter.limit.isTrue() && test.isAtom() &&
          test.atom().relation == Relation::NonNegative && elementsIn(test).empty() &&
          test.atom().polynomial.coefficient(Monomial(var)).sign() == -counter.step.sign())
        counter.limit = test;
  }
  return counter;
}

} // namespace

std::vector<Var> elementsIn(const Formula& formula) {
  const std::vector<Var> free = terms::symbolsOf(formula).boundVariables();
  std::vector<Var> elements;
  terms::forEachApplication(formula, [&](Var var, const terms::Application& call) {
    if (call.kind == terms::Application::Kind::Element && call.arguments.size() == 1 &&
        std::ranges::includes(free, terms::symbolsOf(var).boundVariables()))
      elements.push_back(var);
  });
  return elements;
}

Outline::Outline(const Sketch& of) : sketch(&of) {
  for (CutId cut = 0; cut < of.graph->cuts().size(); ++cut)
    std::ranges::move(Walker(of, cut).routes, std::back_inserter(routes));
  std::set<std::pair<Var, CutId>> seen;
  for (const Route& route : routes)
    for (const auto& [var, value] : route.next)
      if (const Polynomial step = value - var;
          route.target && *route.target <= route.source && var.sort == Sort::Integer &&
          step.isConstant() && !step.isZero() && seen.insert({var, *route.target}).second)
        counters.emplace(var, completed({*route.target, step.constantTerm()}, var, routes));
  const auto mark = [&](const Polynomial& term) {
    if (terms::isIntegral(term) && terms::symbolsOf(term).functions.empty() &&
        terms::symbolsOf(term).boundVariables().empty())
      marks.insert(term);
  };
  for (const auto& [var, counter] : counters)
    mark(counter.start.value_or(0));
  for (const Route& route : routes) {
    std::vector<Formula> tests = route.conditions;
    for (const Route::Write& write : route.writes) {
      mark(write.index);
      tests.push_back(atLeast(write.value, 0));
    }
    for (const auto& [var, value] : route.next)
      for (const Var element : elementsIn(atLeast(value, 0)))
        mark(terms::applicationOf(element)->arguments[0]);
    for (const Route::Assertion& assertion : route.assertions)
      tests.push_back(assertion.condition);
    for (const Formula& test : tests) {
      for (const Var element : elementsIn(test)) {
        const Polynomial& index = terms::applicationOf(element)->arguments[0];
        mark(index);
        // The ends of a search, between which it looks.
        if (!terms::isPlain(atLeast(index, 0)))
          std::ranges::for_each(terms::symbolsOf(index).variables, mark);
      }
      test.forEachAtom([&](const Atom& atom) {
        for (const Var var : atom.polynomial.variables())
          if (const Rational slope = atom.polynomial.coefficient(Monomial(var));
              slope.abs() == 1 && counters.contains(var) && atom.modulus.isZero())
            mark(var - atom.polynomial * slope);
      });
    }
  }
  // A callee knows a mark by the names of its parameters.
  for (const Route& route : routes)
    for (const auto& [copy, value] : route.next)
      if (const std::optional<Var> original = value.asVariable();
          original && route.target && !of.fits(*route.target, value))
        for (const Polynomial& known : std::set(marks))
          if (known.degreeIn(*original) > 0 && marks.size() < mostMarks)
            mark(known.substitute({{*original, copy}}));
}

const Counter* Outline::counterAt(CutId cut, Var var) const {
  const Counter* best = nullptr;
  for (auto [entry, end] = counters.equal_range(var); entry != end; ++entry)
    if (entry->second.loop <= cut && (best == nullptr || entry->second.loop > best->loop))
      best = &entry->second;
  return best;
}

std::vector<Var> Outline::countersAt(CutId cut) const {
  std::vector<Var> result = sketch->graph->cuts()[cut].state;
  std::erase_if(result, [&](Var var) { return counterAt(cut, var) == nullptr; });
  std::ranges::stable_sort(result, {}, [&](Var var) { return counterAt(cut, var)->loop; });
  return result;
}

bool Outline::changes(Var var) const {
  return std::ranges::any_of(routes, [&](const Route& route) {
    return route.source != entryCut && route.next.contains(var);
  });
}

} // namespace invgen::engines::arrays
