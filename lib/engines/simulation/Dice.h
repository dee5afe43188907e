#pragma once

#include <cmath>
#include <cstdint>

namespace invgen::engines {

/// The finaliser of SplitMix64: every bit of the result depends on every bit of `x`.
inline std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31U);
}

/// Random bits as a number in [0, 1).
inline double fractionOf(std::uint64_t bits) { return static_cast<double>(bits >> 11U) * 0x1p-53; }

/// Seeded random choices that are the same with every standard library.
class Dice {
public:
  explicit Dice(std::uint64_t seed) : state_(scramble(seed)) {}

  std::uint64_t bits() { return scramble(state_ += 0x9e3779b97f4a7c15U); }
  std::uint64_t below(std::uint64_t limit) { return bits() % limit; }
  bool oneIn(std::uint64_t n) { return below(n) == 0; }
  double fraction() { return fractionOf(bits()); }
  double sign() { return oneIn(2) ? -1 : 1; }
  /// In [1, limit], with each order of magnitude as likely as the others.
  std::uint64_t scale(std::uint64_t limit) {
    return static_cast<std::uint64_t>(std::pow(static_cast<double>(limit) + 1, fraction()));
  }
  template <class Items>
  const auto& pick(const Items& items) {
    return items[below(items.size())];
  }

private:
  std::uint64_t state_;
};

} // namespace invgen::engines
