#pragma once

#include <chrono>

namespace invgen {

/// A point in wall time that long computations poll. It is advice: only killing a worker is hard.
class Deadline {
public:
  static Deadline in(double seconds);
  static Deadline never();

  [[nodiscard]] double secondsLeft() const;
  [[nodiscard]] bool passed() const { return secondsLeft() <= 0; }
  /// The earlier of this deadline and `seconds` from now.
  [[nodiscard]] Deadline atMost(double seconds) const;

private:
  using Clock = std::chrono::steady_clock;
  explicit Deadline(Clock::time_point end) : end_(end) {}
  Clock::time_point end_;
};

} // namespace invgen
