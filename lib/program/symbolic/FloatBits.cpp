// The bits of a float. Without the sign they grow with its magnitude, and between two powers of two
// they are a linear function of it.

#include "logic/BasicSet.h"
#include "program/symbolic/Arithmetic.h"
#include "program/symbolic/Evaluator.h"

#include <bit>
#include <cmath>

namespace invgen::symbolic {
namespace {

class Encoding {
public:
  explicit Encoding(unsigned bits)
      : signBit(Rational::powerOfTwo(bits - 1)), binade(Rational::powerOfTwo(bits == 32 ? 23 : 52)),
        infinity(signBit - binade), bits_(bits) {}

  /// Of the nearest float, which is monotone.
  [[nodiscard]] Rational encode(const std::optional<Rational>& magnitude) const {
    const double value = magnitude ? magnitude->toDouble(bits_) : INFINITY;
    return bits_ == 32 ? Rational(std::bit_cast<std::uint32_t>(static_cast<float>(value)))
                       : Rational(std::bit_cast<std::uint64_t>(value));
  }

  [[nodiscard]] Rational decode(const Rational& code) const {
    if (code >= infinity)
      return infinityAsReal();
    return Rational::fromDouble(
        bits_ == 32 ? std::bit_cast<float>(static_cast<std::uint32_t>(code.toBits()))
                    : std::bit_cast<double>(code.toBits()));
  }

  /// That a magnitude has a code, which is in a range. It is exact unless that is wide.
  [[nodiscard]] Formula ties(const Polynomial& magnitude, const Polynomial& code,
                             const Interval& codes) const {
    constexpr int mostBinades = 32;
    std::vector<Formula> cases;
    if (*codes.high >= infinity)
      cases.push_back(equal(code, infinity) && atLeast(magnitude, infinityAsReal()));
    Rational start = (std::min(*codes.high, infinity - 1) / binade).floor() * binade;
    const bool isNarrow = start - *codes.low <= binade * mostBinades;
    for (; isNarrow && start + binade > *codes.low; start -= binade)
      cases.push_back(
          within(code, {start, start + binade - 1}) &&
          equal(magnitude, (code - start) * (decode(start + 1) - decode(start)) + decode(start)));
    if (!isNarrow)
      cases.push_back(less(code, start + binade) && atLeast(magnitude, 0) &&
                      less(magnitude, decode(start + binade)));
    return Formula::any(std::move(cases));
  }

  const Rational signBit;
  const Rational binade;
  const Rational infinity;

private:
  unsigned bits_;
};

/// That a number which is no NaN has these bits.
Formula isEncoded(const Encoding& encoding, const Value& number, const Value& bits) {
  std::vector<Formula> signs;
  for (const int sign : {1, -1}) {
    const Rational offset = sign > 0 ? 0 : encoding.signBit;
    const Interval codes = intersect(bits.range - Interval::point(offset), {0, encoding.infinity});
    if (!codes.isEmpty())
      signs.push_back(within(bits.term - offset, codes) &&
                      encoding.ties(number.term * sign, bits.term - offset, codes));
  }
  return Formula::any(std::move(signs));
}

Value bitsOf(Facts& facts, const Encoding& encoding, Type type, const Value& number) {
  const Interval sizes = number.range.abs();
  const Interval codes{encoding.encode(sizes.low), encoding.encode(sizes.high)};
  const Interval negative = codes + Interval::point(encoding.signBit);
  // A zero may have either sign.
  const Interval range = !number.nan.isFalse()          ? type.range()
                         : sizes.contains(0)            ? hull(codes, negative)
                         : number.range.isNonnegative() ? codes
                                                        : negative;
  const Value bits = facts.arbitrary(Sort::Integer, range);
  const Interval ofNan{encoding.infinity + 1, encoding.signBit - 1};
  facts.assume(
      (number.nan && (within(bits.term, ofNan) || within(bits.term - encoding.signBit, ofNan))) ||
      (!number.nan && isEncoded(encoding, number, bits)));
  return facts.refresh(bits);
}

Value numberOf(Facts& facts, const Encoding& encoding, const Value& bits) {
  std::optional<Interval> range;
  Formula nan = Formula::constant(false);
  for (const int sign : {1, -1}) {
    const Polynomial code = bits.term - (sign > 0 ? 0 : encoding.signBit);
    const Interval codes = intersect(bits.range - Interval::point(sign > 0 ? 0 : encoding.signBit),
                                     {0, encoding.signBit - 1});
    if (codes.isEmpty())
      continue;
    const Interval values =
        Interval{encoding.decode(*codes.low), encoding.decode(*codes.high)} * Interval::point(sign);
    range = hull(range.value_or(values), values);
    if (*codes.high > encoding.infinity)
      nan = nan || within(code, {encoding.infinity + 1, encoding.signBit - 1});
  }
  Value number = facts.arbitrary(Sort::Real, range.value_or(Interval()));
  facts.assume(nan || isEncoded(encoding, number, bits));
  number.nan = nan;
  return number;
}

} // namespace

Value reinterpret(Facts& facts, Type from, Type to, const Value& value) {
  if (from.isFloat() == to.isFloat() || from.bits != to.bits)
    return anyValue(facts, to);
  const Encoding encoding(to.bits);
  Value operand = facts.settle(value);
  operand.range = intersect(operand.range, from.range());
  return from.isFloat() ? bitsOf(facts, encoding, to, operand) : numberOf(facts, encoding, operand);
}

} // namespace invgen::symbolic
