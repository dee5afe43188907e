#include "engines/templates/Guesses.h"

#include <algorithm>

namespace invgen::engines::templates {
namespace {

/// An extreme value up to this size may well be the true one; a larger one is where runs stopped.
constexpr int smallValue = 12;
constexpr std::size_t mostListedValues = 4;

bool isPowerOf(const Rational& base, Rational value) {
  while (value > 1 && (value / base).isInteger())
    value /= base;
  return value == 1;
}

using Pair = std::pair<Rational, Rational>;

/// The lower convex hull of sorted points, collinear ones included.
std::vector<Pair> lowerHull(const std::set<Pair>& points) {
  std::vector<Pair> chain;
  for (const Pair& c : points) {
    if (!chain.empty() && chain.back().first == c.first)
      continue;
    while (chain.size() >= 2) {
      const Pair& a = chain[chain.size() - 2];
      const Pair& b = chain.back();
      if ((b.first - a.first) * (c.second - a.second) >=
          (b.second - a.second) * (c.first - a.first))
        break;
      chain.pop_back();
    }
    chain.push_back(c);
  }
  return chain;
}

} // namespace

Guesses::Guesses(const Vocabulary& vocabulary, std::vector<Var> vars, std::vector<Point> points)
    : vocabulary_(&vocabulary), vars_(std::move(vars)), points_(std::move(points)) {
  for (const Rational& constant : vocabulary.constants)
    thresholds_.insert({constant, -constant});
}

bool Guesses::agreeWith(const Formula& formula) const {
  return std::ranges::all_of(points_, [&](const Point& point) { return formula.holdsAt(point); });
}

std::vector<Formula> Guesses::among(const std::set<Formula>& formulas) const {
  std::vector<Formula> result;
  std::ranges::copy_if(formulas, std::back_inserter(result), [&](const Formula& formula) {
    return formula.size() > 0 && agreeWith(formula);
  });
  return result;
}

std::vector<Polynomial> Guesses::sumsOf(std::size_t count) const {
  std::vector<Polynomial> sums;
  const auto extend = [&](const auto& self, const Polynomial& sum, std::size_t from) -> void {
    if (sum.terms().size() == count) {
      sums.push_back(sum);
      return;
    }
    for (std::size_t i = from; i < vars_.size(); ++i) {
      if (!sum.isZero() && sum.variables().front().sort != vars_[i].sort)
        continue;
      self(self, sum + vars_[i], i + 1);
      if (!sum.isZero())
        self(self, sum - vars_[i], i + 1);
    }
  };
  extend(extend, {}, 0);
  return sums;
}

std::vector<Rational> Guesses::valuesOf(const Polynomial& sum) const {
  std::vector<Rational> values;
  values.reserve(points_.size());
  for (const Point& point : points_)
    values.push_back(sum.evaluate(point));
  return values;
}

void Guesses::addLowerBounds(const Polynomial& sum, const Rational& least,
                             std::vector<Formula>& bounds) const {
  const auto nearest = thresholds_.upper_bound(least + 1);
  const bool nearConstant = nearest != thresholds_.begin() && *std::prev(nearest) >= least - 1;
  if (least.isInteger() && (least.abs() <= smallValue || nearConstant))
    bounds.push_back(atLeast(sum, least));
  if (const auto below = thresholds_.lower_bound(least);
      below != thresholds_.begin() && (least.sign() < 0 || sum.terms().size() == 1))
    bounds.push_back(atLeast(sum, *std::prev(below)));
  for (const int round : {0, 1})
    if (least > round)
      bounds.push_back(atLeast(sum, round));
}

std::vector<Formula> Guesses::bounds(const std::vector<Polynomial>& sums) const {
  std::vector<Formula> result;
  for (const Polynomial& sum : sums) {
    const std::vector<Rational> values = valuesOf(sum);
    const auto [least, most] = std::ranges::minmax_element(values);
    // With no points to go by, the sign is the likeliest fact.
    addLowerBounds(sum, values.empty() ? 1 : *least, result);
    addLowerBounds(-sum, values.empty() ? 1 : -*most, result);
  }
  return result;
}

std::vector<Formula> Guesses::congruences(const std::vector<Polynomial>& sums) const {
  std::vector<Formula> result;
  for (const Polynomial& sum : sums) {
    if (points_.empty() || !sum.hasIntegerVariables())
      continue;
    const Rational first = sum.evaluate(points_.front());
    Rational step;
    for (auto point = points_.begin(); point != points_.end() && step != 1; ++point)
      step = gcd(step, sum.evaluate(*point) - first);
    std::set<Rational> moduli = vocabulary_->moduli;
    if (sum.terms().size() == 1)
      moduli.insert(2);
    // The size of a ring, where a subtraction wraps its indices.
    if (sum.terms().size() == 1 || step > 2)
      moduli.insert(step);
    for (const Rational& modulus : moduli)
      if (modulus > 1 && !step.isZero() && (step / modulus).isInteger())
        result.push_back(divisible(sum - first, modulus));
  }
  return result;
}

std::vector<Formula> Guesses::valueSets(const Program& program) const {
  std::vector<Formula> result;
  for (const Var var : vars_) {
    const std::vector<Rational> seen = valuesOf(var);
    std::set<Rational> values(seen.begin(), seen.end());
    const auto oneOf = [&](const std::set<Rational>& options) {
      std::vector<Formula> cases;
      cases.reserve(options.size());
      for (const Rational& option : options)
        cases.push_back(equal(var, option));
      result.push_back(Formula::any(std::move(cases)));
    };
    if (var.sort == Sort::Real) {
      if (!values.empty() && std::ranges::all_of(values, &Rational::isInteger))
        result.push_back(divisible(var, 1));
      continue;
    }
    if (values.size() > 1 && values.size() <= mostListedValues &&
        *values.rbegin() - *values.begin() >= values.size())
      oneOf(values);
    const Type type = program.variables[var.index].type;
    const bool hasZero = values.erase(0) > 0;
    for (const int base : {4, 2, 3, 10}) {
      if (values.size() < 3 || !type.range().high ||
          !std::ranges::all_of(values, [&](const Rational& v) { return isPowerOf(base, v); }))
        continue;
      std::set<Rational> powers;
      for (Rational power = 1; power <= *type.range().high; power *= base)
        powers.insert(power);
      if (!hasZero)
        oneOf(powers);
      powers.insert(0);
      if (hasZero || type.kind == Type::Kind::Unsigned)
        oneOf(powers);
      break;
    }
  }
  return result;
}

std::vector<Formula> Guesses::hullEdges() const {
  constexpr std::size_t mostSlopeBits = 13;
  std::vector<Formula> result;
  for (const Polynomial& sum : sumsOf(2)) {
    const Polynomial y(sum.terms().front().monomial, sum.terms().front().coefficient);
    const Polynomial x = sum - y;
    std::set<Pair> projected;
    for (const Point& point : points_)
      projected.emplace(x.evaluate(point), y.evaluate(point));
    const std::vector<Pair> chain = lowerHull(projected);
    for (std::size_t i = 2; i < chain.size(); ++i) {
      const auto slopeFrom = [&](const Pair& a) {
        return (chain[i].second - a.second) / (chain[i].first - a.first);
      };
      const Rational slope = slopeFrom(chain[i - 1]);
      if (slope == slopeFrom(chain[i - 2]) && !slope.isZero() && slope.bitSize() <= mostSlopeBits)
        result.push_back(atLeast(y - chain[i].second, (x - chain[i].first) * slope));
    }
  }
  return result;
}

} // namespace invgen::engines::templates
