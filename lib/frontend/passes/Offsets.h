#pragma once

#include "program/Memory.h"

namespace invgen::frontend {

/// The offsets from `low` to `high` in steps of `stride`, which is 0 for just one. None is further
/// from its object than `farBytes`.
struct Offsets {
  std::int64_t low = 0;
  std::int64_t high = 0;
  std::int64_t stride = 0;

  static Offsets just(std::int64_t offset) { return {offset, offset, 0}; }
  /// Each of some whole numbers times a factor.
  static Offsets multiples(const Interval& numbers, std::int64_t factor);

  [[nodiscard]] bool isExact() const { return low == high; }
  [[nodiscard]] std::int64_t count() const { return isExact() ? 1 : ((high - low) / stride) + 1; }
  [[nodiscard]] bool contains(std::int64_t offset) const;
  /// Those in [first, last], if any.
  [[nodiscard]] std::optional<Offsets> within(std::int64_t first, std::int64_t last) const;

  auto operator<=>(const Offsets&) const = default;
};

Offsets operator+(const Offsets& a, const Offsets& b);
Offsets joined(const Offsets& a, const Offsets& b);
/// The same, with each end of `before` that `more` passes pushed as far as it goes.
Offsets widened(const Offsets& before, const Offsets& more);

/// The bytes that an access may touch in one object.
struct Span {
  Offsets starts;
  std::int64_t bytes = 0;

  static Span all() { return {Offsets::just(-farBytes), 2 * farBytes}; }
  [[nodiscard]] std::int64_t end() const { return starts.high + bytes; }
  [[nodiscard]] bool overlaps(const Span& other) const;

  auto operator<=>(const Span&) const = default;
};

} // namespace invgen::frontend
