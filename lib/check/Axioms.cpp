#include "check/Axioms.h"

namespace invgen::check {
namespace {

using terms::Application;

Formula quotientMeaning(Var quotient, const Polynomial& a, const Polynomial& b) {
  const Polynomial rest = a - quotient * b;
  const auto isSmaller = [&](const Polynomial& size) {
    return (atLeast(a, 0) && atLeast(rest, 0) && less(rest, size)) ||
           (less(a, 0) && atMost(rest, 0) && greater(rest, -size));
  };
  return equal(b, 0) || (greater(b, 0) && isSmaller(b)) || (less(b, 0) && isSmaller(-b));
}

Substitution parametersOf(const Application& call, const std::vector<Polynomial>& arguments) {
  Substitution values;
  for (std::size_t i = 0; i < arguments.size(); ++i)
    values[call.binders.at(i)] = arguments[i];
  return values;
}

Polynomial calledWith(Application call, std::vector<Polynomial> arguments) {
  call.arguments = std::move(arguments);
  return terms::make(std::move(call));
}

} // namespace

Formula meaningOf(Var var, const Application& call) {
  const std::vector<Polynomial>& arguments = call.arguments;
  switch (call.kind) {
  case Application::Kind::Choice:
    return implies(call.condition, equal(var, arguments[0])) &&
           (call.condition || equal(var, arguments[1]));
  case Application::Kind::Quotient:
    return quotientMeaning(var, arguments[0], arguments[1]);
  case Application::Kind::Some:
    return atLeast(var, 0) && atMost(var, 1);
  case Application::Kind::Total:
    return implies(equal(arguments[0], 0), equal(var, 0));
  default:
    return {};
  }
}

Formula congruence(Var one, Var other) {
  const std::vector<Polynomial>& left = terms::applicationOf(one)->arguments;
  const std::vector<Polynomial>& right = terms::applicationOf(other)->arguments;
  Formula same = Formula::constant(left.size() == right.size());
  for (std::size_t i = 0; i < left.size() && !same.isFalse(); ++i)
    same = same && equal(left[i], right[i]);
  return implies(same, equal(one, other));
}

Formula unfolding(Var var, const Application& call, const FreshUnknown& fresh) {
  if (call.kind == Application::Kind::Total) {
    const Polynomial last = call.arguments[0] - 1;
    return equal(var,
                 calledWith(call, {last}) + terms::rewrite(call.body, parametersOf(call, {last})));
  }
  const Substitution here = parametersOf(call, call.arguments);
  const Polynomial measure = terms::rewrite(call.measure, here);
  const Var unspecified = fresh();
  const auto follow = [&](const Application& inner) -> std::optional<Polynomial> {
    if (inner.kind != Application::Kind::Recur)
      return std::nullopt;
    Polynomial any = terms::make({.arguments = inner.arguments, .function = unspecified});
    if (inner.arguments.size() != call.arguments.size())
      return any;
    const Polynomial next = terms::rewrite(call.measure, parametersOf(call, inner.arguments));
    return terms::choice(atLeast(measure, 0) && less(next, measure),
                         calledWith(call, inner.arguments), any);
  };
  return equal(var, terms::rewrite(call.body, here, follow));
}

std::optional<Formula> totalAfterWrite(Var var, const Application& call) {
  const Var k = call.binders[0];
  std::optional<Polynomial> place;
  terms::forEachApplication(call.body, [&](Var /*inner*/, const Application& inner) {
    const Formula& test = inner.condition;
    if (inner.kind != Application::Kind::Choice || !test.isAtom())
      return;
    const Polynomial& zero = test.atom().polynomial;
    const Polynomial index = k - zero * zero.coefficient(Monomial(k));
    if (terms::isIntegral(index) && test == equal(k, index) && terms::symbolsOf(index).isGround())
      place = index;
  });
  if (!place)
    return std::nullopt;
  // The binder gets a name that no inner binder can take.
  const Var name = terms::bound(1U << 20U);
  const Formula isThere = equal(name, *place);
  const Polynomial elsewhere =
      terms::rewrite(terms::rewrite(call.body, {{k, name}}), {}, [&](const Application& inner) {
        return inner.kind == Application::Kind::Choice && inner.condition == isThere
                   ? std::optional(inner.arguments[1])
                   : std::nullopt;
      });
  const Polynomial& end = call.arguments[0];
  const Polynomial gap =
      terms::rewrite(call.body, {{k, *place}}) - terms::rewrite(elsewhere, {{name, *place}});
  const Polynomial counted =
      terms::choice(atLeast(*place, 0), terms::choice(less(*place, end), gap, 0),
                    terms::choice(atLeast(*place, end), -gap, 0));
  return equal(var, terms::total(name, elsewhere, end) + counted);
}

Formula meanValues(Var var, const Application& call, const FreshUnknown& fresh) {
  const Polynomial& count = call.arguments[0];
  Formula holds;
  for (const int sign : {1, -1}) {
    const Var place = fresh();
    const Polynomial summand = terms::rewrite(call.body, parametersOf(call, {place}));
    holds = holds && atLeast(place, 0) && less(place, count) &&
            atLeast((summand * count - var) * sign, 0);
  }
  return implies(greater(count, 0), holds);
}

Formula witness(Var var, const Application& call, const FreshUnknown& fresh) {
  Substitution values;
  for (const Var binder : call.binders)
    values[binder] = fresh();
  return implies(atLeast(var, 1), terms::rewrite(call.condition, values));
}

} // namespace invgen::check
