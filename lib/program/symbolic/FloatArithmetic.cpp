// IEEE-754 operations, rounded to nearest. Where the bounds show that operands and result are
// finite, the result is the real one within half a unit in the last place of its largest value.
// Elsewhere it is a new unknown, tied to the real result by implications.

#include "program/symbolic/Arithmetic.h"

#include "logic/BasicSet.h"

#include <algorithm>
#include <cmath>

namespace invgen::symbolic {
namespace {

struct Format {
  std::int64_t precision;
  std::int64_t maxExponent;

  explicit Format(Type type)
      : precision(type.bits == 32 ? 24 : 53), maxExponent(type.bits == 32 ? 127 : 1023) {}
  [[nodiscard]] Rational smallest() const {
    return Rational::powerOfTwo(2 - maxExponent - precision);
  }
};

/// At least the error of an underflow in either format. A smaller bound would buy only long
/// numbers.
const Rational& smallestError() {
  static const Rational value = Rational::powerOfTwo(-150);
  return value;
}

Formula isPlusInfinity(const Value& a) { return atLeast(a.term, infinityAsReal()); }
Formula isMinusInfinity(const Value& a) { return atMost(a.term, -infinityAsReal()); }
Formula isInfinite(const Value& a) { return isPlusInfinity(a) || isMinusInfinity(a); }

/// The range, with no end on a side where the value may be infinite.
Interval extended(Interval range) {
  if (range.low && *range.low <= -infinityAsReal())
    range.low.reset();
  if (range.high && *range.high >= infinityAsReal())
    range.high.reset();
  return range;
}

bool isFinite(const Value& a) { return a.nan.isFalse() && extended(a.range).isBounded(); }

/// Rounding is monotone, so it maps the ends of a range to the ends of the result's.
Interval roundEnds(const Interval& range, Type type) {
  const auto round = [&](const std::optional<Rational>& end) -> std::optional<Rational> {
    if (!end)
      return std::nullopt;
    const double rounded = end->toDouble(type.bits);
    return std::isinf(rounded) ? infinityAsReal() * end->sign() : Rational::fromDouble(rounded);
  };
  return {round(range.low), round(range.high)};
}

/// The largest power of two that divides a grid, or 0 if the grid is no binary fraction.
Rational binaryGrid(const Rational& grid) {
  if (grid.isZero())
    return grid;
  const Rational power = gcd(grid, Rational::powerOfTwo(grid.floorLog2()));
  return power == Rational::powerOfTwo(power.floorLog2()) ? power : 0;
}

/// In a recurrence that is unrolled, coefficients grow longer with each round. Cutting them short
/// adds a little to the error.
void shortenCoefficients(const Facts& facts, Value& value) {
  constexpr std::size_t mostBits = 160;
  const auto isLong = [](const Term& term) {
    return term.coefficient.bitSize() > mostBits &&
           term.coefficient.numerator().bitSize() > mostBits;
  };
  if (!value.term.isLongRealSum() || std::ranges::none_of(value.term.terms(), isLong))
    return;
  std::vector<Term> terms = value.term.terms();
  for (Term& term : terms) {
    const std::int64_t shift = 60 - term.coefficient.floorLog2();
    term.coefficient = term.coefficient.timesPowerOfTwo(shift).floor().timesPowerOfTwo(-shift);
  }
  const Polynomial shorter = Polynomial::sum(std::move(terms));
  if (const auto doubt = rangeOf(value.term - shorter, facts.path().bounds.box()).magnitude()) {
    value.term = shorter;
    value.error += *doubt;
  }
}

enum class Rounding : std::uint8_t { Certain, Optional };

/// Rounds a real result that is known to stay finite. Nothing if it may overflow.
std::optional<Value> roundFinite(const Facts& facts, Type type, const Value& exact,
                                 bool roundsOnlyOnUnderflow,
                                 Rounding rounding = Rounding::Certain) {
  Value result = facts.refresh(exact);
  const auto size = result.range.magnitude();
  const Interval rounded = roundEnds(result.range, type);
  result.range = rounding == Rounding::Certain ? rounded : hull(rounded, result.range);
  if (!isFinite(result))
    return std::nullopt;
  if (result.range.isPoint())
    return Value::constant(*result.range.low);
  const Format format(type);
  const Rational grid = binaryGrid(result.grid);
  if (grid >= format.smallest() && *size <= grid * Rational::powerOfTwo(format.precision))
    return result;
  const Rational halfUlp = Rational::powerOfTwo(size->floorLog2() - format.precision);
  result.error += roundsOnlyOnUnderflow ? smallestError() : std::max(halfUlp, smallestError());
  shortenCoefficients(facts, result);
  const std::int64_t shift = 12 - result.error.floorLog2();
  result.error = result.error.timesPowerOfTwo(shift).ceil().timesPowerOfTwo(-shift);
  result.grid = grid >= format.smallest() ? grid : 0;
  return result;
}

/// Rounds any settled real result. `range` holds it, and it is the true one where `ordinary` holds.
Value roundAnything(Facts& facts, Type type, const Polynomial& exact, const Interval& range,
                    const Formula& ordinary, const Formula& nan) {
  const Format format(type);
  Value result = facts.arbitrary(Sort::Real, roundEnds(range, type));
  const Polynomial relative = exact * Rational::powerOfTwo(-format.precision);
  const Rational huge = Rational::powerOfTwo(format.maxExponent);
  const auto sameSign = [&](const Polynomial& real, const Polynomial& rounded,
                            const Polynomial& slack) {
    const Formula close = atLeast(rounded, real - slack) && atMost(rounded, real + slack);
    return atLeast(real, 0) && atLeast(rounded, 0) &&
           (close || (atLeast(real, huge) && atLeast(rounded, huge)));
  };
  facts.assume(!ordinary || sameSign(exact, result.term, relative + smallestError()) ||
               sameSign(-exact, -result.term, smallestError() - relative));
  result.nan = facts.abbreviate(facts.simplify(nan));
  return result;
}

/// Sterbenz: a + b is exact if the signs differ and neither is more than twice the other.
bool cancelsExactly(const Value& a, const Value& b) {
  const Interval x = a.range.abs();
  const Interval y = b.range.abs();
  return (a.range * b.range).isNonpositive() && *x.high <= *y.low * 2 && *y.high <= *x.low * 2;
}

bool isPowerOfTwo(const Value& a) {
  const auto value = a.asConstant();
  return value && !value->isZero() && value->abs() == Rational::powerOfTwo(value->floorLog2());
}

/// Whether a value is known to five digits, as one is that start-up code computes from constants.
bool isCoefficient(const Value& a) {
  return (*a.range.high - *a.range.low) * 32'768 < *a.range.magnitude();
}

/// The real result. A signal times a coefficient stays linear, with the doubt as an error.
Value operationOnSignals(Facts& facts, Op op, const Value& a, const Value& b) {
  const bool scalesLeft = (op == Op::Multiply || op == Op::Divide) && isCoefficient(b);
  const bool scalesRight = op == Op::Multiply && isCoefficient(a);
  const Value& factor = scalesLeft ? b : a;
  if ((!scalesLeft && !scalesRight) || isCoefficient(a) == isCoefficient(b) || factor.asConstant())
    return realOperation(facts, op, a, b);
  const Interval range = op == Op::Divide ? factor.range.reciprocal() : factor.range;
  const Rational unit = Rational::powerOfTwo(range.magnitude()->floorLog2() - 60);
  const Rational middle = ((*range.low + *range.high) / 2 / unit).floor() * unit;
  const Rational doubt = ((*range.high - middle) / unit).ceil() * unit;
  return exactProduct(facts, scalesLeft ? a : b,
                      {middle, Interval::point(middle) + Interval::around(doubt), doubt});
}

std::optional<Value> finiteOperation(Facts& facts, Op op, Type type, const Value& a, const Value& b,
                                     Rounding rounding = Rounding::Certain) {
  if (!isFinite(a) || !isFinite(b) || (op == Op::Divide && b.range.contains(0)) ||
      (op == Op::Sqrt && !a.range.isNonnegative()))
    return std::nullopt;
  const Value exact = operationOnSignals(facts, op, a, b);
  const bool scales = (op == Op::Multiply && (isPowerOfTwo(a) || isPowerOfTwo(b))) ||
                      (op == Op::Divide && isPowerOfTwo(b));
  return roundFinite(facts, type, exact, scales, rounding);
}

/// Holds the real result.
Interval rangeOfAny(Op op, const Value& a, const Value& b) {
  const Interval x = extended(a.range);
  const Interval y = extended(b.range);
  if (op == Op::Add)
    return x + y;
  if (op == Op::Multiply)
    return a.term == b.term ? x.pow(2) : x * y;
  return op == Op::Divide ? (y.contains(0) ? Interval() : x * y.reciprocal())
                          : Interval{0, std::nullopt};
}

/// When numbers give a NaN.
Formula isInvalid(Op op, const Value& a, const Value& b) {
  const Formula aIsZero = equal(a.term, 0);
  const Formula bIsZero = equal(b.term, 0);
  if (op == Op::Add)
    return (isPlusInfinity(a) && isMinusInfinity(b)) || (isMinusInfinity(a) && isPlusInfinity(b));
  if (op == Op::Multiply)
    return a.term == b.term ? Formula::constant(false)
                            : (isInfinite(a) && bIsZero) || (aIsZero && isInfinite(b));
  return op == Op::Divide ? (isInfinite(a) && isInfinite(b)) || (aIsZero && bIsZero)
                          : less(a.term, 0);
}

Value anyOperation(Facts& facts, Op op, Type type, const Value& a, const Value& b) {
  Interval range = rangeOfAny(op, a, b);
  if (!facts.affordsUnbounded()) {
    Value rough = facts.arbitrary(Sort::Real, roundEnds(range, type));
    if (!a.nan.isFalse() || !b.nan.isFalse() || !facts.simplify(isInvalid(op, a, b)).isFalse())
      rough.nan = atLeast(facts.fresh(Sort::Integer), 1);
    return rough;
  }
  Formula ordinary = !a.nan && !b.nan && !isInfinite(a) && !isInfinite(b);
  if (op == Op::Divide || op == Op::Sqrt)
    ordinary = ordinary && (op == Op::Divide ? !equal(b.term, 0) : atLeast(a.term, 0));
  const Value exact = facts.settle(realOperation(facts, op, a, b));
  if (op == Op::Sqrt && extended(a.range).high)
    range.high = exact.range.high;
  return roundAnything(facts, type, exact.term, range, ordinary,
                       a.nan || b.nan || isInvalid(op, a, b));
}

/// Bounds the distance from a number of this size to a real that rounds to it. It is a whole unit
/// in the last place, so that it also covers a sum of floats that is written in doubles and
/// compiled with one rounding less.
Rational lastPlace(const Rational& size, const Format& format) {
  return size * Rational::powerOfTwo(1 - format.precision) + smallestError() * 2;
}

} // namespace

Value floatSum(Facts& facts, Type type, const Summand& a, const Summand& b) {
  if (isFinite(a.value) && isFinite(b.value) && !a.isUnrounded && !b.isUnrounded &&
      (cancelsExactly(a.value, b.value) || a.value.range == Interval::point(0) ||
       b.value.range == Interval::point(0)))
    return facts.refresh(exactSum(a.value, b.value));
  if (auto result = finiteOperation(facts, Op::Add, type, a.value, b.value))
    return *result;
  const Value left = facts.settle(a.value);
  const Value right = facts.settle(b.value);
  Value result = anyOperation(facts, Op::Add, type, left, right);
  // Rounding is monotone, and leaves a number of the type as it is.
  const auto movesAway = [&](const Polynomial& base, const Polynomial& step) {
    if (facts.affordsUnbounded())
      facts.assume(result.nan || ((less(step, 0) || atLeast(result.term, base)) &&
                                  (greater(step, 0) || atMost(result.term, base))));
  };
  if (!a.isUnrounded)
    movesAway(left.term, right.term);
  if (!b.isUnrounded)
    movesAway(right.term, left.term);
  return result;
}

Value unroundedOperation(Facts& facts, Op op, Type type, const Value& a, const Value& b) {
  if (auto result = finiteOperation(facts, op, type, a, b, Rounding::Optional))
    return *result;
  const Value left = facts.settle(a);
  const Value right = facts.settle(b);
  Interval sign;
  if (op == Op::Multiply && (left.term == right.term || (left.range * right.range).isNonnegative()))
    sign.low = 0;
  return unroundedValue(facts, type, anyOperation(facts, op, type, left, right), sign);
}

Value unroundedValue(Facts& facts, Type type, const Value& value, const Interval& possible) {
  const Format format(type);
  const Rational huge = Rational::powerOfTwo(format.maxExponent);
  // An infinity may come from a product that overflowed, which is at least `huge`.
  Interval range = extended(value.range);
  if (range.low)
    range.low = std::min(*range.low - lastPlace(range.low->abs(), format), huge);
  if (range.high)
    range.high = std::max(*range.high + lastPlace(range.high->abs(), format), -huge);
  range = intersect(range, possible);
  if (isFinite(value))
    return {.term = value.term,
            .range = range,
            .error = value.error + lastPlace(*value.range.magnitude(), format)};
  const Value rounded = facts.settle(value);
  Value result = facts.arbitrary(Sort::Real, range);
  result.nan = rounded.nan;
  if (!facts.affordsUnbounded())
    return result;
  const auto isNear = [&](const Polynomial& size, const Polynomial& real) {
    const Polynomial slack =
        size * Rational::powerOfTwo(1 - format.precision) + lastPlace(0, format);
    return atLeast(size, 0) && ((atLeast(real, size - slack) && atMost(real, size + slack)) ||
                                (atLeast(size, huge) && atLeast(real, huge)));
  };
  facts.assume(isNear(rounded.term, result.term) || isNear(-rounded.term, -result.term));
  return result;
}

Value floatOperation(Facts& facts, Op op, Type type, const Value& a, const Value& b) {
  if (op == Op::Add || op == Op::Subtract)
    return floatSum(facts, type, {a}, {op == Op::Add ? b : exactNegation(b)});
  if (op != Op::Multiply && op != Op::Divide && op != Op::Sqrt)
    return realOperation(facts, op, a, b);
  if (auto result = finiteOperation(facts, op, type, a, b))
    return *result;
  const Value left = facts.settle(a);
  return anyOperation(facts, op, type, left, facts.settle(b));
}

bool hasSwollenError(const Value& value, Type type) {
  const std::optional<Rational> size = value.range.magnitude();
  return type.isFloat() && value.term.isLongRealSum() && size &&
         value.error > size->timesPowerOfTwo(5 - Format(type).precision);
}

void assumeBelow(Facts& facts, Type type, const Polynomial& number, const Rational& limit) {
  if (!type.isFloat() || limit.isZero())
    return;
  double most = limit.toDouble(type.bits);
  if (std::isfinite(most) && Rational::fromDouble(most) >= limit)
    most = type.bits == 32 ? std::nextafter(static_cast<float>(most), -HUGE_VALF)
                           : std::nextafter(most, -HUGE_VAL);
  if (std::isfinite(most))
    facts.assumeLemma(atMost(number, Rational::fromDouble(most)));
}

Value convertToFloat(Facts& facts, Type from, Type to, const Value& value) {
  Value exact = from.isIntegral() ? facts.settle(value) : value;
  if (from.isIntegral())
    exact.grid = 1;
  if (!to.isFloat() || (from.isFloat() && from.bits <= to.bits))
    return exact;
  if (auto result = roundFinite(facts, to, exact, false))
    return *result;
  exact = facts.settle(exact);
  return roundAnything(facts, to, exact.term, exact.range, !exact.nan, exact.nan);
}

} // namespace invgen::symbolic
