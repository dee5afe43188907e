#pragma once

#include "engines/simulation/Planner.h"

namespace invgen::engines {

/// The inputs that a loop reads again and again, from a bounded range.
std::vector<InputId> driversOf(const Planner& planner, bool withFlags = false);

/// The output of a linear system is y[T] = sum of h[T - t] * u[t], where h is its response to an
/// impulse. It is largest when each u[t] is at the end of its range that has the sign of h[T - t].
///
/// These are the sums that check::LinearSystem bounds. Runs measure them, so the code may have any
/// form, and what is only nearly linear gets a good guess.
class WorstCase {
public:
  /// For each step of a run up to the plan's length, the same few outputs. It may end early.
  using Series = std::vector<std::vector<double>>;
  using Observer = std::function<Series(const Plan&)>;

  /// Follows each response until it has died away.
  WorstCase(const Planner& planner, const Observer& observe);

  /// Drives an output as far up or down as it goes, in the last step. Nothing if no input moves it.
  [[nodiscard]] std::optional<Plan> planFor(std::size_t output, bool isUpward) const;

private:
  /// An input that an `if` or a clamp limits has no bounded domain. Its ends are the constants of
  /// the program, or the numbers just inside them, that move the outputs most.
  void findEnds(const Planner& planner, const Observer& observe, InputId input);

  Plan rest_;
  /// Of the inputs that drive it, the lowest and the highest value.
  std::map<InputId, std::pair<Word, Word>> ends_;
  std::map<InputId, Series> responses_;
};

} // namespace invgen::engines
