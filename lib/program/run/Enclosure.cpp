#include "program/run/Enclosure.h"

#include "program/run/Library.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace invgen::run {
namespace {

using Result = std::variant<Enclosure, Doubt>;

/// A run whose numbers grow past 2^16384 is given up.
constexpr std::int64_t largestExponent = 16384;

Enclosure exactly(const Rational& value) { return {value, 0}; }
Enclosure notANumber() { return {0, 0, true}; }
Enclosure between(const Rational& low, const Rational& high) {
  return {(low + high) / 2, (high - low) / 2};
}

/// The weight of the last of `bits` significant bits, but never finer than 2^finest.
Rational lastPlace(const Rational& value, std::int64_t bits, std::int64_t finest) {
  return Rational::powerOfTwo(value.isZero() ? finest : std::max(value.floorLog2() - bits, finest));
}

Result shortened(Enclosure x, std::int64_t precision) {
  const auto isLong = [&](const Rational& value) {
    return std::cmp_greater(value.bitSize(), 2 * precision);
  };
  if (!isLong(x.centre) && !isLong(x.radius))
    return x;
  if (!x.centre.isZero() && x.centre.floorLog2() > largestExponent)
    return Doubt::Arbitrary;
  if (!x.isExact() && x.radius.floorLog2() > largestExponent)
    return Doubt::Imprecise;
  const std::int64_t finest = -8 * precision;
  if (!x.centre.isInteger() && isLong(x.centre)) {
    const Rational unit = lastPlace(x.centre, precision, finest);
    x.centre = (x.centre / unit).floor() * unit;
    x.radius += unit;
  }
  if (!x.isExact()) {
    const Rational unit = lastPlace(x.radius, 30, finest);
    x.radius = (x.radius / unit).ceil() * unit;
  }
  return x;
}

Enclosure product(const Enclosure& a, const Enclosure& b) {
  if (a.isExact() && b.isExact())
    return exactly(a.centre * b.centre);
  return {a.centre * b.centre, a.centre.abs() * b.radius + (b.centre.abs() + b.radius) * a.radius};
}

Result quotient(const Enclosure& a, const Enclosure& b) {
  if (b.centre.abs() <= b.radius)
    return b.isExact() ? Doubt::Arbitrary : Doubt::Imprecise;
  const Rational size = b.centre.abs();
  return product(a, {Rational(1) / b.centre, b.radius / (size * (size - b.radius))});
}

Result compare(Op op, const Enclosure& a, const Enclosure& b) {
  if (a.isNan || b.isNan)
    return exactly(op == Op::NotEqual ? 1 : 0);
  const Rational difference = a.centre - b.centre;
  if (!(a.isExact() && b.isExact()) && difference.abs() <= a.radius + b.radius)
    return Doubt::Imprecise;
  const int sign = difference.sign();
  const bool holds = sign < 0    ? op != Op::Equal
                     : sign == 0 ? op == Op::Equal || op == Op::LessEqual
                                 : op == Op::NotEqual;
  return exactly(holds ? 1 : 0);
}

/// A monotone step function is decided where it agrees on both ends.
template <class Step>
Result stepped(const Enclosure& x, Step step) {
  const Rational value = step(x.low());
  if (!x.isExact() && value != step(x.high()))
    return Doubt::Imprecise;
  return exactly(value);
}

Result convert(const Enclosure& x, Type from, Type to) {
  if (to.kind == Type::Kind::Bool)
    return compare(Op::NotEqual, x, exactly(0));
  if (x.isNan)
    return to.isIntegral() ? Result(Doubt::Arbitrary) : Result(x);
  if (to.kind == Type::Kind::Real)
    return x;
  if (to.isFloat())
    return stepped(x,
                   [&](const Rational& v) { return toRational(v.toDouble(to.bits)).value_or(0); });
  if (from.isIntegral())
    return x; // Narrowing wraps when the result is put into a word.
  const Result whole = stepped(x, [](const Rational& v) { return v.truncate(); });
  const auto* value = std::get_if<Enclosure>(&whole);
  return value != nullptr && !to.range().contains(value->centre) ? Doubt::Arbitrary : whole;
}

/// The largest integer whose square is at most n, by Newton's method from above.
Rational integerRoot(const Rational& n) {
  if (n.isZero())
    return n;
  Rational root = Rational::powerOfTwo((n.floorLog2() / 2) + 1);
  for (;;) {
    const Rational next = ((root + (n / root).floor()) / 2).floor();
    if (next >= root)
      return root;
    root = next;
  }
}

/// sqrt(p/q) = sqrt(p * q * 4^k) / (q * 2^k)
Enclosure squareRoot(const Rational& x, unsigned precision) {
  const Rational scale = x.denominator() * Rational::powerOfTwo(precision);
  const Rational square = x * scale * scale;
  const Rational root = integerRoot(square);
  return {root / scale, root * root == square ? Rational(0) : Rational(1) / scale};
}

Result squareRoot(const Enclosure& x, unsigned precision) {
  if (x.low().sign() < 0)
    return x.high().sign() < 0 ? Doubt::Arbitrary : Doubt::Imprecise;
  if (x.isExact())
    return squareRoot(x.centre, precision);
  return between(squareRoot(x.low(), precision).low(), squareRoot(x.high(), precision).high());
}

/// A whole power of a number that is exact.
Result power(const Enclosure& base, const Enclosure& exponent) {
  if (!base.isExact() || !exponent.isExact())
    return Doubt::Imprecise;
  if (!exponent.centre.isInteger() || (base.centre.isZero() && exponent.centre.sign() < 0) ||
      exponent.centre.abs() * base.centre.bitSize() > 4 * largestExponent)
    return Doubt::Arbitrary;
  return exactly(base.centre.pow(*exponent.centre.toInt64()));
}

/// Takes a value from the C library, which is right to far better than 2^-48 of its size, and adds
/// what the function can change between the argument given to it and the true one.
Result library(const ExprNode& node, const Enclosure& x) {
  const LibraryFunction* function = libraryFunction(node);
  const double near = x.centre.toDouble();
  const double value = function != nullptr ? function->inDouble(near, 0) : NAN;
  if (!std::isfinite(near) || !std::isfinite(value))
    return Doubt::Arbitrary;
  const Rational argument = Rational::fromDouble(near);
  const Rational offset = x.radius + (x.centre - argument).abs();
  const Rational centre = Rational::fromDouble(value);
  const Rational size = centre.abs() + Rational::powerOfTwo(-1000);
  Rational slope;
  if (node.name == "sin" || node.name == "cos" || node.name == "atan" || node.name == "tanh")
    slope = 1;
  else if (node.name == "exp" && offset < 1)
    slope = size * 3;
  else if (node.name == "log" && offset < argument)
    slope = Rational(1) / (argument - offset);
  else
    return Doubt::Arbitrary;
  return Enclosure{centre, slope * offset + size * Rational::powerOfTwo(-48)};
}

/// In two's complement of unbounded width, 32 bits at a time.
Rational bitAnd(Rational a, Rational b) {
  const Rational base = Rational::powerOfTwo(32);
  const auto isSignOnly = [](const Rational& x) { return x.isZero() || x == -1; };
  Rational result;
  Rational weight = 1;
  for (; !isSignOnly(a) || !isSignOnly(b); weight *= base) {
    result += weight * Rational(a.mod(base).toBits() & b.mod(base).toBits());
    a = (a / base).floor();
    b = (b / base).floor();
  }
  return a.isZero() || b.isZero() ? result : result - weight;
}

/// The operations that only Integers have. Integers are always exact.
Result onIntegers(Op op, const Rational& a, const Rational& b) {
  switch (op) {
  case Op::Divide:
    return b.isZero() ? Result(Doubt::Arbitrary) : exactly((a / b).truncate());
  case Op::Remainder:
    return b.isZero() ? Result(Doubt::Arbitrary) : exactly(a - (a / b).truncate() * b);
  case Op::ShiftLeft:
  case Op::ShiftRight: {
    const std::int64_t count = b.toInt64().value_or(-1);
    if (count < 0 || count > largestExponent)
      return Doubt::Arbitrary;
    return exactly((a * Rational::powerOfTwo(op == Op::ShiftLeft ? count : -count)).floor());
  }
  case Op::BitNot:
    return exactly(-a - 1);
  case Op::BitAnd:
    return exactly(bitAnd(a, b));
  case Op::BitOr:
    return exactly(a + b - bitAnd(a, b));
  case Op::BitXor:
    return exactly(a + b - bitAnd(a, b) * 2);
  default:
    return Doubt::Arbitrary;
  }
}

Result arithmetic(const ExprNode& node, const Enclosure& a, const Enclosure& b,
                  unsigned precision) {
  switch (node.op) {
  case Op::Negate:
    return Enclosure{-a.centre, a.radius};
  case Op::Abs:
    return Enclosure{a.centre.abs(), a.radius};
  case Op::Add:
    return Enclosure{a.centre + b.centre, a.radius + b.radius};
  case Op::Subtract:
    return Enclosure{a.centre - b.centre, a.radius + b.radius};
  case Op::Multiply:
    return product(a, b);
  case Op::Min:
    return between(std::min(a.low(), b.low()), std::min(a.high(), b.high()));
  case Op::Max:
    return between(std::max(a.low(), b.low()), std::max(a.high(), b.high()));
  case Op::Floor:
    return stepped(a, [](const Rational& v) { return v.floor(); });
  case Op::Ceil:
    return stepped(a, [](const Rational& v) { return v.ceil(); });
  case Op::Sqrt:
    return squareRoot(a, precision);
  case Op::Library:
    return node.name == "pow" ? power(a, b) : library(node, a);
  default:
    if (node.type.isIntegral())
      return onIntegers(node.op, a.centre, b.centre);
    return node.op == Op::Divide ? quotient(a, b) : Doubt::Arbitrary;
  }
}

} // namespace

Enclosure Enclosure::of(const Value& value) {
  const std::optional<Rational> number = toRational(value);
  return number ? exactly(*number) : notANumber();
}

std::variant<Enclosure, Doubt> evaluate(const ExprNode& node, const Enclosure& a,
                                        const Enclosure& b, unsigned precision) {
  if (node.op == Op::Convert)
    return convert(a, node.operands[0]->type, node.type);
  if (node.type.kind == Type::Kind::Bool)
    return compare(node.op, a, b);
  if (a.isNan || b.isNan) {
    if (node.op == Op::Min || node.op == Op::Max)
      return a.isNan ? b : a;
    return node.op == Op::Library ? Result(Doubt::Arbitrary) : notANumber();
  }
  Result result = arithmetic(node, a, b, precision);
  if (auto* value = std::get_if<Enclosure>(&result))
    return shortened(std::move(*value), precision);
  return result;
}

} // namespace invgen::run
