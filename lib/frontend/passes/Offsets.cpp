#include "frontend/passes/Offsets.h"

#include <algorithm>
#include <numeric>

namespace invgen::frontend {

namespace {

std::int64_t modulo(std::int64_t value, std::int64_t modulus) {
  return ((value % modulus) + modulus) % modulus;
}

/// Cuts off what is too far to be of any object, unless that is all.
Offsets nearOnes(const Offsets& offsets) {
  return offsets.within(-farBytes, farBytes).value_or(Offsets::just(farBytes));
}

} // namespace

Offsets Offsets::multiples(const Interval& numbers, std::int64_t factor) {
  const std::int64_t most = (2 * farBytes / std::abs(factor)) + 1;
  const auto end = [&](const std::optional<Rational>& number, std::int64_t otherwise) {
    return *std::clamp<Rational>(number.value_or(otherwise), -most, most).toInt64() * factor;
  };
  const std::int64_t first = end(numbers.low, -most);
  const std::int64_t last = end(numbers.high, most);
  return {std::min(first, last), std::max(first, last), first == last ? 0 : std::abs(factor)};
}

bool Offsets::contains(std::int64_t offset) const { return within(offset, offset).has_value(); }

std::optional<Offsets> Offsets::within(std::int64_t first, std::int64_t last) const {
  const std::int64_t step = std::max<std::int64_t>(stride, 1);
  first = first <= low ? low : first + modulo(low - first, step);
  last = last >= high ? high : last - modulo(last - low, step);
  if (first > last)
    return std::nullopt;
  return Offsets{first, last, first == last ? 0 : stride};
}

Offsets operator+(const Offsets& a, const Offsets& b) {
  return nearOnes({a.low + b.low, a.high + b.high, std::gcd(a.stride, b.stride)});
}

Offsets joined(const Offsets& a, const Offsets& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high),
          std::gcd(std::gcd(a.stride, b.stride), a.low - b.low)};
}

Offsets widened(const Offsets& before, const Offsets& more) {
  Offsets all = joined(before, more);
  if (all.low < before.low)
    all.low -= (all.low + farBytes) / all.stride * all.stride;
  if (all.high > before.high)
    all.high += (farBytes - all.high) / all.stride * all.stride;
  return all;
}

bool Span::overlaps(const Span& other) const {
  if (bytes <= 0 || other.bytes <= 0 || end() <= other.starts.low || other.end() <= starts.low)
    return false;
  const std::int64_t period = std::gcd(starts.stride, other.starts.stride);
  const std::int64_t gap = period > 0 ? modulo(other.starts.low - starts.low, period) : 0;
  return gap < bytes || period - gap < other.bytes;
}

} // namespace invgen::frontend
