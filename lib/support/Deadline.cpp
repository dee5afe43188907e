#include "support/Deadline.h"

#include <algorithm>

namespace invgen {
namespace {
/// Thirty years, which the clock's nanoseconds still hold.
constexpr double longestWait = 1e9;
} // namespace

Deadline Deadline::in(double seconds) {
  const std::chrono::duration<double> wait(std::clamp(seconds, 0.0, longestWait));
  return Deadline(Clock::now() + std::chrono::duration_cast<Clock::duration>(wait));
}

Deadline Deadline::never() { return in(longestWait); }

double Deadline::secondsLeft() const {
  return std::chrono::duration<double>(end_ - Clock::now()).count();
}

Deadline Deadline::atMost(double seconds) const {
  return Deadline(std::min(end_, in(seconds).end_));
}

} // namespace invgen
