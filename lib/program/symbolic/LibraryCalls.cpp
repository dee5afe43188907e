// The functions of <math.h>. Where IEEE-754 does not fix a result, libraries differ in its last
// digits, so it may miss the true value by `libraryUlps` units in the last place. All libraries
// keep a function's image, such as [-1, 1] for the sine.

#include "algebra/Elementary.h"
#include "logic/BasicSet.h"
#include "program/symbolic/Arithmetic.h"
#include "program/symbolic/Evaluator.h"

#include <cfloat>

namespace invgen::symbolic {
namespace {

/// The range, with no end on a side where a floating value may be infinite.
Interval openEnded(Interval range, const Rational& largest = Rational::fromDouble(DBL_MAX)) {
  if (range.low && *range.low < -largest)
    range.low.reset();
  if (range.high && *range.high > largest)
    range.high.reset();
  return range;
}

/// The most by which a library misses a true value of this size, which may be flushed to 0.
Rational allowance(Type type, const Rational& size) {
  if (!type.isFloat())
    return 0;
  return size * libraryUlps * Rational::powerOfTwo(type.bits == 32 ? -23 : -52) +
         Rational::powerOfTwo(-126);
}

/// What a library may give where the true value is in a range.
Interval withAllowance(Type type, const Interval& exact) {
  Interval range = exact;
  if (range.low)
    range.low = *range.low - allowance(type, range.low->abs());
  if (range.high)
    range.high = *range.high + allowance(type, range.high->abs());
  // No error changes a sign.
  if (exact.isNonnegative())
    range.low = std::max(*range.low, Rational());
  if (exact.isNonpositive())
    range.high = std::min(*range.high, Rational());
  return openEnded(range, Rational::fromDouble(type.bits == 32 ? FLT_MAX : DBL_MAX));
}

/// Ties the result to the argument, by a band along the chord that holds the function's graph.
void assumeBand(Facts& facts, const Elementary& function, Type type, const Value& x,
                const Value& result) {
  constexpr int pieces = 32;
  const Rational width = *x.range.high - *x.range.low;
  const Interval rise = function.enclose(Interval::point(*x.range.high)) -
                        function.enclose(Interval::point(*x.range.low));
  const Rational slope = (rise.high.value_or(0) / width).toDigits(4);
  std::optional<Interval> band;
  for (int i = 0; i < pieces; ++i) {
    const Interval piece =
        Interval::point(*x.range.low) + Interval{i, i + 1} * Interval::point(width / pieces);
    const Interval gap =
        withAllowance(type, function.enclose(piece)) - piece * Interval::point(slope);
    band = hull(band.value_or(gap), gap);
  }
  if (band->isBounded() && (*band->high - *band->low) * 2 < *result.range.high - *result.range.low)
    facts.assume(
        within(result.term - x.term * slope, {band->low->toDigits(12, Rational::Rounding::Down),
                                              band->high->toDigits(12, Rational::Rounding::Up)}));
}

/// sin^2 + cos^2 = 1, once a path has both of one angle.
void assumeUnitCircle(Facts& facts, const std::string& name, Type type, const Value& angle,
                      const Value& result) {
  facts.resultOf(name, angle.term) = result.term.asVariable();
  if (const auto other = facts.resultOf(name == "sin" ? "cos" : "sin", angle.term))
    facts.assume(
        within(result.term.pow(2) + Polynomial(*other).pow(2) - 1,
               Interval::around(allowance(type.isFloat() ? Type::floating(32) : type, 3))));
}

Value elementary(Facts& facts, const Elementary& function, Type type, const Value& x) {
  const Interval arguments = openEnded(x.range);
  Value result = facts.arbitrary(
      Sort::Real, intersect(withAllowance(type, function.enclose(arguments)), function.image));
  result.nan = x.nan || !within(x.term, function.domain);
  const bool isWave = function.name == "sin" || function.name == "cos";
  if (type.isFloat() && (isWave || function.name == "tan"))
    result.nan =
        result.nan || atLeast(x.term, infinityAsReal()) || atMost(x.term, -infinityAsReal());
  result.nan = function.domain.contains(arguments) && arguments.isBounded()
                   ? x.nan
                   : facts.simplify(result.nan);
  if (!result.nan.isFalse() || !arguments.isBounded() || !result.range.isBounded() ||
      (*arguments.high - *arguments.low) * 10'000 <= *arguments.magnitude())
    return result;
  assumeBand(facts, function, type, x, result);
  if (isWave)
    assumeUnitCircle(facts, std::string(function.name), type, x, result);
  return result;
}

std::optional<Value> power(Facts& facts, Type type, const Value& x, const Value& y) {
  const auto exponent = y.asConstant();
  if (exponent && exponent->isInteger() &&
      Interval{0, type.isFloat() ? 8 : 64}.contains(*exponent)) {
    Value product = Value::constant(1);
    for (Rational i; i < *exponent; i += 1)
      product = exactProduct(facts, product, x);
    if (exponent->mod(2).isZero())
      product.range = intersect(product.range, {0, std::nullopt});
    if (!type.isFloat())
      return product;
    if (const Interval range = withAllowance(type, product.range); range.isBounded())
      return Value{product.term, range,
                   allowance(type, *product.range.magnitude()).toDigits(3, Rational::Rounding::Up)};
  }
  const auto isPositive = [](const Value& a) { return a.range.low > Rational(); };
  if (!x.range.isNonnegative() || (!isPositive(x) && !isPositive(y)))
    return std::nullopt;
  const Interval powers = enclosePower(openEnded(x.range), openEnded(y.range));
  return facts.arbitrary(Sort::Real, withAllowance(type, powers));
}

/// Nothing unless the result is known to be a number.
std::optional<Value> binary(Facts& facts, const std::string& name, Type type, const Value& x,
                            const Value& y) {
  const Interval a = openEnded(x.range).abs();
  const Interval b = openEnded(y.range).abs();
  if (name == "pow")
    return power(facts, type, x, y);
  if (name == "hypot") {
    const Interval squares = openEnded(a.pow(2) + b.pow(2));
    const Interval roots = enclosePower(squares, Interval::point(Rational(1, 2)));
    return facts.arbitrary(Sort::Real, withAllowance(type, roots));
  }
  if (name == "copysign") {
    const Value result = facts.arbitrary(Sort::Real, hull(a, -a));
    facts.assume((equal(result.term, x.term) || equal(result.term, -x.term)) &&
                 (atMost(y.term, 0) || atLeast(result.term, 0)) &&
                 (atLeast(y.term, 0) || atMost(result.term, 0)));
    return facts.refresh(result);
  }
  if (name != "fmod" || !a.isBounded() || b.contains(0))
    return std::nullopt;
  Value result =
      facts.arbitrary(Sort::Real, intersect(hull(x.range, Interval::point(0)), hull(b, -b)));
  if (y.range.isNonnegative())
    facts.assume(less(result.term, y.term) && greater(result.term, -y.term));
  return result;
}

Value nearestInteger(Facts& facts, const Value& x) {
  const Interval half = Interval::around(Rational(1, 2));
  Value result = facts.arbitrary(Sort::Integer, (x.range + half).integers());
  facts.assume(within(result.term - x.term, half));
  result.nan = x.nan;
  result.grid = 1;
  return result;
}

} // namespace

Value libraryCall(Facts& facts, const std::string& name, Type type,
                  const std::vector<Value>& args) {
  const Value& x = args.front();
  const Formula nan = x.nan || args.back().nan;
  if (const Elementary* function = Elementary::named(name); function != nullptr)
    return facts.refresh(elementary(facts, *function, type, x));
  if (name == "round" || name == "rint" || name == "nearbyint")
    return nearestInteger(facts, x);
  if (name == "atan2") {
    Value angle = facts.arbitrary(Sort::Real, Interval::around(Rational(31416, 10000)));
    angle.nan = nan;
    return angle;
  }
  if (args.size() == 2 && (nan.isFalse() || (name == "pow" && !type.isFloat())))
    if (std::optional<Value> result = binary(facts, name, type, x, args.back())) {
      result->nan = nan;
      return *result;
    }
  Value result = facts.arbitrary(Sort::Real);
  result.nan = facts.arbitraryTruth();
  return result;
}

} // namespace invgen::symbolic
