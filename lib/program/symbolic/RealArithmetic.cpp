#include "program/symbolic/Arithmetic.h"

#include "logic/BasicSet.h"

#include <algorithm>
#include <cmath>

namespace invgen::symbolic {
namespace {

/// Past any of these, a factor gets an unknown of its own instead of being multiplied out.
constexpr std::size_t mostProductTerms = 1500;
constexpr unsigned highestProductDegree = 16;
constexpr std::size_t mostCoefficientBits = 1200;

/// Keeps the ends of a range from growing without limit in a chain of products.
Interval loosen(Interval range) {
  constexpr std::size_t mostBits = 4400;
  if (range.low && range.low->bitSize() > mostBits)
    range.low = range.low->sign() > 0 ? std::optional<Rational>(0) : std::nullopt;
  if (range.high && range.high->bitSize() > mostBits)
    range.high = range.high->sign() < 0 ? std::optional<Rational>(0) : std::nullopt;
  return range;
}

bool isUnwieldy(const Facts& facts, const Value& factor, const Value& other) {
  const std::vector<Term>& terms = factor.term.terms();
  if (factor.term.asVariable() || terms.empty())
    return false;
  return (!other.term.isConstant() && facts.isFraction(factor)) ||
         terms.size() * other.term.terms().size() > mostProductTerms ||
         factor.term.degree() + other.term.degree() > highestProductDegree ||
         std::ranges::any_of(terms, [](const Term& term) {
           return term.coefficient.bitSize() > mostCoefficientBits;
         });
}

/// A bound on the square root from one side, exact where the root is a double.
Rational rootBound(const Rational& value, bool above) {
  const double square = value.toDouble();
  if (!std::isfinite(square) || square < 1e-300)
    return above ? std::max(value, Rational(1, 1000000)) : Rational();
  Rational root = Rational::fromDouble(std::sqrt(square));
  if (above ? root * root >= value : root * root <= value)
    return root;
  return root * (1 + Rational::powerOfTwo(-50) * (above ? 1 : -1));
}

Value squareRoot(Facts& facts, const Value& a) {
  Interval range{0, std::nullopt};
  if (a.range.isNonnegative())
    range.low = rootBound(*a.range.low, false);
  if (a.range.high)
    range.high = rootBound(std::max(*a.range.high, Rational()), true);
  Value root = facts.arbitrary(Sort::Real, range);
  facts.assume(less(a.term, 0) || equal(root.term * root.term, a.term));
  root.nan = a.range.isNonnegative() ? a.nan : facts.simplify(a.nan || less(a.term, 0));
  if (root.nan.isFalse())
    facts.locals().roots[*root.term.asVariable()] = a.term;
  return root;
}

/// 1 / b, if b is a square root up to rounding and stays away from 0. All parts of a vector that
/// are divided by its length then share one unknown, whose square cancels that of the length.
std::optional<Value> reciprocalOfRoot(Facts& facts, const Value& b) {
  const Bounds& bounds = facts.path().bounds;
  for (const Var root : b.term.variables()) {
    const auto radicand = facts.locals().roots.find(root);
    if (radicand == facts.locals().roots.end() || !b.nan.isFalse())
      continue;
    const Interval range = bounds.range(root);
    const auto gap = (bounds.range(b.term - root) + Interval::around(b.error)).magnitude();
    if (!gap || !range.isBounded() || *gap * 1000 >= *range.low)
      continue;
    std::optional<Var>& known = facts.resultOf("reciprocal", root);
    if (!known) {
      known = facts.fresh(Sort::Real, loosen(range.reciprocal()));
      const Polynomial inverse = *known;
      facts.assume(equal(inverse * root, 1) && equal(inverse * inverse * radicand->second, 1));
    }
    const Rational error = *gap / (*range.low * (*range.low - *gap));
    return Value{*known, (range + Interval::around(*gap)).reciprocal(),
                 error.toDigits(3, Rational::Rounding::Up)};
  }
  return std::nullopt;
}

Value quotient(Facts& facts, const Value& a, const Value& b) {
  if (const auto divisor = b.asConstant(); divisor && !divisor->isZero())
    return exactProduct(facts, a, Value::constant(1 / *divisor));
  if (const std::optional<Value> inverse = reciprocalOfRoot(facts, b))
    return exactProduct(facts, a, *inverse);
  const Value dividend = facts.settle(a);
  const Value divisor = facts.settle(b);
  const bool mayBeZero = divisor.range.contains(0);
  Value result = facts.arbitrary(
      Sort::Real, mayBeZero ? Interval() : loosen(dividend.range * divisor.range.reciprocal()));
  const Formula defined = equal(result.term * divisor.term, dividend.term);
  facts.assume(mayBeZero ? equal(divisor.term, 0) || defined : defined);
  result.nan = dividend.nan || divisor.nan;
  return result;
}

Value floorOf(Facts& facts, const Value& a) {
  const auto down = [](const std::optional<Rational>& end) {
    return end ? std::optional(end->floor()) : std::nullopt;
  };
  Value result = facts.arbitrary(Sort::Integer, {down(a.range.low), down(a.range.high)});
  facts.assume(atMost(result.term, a.term) && less(a.term, result.term + 1));
  result.nan = a.nan;
  result.grid = 1;
  return result;
}

} // namespace

Value exactNegation(const Value& a) {
  Value result = a;
  result.term = -a.term;
  result.range = -a.range;
  return result;
}

Value exactSum(const Value& a, const Value& b) {
  if (a.asConstant() == Rational() || b.asConstant() == Rational())
    return a.asConstant() == Rational() ? b : a;
  const bool onGrid = !a.grid.isZero() && !b.grid.isZero();
  const Polynomial sum = a.term + b.term;
  return {.term = sum,
          .range = a.range + b.range,
          .error = a.error + b.error,
          .nan = a.nan || b.nan,
          .grid = onGrid ? gcd(a.grid, b.grid) : 0,
          .isTight = (a.isTight || b.isTight) &&
                     sum.terms().size() == a.term.terms().size() + b.term.terms().size()};
}

Value exactProduct(Facts& facts, const Value& a, const Value& b) {
  if (isUnwieldy(facts, a, b))
    return exactProduct(facts, b, facts.name(facts.settle(a)));
  if (isUnwieldy(facts, b, a))
    return exactProduct(facts, a, facts.name(facts.settle(b)));
  const auto sizeA = a.range.magnitude();
  const auto sizeB = b.range.magnitude();
  if ((!a.error.isZero() && !sizeB) || (!b.error.isZero() && !sizeA)) {
    const Value left = facts.settle(a);
    return exactProduct(facts, left, facts.settle(b));
  }
  // With a = p + d and b = q + e, a*b - p*q = a*e + b*d - d*e.
  Rational error = a.error * b.error;
  if (!a.error.isZero())
    error += *sizeB * a.error;
  if (!b.error.isZero())
    error += *sizeA * b.error;
  const bool isSquare = a.term == b.term && error.isZero();
  return {.term = a.term * b.term,
          .range = loosen(isSquare ? a.range.pow(2) : a.range * b.range),
          .error = error,
          .nan = a.nan || b.nan,
          .grid = a.grid * b.grid};
}

Value realOperation(Facts& facts, Op op, const Value& a, const Value& b) {
  switch (op) {
  case Op::Negate:
    return exactNegation(a);
  case Op::Add:
    return exactSum(a, b);
  case Op::Subtract:
    return exactSum(a, exactNegation(b));
  case Op::Multiply:
    return exactProduct(facts, a, b);
  case Op::Divide:
    return quotient(facts, a, b);
  case Op::Floor:
    return floorOf(facts, facts.settle(a));
  case Op::Ceil:
    return exactNegation(floorOf(facts, exactNegation(facts.settle(a))));
  case Op::Sqrt:
    return squareRoot(facts, facts.settle(a));
  default:
    break;
  }
  Value result = facts.arbitrary(Sort::Real);
  result.nan = facts.arbitraryTruth();
  return result;
}

Value narrowedByLemmas(const Facts& facts, Value value) {
  const Bounds& bounds = facts.path().bounds;
  if (value.term.terms().size() < 2 || value.wraps)
    return value;
  for (const Formula& lemma : facts.locals().lemmas) {
    if (!lemma.isAtom() || (lemma.degree() < 2 && (lemma.variables().size() < 2 ||
                                                   lemma.atom().polynomial.hasIntegerVariables())))
      continue;
    const Polynomial& known = lemma.atom().polynomial;
    const Term& leading = *std::ranges::max_element(known.terms(), {}, [&](const Term& term) {
      return term.monomial.degree() == known.degree() ? term.coefficient.abs() : 0;
    });
    const Polynomial part =
        known * (value.term.coefficient(leading.monomial) / leading.coefficient);
    const Interval range =
        intersect(value.range, bounds.range(part) + bounds.range(value.term - part) +
                                   Interval::around(value.error));
    if (!range.isEmpty())
      value.range = range;
  }
  return value;
}

} // namespace invgen::symbolic
