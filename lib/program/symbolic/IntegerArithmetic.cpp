#include "program/symbolic/Arithmetic.h"

#include "logic/BasicSet.h"

#include <algorithm>

namespace invgen::symbolic {
namespace {

/// The mathematical result, as a value of a type that wraps.
Value wrap(Facts& facts, Type type, Value exact) {
  if (type.kind == Type::Kind::Integer)
    return exact;
  exact.wraps = type;
  return type.kind == Type::Kind::Signed ? facts.settle(exact) : facts.refresh(exact);
}

/// The mathematical result of +, -, * or /, as a value of its type.
Value fit(Facts& facts, Type type, const Value& exact) {
  if (type.kind != Type::Kind::Signed)
    return wrap(facts, type, exact);
  Value result = facts.refresh(exact);
  if (!type.range().contains(result.range)) {
    facts.assumeNoOverflow(result.term, type.range());
    const Interval possible = intersect(result.range, type.range());
    result.range = possible.isEmpty() ? type.range() : possible;
  }
  return result;
}

Value scaled(Facts& facts, const Value& value, const Rational& factor) {
  return exactProduct(facts, value, Value::constant(factor));
}

Value difference(const Value& a, const Value& b) { return exactSum(a, exactNegation(b)); }

/// `value` mod `modulus`, in [0, modulus).
Value floorRemainder(Facts& facts, const Value& value, const Rational& modulus) {
  const Value quotient = facts.floorDivide(value, modulus);
  return facts.refresh({value.term - quotient.term * modulus, {0, modulus - 1}});
}

/// a = q * b + r, where r is smaller than b and has the sign of a. Says nothing where b is 0.
Value truncatedQuotient(Facts& facts, const Value& a, const Value& b) {
  const auto divisor = b.asConstant();
  if (divisor && !divisor->isZero() && (a.range.isNonnegative() || a.range.isNonpositive())) {
    const int sign = a.range.isNonnegative() ? 1 : -1;
    return scaled(facts, facts.floorDivide(scaled(facts, a, sign), divisor->abs()),
                  sign * divisor->sign());
  }
  Value quotient{facts.quotient(a.term, b.term)};
  const Polynomial r = a.term - quotient.term * b.term;
  const auto smallerThan = [&](const Polynomial& size) {
    return (atLeast(a.term, 0) && atLeast(r, 0) && less(r, size)) ||
           (less(a.term, 0) && atMost(r, 0) && greater(r, -size));
  };
  facts.assume(equal(b.term, 0) || (greater(b.term, 0) && smallerThan(b.term)) ||
               (less(b.term, 0) && smallerThan(-b.term)));
  return quotient;
}

Value divideIntegers(Facts& facts, Op op, Type type, const Value& a, Value b) {
  if (type.kind != Type::Kind::Integer) {
    facts.assume(!equal(b.term, 0));
    b = facts.refresh(b);
  } else if (b.range.contains(0)) {
    Value result = facts.arbitrary(Sort::Integer);
    const Polynomial q = truncatedQuotient(facts, a, b).term;
    facts.assume(equal(b.term, 0) ||
                 equal(result.term, op == Op::Divide ? q : a.term - q * b.term));
    return result;
  }
  Value quotient = truncatedQuotient(facts, a, b);
  const Interval inverse = intersect(b.range.reciprocal(), Interval::around(1));
  Interval towardZero = a.range * inverse;
  for (std::optional<Rational>* end : {&towardZero.low, &towardZero.high})
    if (*end)
      *end = (*end)->truncate();
  facts.assume(within(quotient.term, towardZero));
  if (op == Op::Divide)
    return fit(facts, type, quotient);
  Interval range = hull(a.range, Interval::point(0));
  if (const auto size = b.range.magnitude(); size && *size >= 1)
    range = intersect(range, Interval::around(*size - 1));
  Value remainder = facts.refresh({a.term - quotient.term * b.term, range});
  facts.assume(within(remainder.term, remainder.range));
  return remainder;
}

/// In two's complement, each run of ones in the mask is a difference of two remainders.
Value maskBy(Facts& facts, const Value& value, const Rational& mask) {
  if (mask.sign() < 0)
    return difference(value, maskBy(facts, value, -mask - 1));
  Polynomial result;
  bool inRun = false;
  for (Rational place = 1; inRun || place <= mask; place *= 2) {
    const bool bit = (mask / place).floor().mod(2) == 1;
    if (bit != inRun)
      result += floorRemainder(facts, value, place).term * (bit ? -1 : 1);
    inRun = bit;
  }
  return facts.refresh({result, {0, mask}});
}

Value bitAnd(Facts& facts, Type type, const Value& a, const Value& b) {
  if (const auto mask = b.asConstant())
    return maskBy(facts, a, *mask);
  if (const auto mask = a.asConstant())
    return maskBy(facts, b, *mask);
  const Value result = facts.arbitrary(Sort::Integer, type.range());
  for (const Value* operand : {&a, &b})
    facts.assume(less(operand->term, 0) ||
                 (atLeast(result.term, 0) && atMost(result.term, operand->term)));
  // a | b, which is a + b - (a & b), has no bit above those of a and b.
  const Interval both = hull(a.range, b.range);
  if (both.isNonnegative() && both.high && *both.high >= 1)
    facts.assume(
        less(a.term + b.term - result.term, Rational::powerOfTwo(both.high->floorLog2() + 1)));
  return facts.refresh(result);
}

Value bitwise(Facts& facts, Op op, Type type, const Value& a, const Value& b) {
  const Value common = bitAnd(facts, type, a, b);
  const Value result =
      op == Op::BitAnd ? common
                       : difference(exactSum(a, b), scaled(facts, common, op == Op::BitOr ? 1 : 2));
  Interval range = type.range();
  if (a.range.isNonnegative() && b.range.isNonnegative())
    range.low = 0;
  facts.assume(within(result.term, range));
  // The top bit is what tests for overflow and for equal signs look at.
  if (!a.asConstant() && !b.asConstant() && range.isBounded()) {
    const auto top = [&](const Value& value) {
      return type.kind == Type::Kind::Signed ? less(value.term, 0)
                                             : atLeast(value.term, (*range.high + 1) / 2);
    };
    const Formula both = top(a) && top(b);
    const Formula either = top(a) || top(b);
    const Formula isSet = op == Op::BitAnd ? both : op == Op::BitOr ? either : either && !both;
    facts.assume((isSet && top(result)) || (!isSet && !top(result)));
  }
  return facts.refresh({result.term, op == Op::BitAnd ? intersect(range, common.range) : range});
}

Value shift(Facts& facts, Op op, Type type, const Value& a, const Value& count) {
  constexpr unsigned widestMathematicalShift = 1024;
  constexpr std::size_t mostShiftCases = 64;
  const unsigned width = type.kind == Type::Kind::Integer ? widestMathematicalShift : type.bits;
  if (!Interval{0, width - 1}.contains(count.range))
    return facts.arbitrary(Sort::Integer, type.range());
  const Interval factors{Rational::powerOfTwo(*count.range.low->ceil().toInt64()),
                         Rational::powerOfTwo(*count.range.high->floor().toInt64())};
  if (factors.isPoint())
    return op == Op::ShiftRight ? facts.floorDivide(a, *factors.low)
                                : wrap(facts, type, scaled(facts, a, *factors.low));
  const Value result = facts.arbitrary(
      Sort::Integer, op == Op::ShiftLeft
                         ? a.range * factors
                         : (a.range * factors.reciprocal() + Interval{Rational(-1), 0}).integers());
  std::vector<Formula> cases;
  for (Rational factor = *factors.low; factor <= *factors.high; factor *= 2)
    cases.push_back(equal(count.term, factor.floorLog2()) &&
                    (op == Op::ShiftLeft ? equal(result.term, a.term * factor)
                                         : within(a.term - result.term * factor, {0, factor - 1})));
  if (cases.size() <= mostShiftCases)
    facts.assume(Formula::any(std::move(cases)));
  // Compilers wrap a signed shift that overflows.
  return wrap(facts, type, result);
}

} // namespace

Value integerOperation(Facts& facts, Op op, Type type, const Value& a, const Value& b) {
  // +, - and * commute with wrapping, so their operands need not be wrapped first.
  const auto unwrapped = [&](Value value) {
    if (value.truth)
      return facts.settle(value);
    value.wraps.reset();
    return value;
  };
  switch (op) {
  case Op::Negate:
    return fit(facts, type, exactNegation(unwrapped(a)));
  case Op::BitNot:
    return wrap(facts, type, difference(Value::constant(-1), unwrapped(a)));
  case Op::Add:
  case Op::Subtract:
  case Op::Multiply: {
    const Value left = unwrapped(a);
    const Value right = op == Op::Subtract ? exactNegation(unwrapped(b)) : unwrapped(b);
    return fit(facts, type,
               op == Op::Multiply ? exactProduct(facts, left, right) : exactSum(left, right));
  }
  default:
    break;
  }
  const Value left = facts.settle(a);
  const Value right = facts.settle(b);
  if (op == Op::Divide || op == Op::Remainder)
    return divideIntegers(facts, op, type, left, right);
  if (op == Op::ShiftLeft || op == Op::ShiftRight)
    return shift(facts, op, type, left, right);
  if (op == Op::BitAnd || op == Op::BitOr || op == Op::BitXor)
    return bitwise(facts, op, type, left, right);
  return facts.arbitrary(Sort::Integer, type.range());
}

Value convertToInteger(Facts& facts, Type from, Type to, const Value& value) {
  if (from.isIntegral()) {
    if (value.truth && to.range().contains(1))
      return value;
    const bool narrows = value.wraps && to.kind != Type::Kind::Integer && to.bits <= from.bits;
    return wrap(facts, to, narrows ? value : facts.settle(value));
  }
  const Value real = facts.settle(value);
  Formula defined =
      !real.nan && less(real.term, infinityAsReal()) && greater(real.term, -infinityAsReal());
  if (const Interval range = to.range(); range.isBounded())
    defined = !real.nan && greater(real.term, *range.low - 1) && less(real.term, *range.high + 1);
  if (const auto constant = real.asConstant(); constant && defined.isTrue())
    return Value::constant(constant->truncate());
  const Value result = facts.arbitrary(Sort::Integer, to.range());
  const Polynomial cut = real.term - result.term;
  facts.assume(!defined || (atLeast(real.term, 0) && atLeast(cut, 0) && less(cut, 1)) ||
               (less(real.term, 0) && atMost(cut, 0) && greater(cut, -1)));
  if (facts.simplify(defined).isTrue() && real.range.isBounded()) {
    facts.assume(within(result.term, {real.range.low->truncate(), real.range.high->truncate()}));
    facts.noteTruncation(result.term.variables().front(), real);
  }
  return facts.refresh(result);
}

} // namespace invgen::symbolic
