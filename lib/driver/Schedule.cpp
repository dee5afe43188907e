#include "driver/Schedule.h"

#include "engines/Engine.h"

#include <algorithm>
#include <set>

namespace invgen::driver {
namespace {

// clang-format off
/// These run side by side, and settle most programs. The second line's proofs come with no
/// invariant to read, so it looks for failures first.
const Schedule opening = {
    {{{"falsify", 0}, {"arrays", 0}, {"intervals", 0}, {"inductive", 0}, {"equations", 0}, {"templates", 0}}, 4},
    {{{"filters", 0}, {"falsify", 1}, {"explore", 0}, {"obstacles", 0}, {"unrolling", 0}}, 2},
};

/// The first round after the opening. Each further one adds 1 to the efforts and doubles the time.
const Schedule firstRound = {
    // It returns at once unless the end is in sight, and a shorter slice would only start it again.
    {{{"explore", 1}},   6},
    {{{"arrays", 1}},    3},
    {{{"cases", 0}, {"filters", 1}}, 2},
    {{{"horn", 0}},      1.5},
    {{{"falsify", 2}},   2},
    {{{"inductive", 1}}, 2},
    {{{"intervals", 1}, {"equations", 1}}, 2},
    {{{"templates", 1}}, 2},
    {{{"k-induction", 0}}, 1},
    {{{"unrolling", 1}}, 1.5},
    {{{"forward", 0}},   1},
    {{{"backward", 0}},  1},
};

const std::vector<Turn> inference = {{"intervals"}, {"filters"}, {"inductive"}, {"equations"}, {"templates"}};
const std::set<std::string> refuters = {"falsify", "explore", "unrolling"};
const std::set<std::string> findNoInvariant = {"falsify", "explore", "unrolling", "k-induction",
                                               "filters", "obstacles"};
// clang-format on

constexpr unsigned rounds = 6;
/// The first slice of an engine that runs alone.
constexpr double secondsAlone = 5;
/// The slices suit timeouts up to this, and stretch with longer ones.
constexpr double usualTimeout = 60;
constexpr double shareOfInference = 0.8;
/// A large filter needs its time in one piece.
constexpr double shareOfOpening = 0.6;

Schedule without(Schedule schedule, bool (*isUnwanted)(const Turn&)) {
  for (Attempt& attempt : schedule)
    std::erase_if(attempt.turns, isUnwanted);
  std::erase_if(schedule, [](const Attempt& attempt) { return attempt.turns.empty(); });
  return schedule;
}

} // namespace

Schedule scheduleFor(const std::string& engine, bool infer, double timeout) {
  const bool isAuto = engine == "auto";
  const Schedule alone = {{{{engine, 0}}, secondsAlone}};
  Schedule schedule;
  if (infer)
    schedule.push_back({isAuto ? inference : alone[0].turns, shareOfInference * timeout, true});
  if (isAuto) {
    schedule.insert(schedule.end(), opening.begin(), opening.end());
    for (Attempt& attempt : std::span(schedule).last(opening.size()))
      attempt.seconds = std::max(attempt.seconds, shareOfOpening * timeout);
  }
  for (unsigned round = 0; round < rounds; ++round) {
    for (Attempt attempt : isAuto ? firstRound : alone) {
      for (Turn& turn : attempt.turns)
        turn.effort += round;
      attempt.seconds *= (1U << round) * std::max(1.0, timeout / usualTimeout);
      schedule.push_back(std::move(attempt));
    }
  }
  return without(std::move(schedule),
                 [](const Turn& turn) { return !engines::findEngine(turn.engine); });
}

bool mayRefute(const Attempt& attempt) {
  return std::ranges::any_of(attempt.turns,
                             [](const Turn& turn) { return refuters.contains(turn.engine); });
}

Schedule onlyInvariants(Schedule schedule) {
  return without(std::move(schedule),
                 [](const Turn& turn) { return findNoInvariant.contains(turn.engine); });
}

} // namespace invgen::driver
