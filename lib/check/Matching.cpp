#include "check/Matching.h"

#include <algorithm>
#include <utility>

namespace invgen::check {
namespace {

constexpr std::size_t mostCombinations = 150;

/// How often `step` goes into `rest`, term by term: 3 * n + 2 * i * n + j holds n 3 + 2 * i times.
Polynomial timesIn(const Polynomial& rest, const Polynomial& step) {
  const Term& unit = step.terms().front();
  std::vector<Term> times;
  for (const Term& term : rest.terms()) {
    const std::optional<Monomial> factor = term.monomial.dividedBy(unit.monomial);
    const Rational ratio = term.coefficient / unit.coefficient;
    if (factor && (ratio.isInteger() || factor->degree() == 0))
      times.push_back({(ratio + Rational(1, 2)).floor(), *factor});
  }
  return Polynomial::sum(std::move(times));
}

/// Adds values that make a pattern equal an index, as a row and a column do for `n * k + l`.
bool solve(const Polynomial& pattern, const Polynomial& index, Substitution& values) {
  std::vector<std::pair<Polynomial, Var>> steps;
  Polynomial rest = index - pattern;
  for (const Var var : pattern.variables())
    if (terms::isBound(var))
      rest += steps.emplace_back(pattern.derivative(var), var).first * var;
  const auto isGround = [](const Polynomial& part) { return terms::symbolsOf(part).isGround(); };
  if (!isGround(rest) || !std::ranges::all_of(steps, isGround, &std::pair<Polynomial, Var>::first))
    return false;
  std::ranges::sort(steps, std::greater(), [](const auto& step) {
    return std::pair(step.first.degree(), step.first.terms().front().coefficient.abs());
  });
  for (const auto& [step, var] : steps) {
    const bool isLast = var == steps.back().second;
    const Polynomial value =
        isLast && step.isConstant() ? terms::quotient(rest, step) : timesIn(rest, step);
    rest -= value * step;
    values.emplace(var, value);
  }
  return true;
}

} // namespace

terms::Application functionOf(terms::Application call) {
  call.arguments.clear();
  return call;
}

Matcher::Matcher(const Formula& formula) : variables_(terms::symbolsOf(formula).boundVariables()) {
  using Kind = terms::Application::Kind;
  terms::forEachApplication(formula, [&](Var var, const terms::Application& call) {
    const std::vector<Var> inside = terms::symbolsOf(var).boundVariables();
    if ((call.kind == Kind::Element || call.kind == Kind::Total || call.kind == Kind::Recursion) &&
        !inside.empty() && std::ranges::includes(variables_, inside))
      patterns_.emplace(functionOf(call), call.arguments);
  });
}

void Matcher::meet(const terms::Application& function, const std::vector<Polynomial>& arguments) {
  for (auto [pattern, end] = patterns_.equal_range(function); pattern != end; ++pattern) {
    Substitution values;
    for (std::size_t i = 0; i < std::min(arguments.size(), pattern->second.size()); ++i)
      solve(pattern->second[i], arguments[i], values);
    if (!values.empty())
      hasGrown_ |= candidates_.insert(std::move(values)).second;
  }
}

void Matcher::meetEnds(const Formula& formula) {
  formula.forEachAtom([&](const Atom& atom) {
    if (!terms::isIntegral(atom.polynomial) || !atom.modulus.isZero())
      return;
    // The formula says something where a guard's negation fails.
    const Polynomial edge = atom.polynomial + (atom.relation == Relation::NonNegative ? 1 : 0);
    if (Substitution values; solve(edge, 0, values) && values.size() == 1)
      hasGrown_ |= candidates_.insert(std::move(values)).second;
  });
}

std::vector<Substitution> Matcher::news() {
  if (!std::exchange(hasGrown_, false))
    return {};
  std::set<Substitution> partial{{}};
  for (const Var var : variables_) {
    std::set<Substitution> longer;
    for (const Substitution& start : partial) {
      if (start.contains(var)) {
        longer.insert(start);
        continue;
      }
      for (const Substitution& more : candidates_)
        if (Substitution both = start; more.contains(var) && longer.size() < mostCombinations) {
          both.insert(more.begin(), more.end());
          longer.insert(std::move(both));
        }
    }
    partial = std::move(longer);
  }
  std::vector<Substitution> result;
  for (const Substitution& values : partial)
    if (given_.insert(values).second)
      result.push_back(values);
  return result;
}

} // namespace invgen::check
