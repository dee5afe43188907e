#pragma once

#include "driver/Schedule.h"
#include "driver/Task.h"
#include "engines/Engine.h"
#include "support/Workers.h"

/// The worker's side of the search, and the messages that it sends.
namespace invgen::driver {

/// What all attempts on a file have in common.
struct Plan {
  Schedule schedule;
  unsigned workers = 2;
  std::size_t megabytes = 0;
  std::optional<unsigned> maxDegree;
  std::function<void(const std::string&)> log;
  /// How long search goes on once it is unlikely to change the exit code.
  double secondsOfPatience = 3;
  /// Tests put engines of their own here.
  std::function<const engines::Engine*(std::string_view)> findEngine = engines::findEngine;
};

/// Runs in a worker. If it leaves no property open, or has no turn, it then looks for vacuity,
/// which saves starting Z3 in one more worker.
void runAttempt(const Task& task, const Attempt& attempt, const Plan& plan,
                const Deadline& deadline, const Channel& channel);

/// Runs in a worker, and sends Contradictions unless time runs out.
void checkPreconditions(const Task& task, const Deadline& deadline, const Channel& channel);

struct Contradictions {
  std::set<Place> preconditions;
};
struct TurnBegins {
  std::size_t index = 0;
};
struct LogLine {
  std::string text;
};
/// An engine threw an exception. The attempt goes on with its next turn.
struct TurnFails {
  std::string reason;
};
struct Unprovable {
  PropertyId property = 0;
};
using News = std::variant<TurnBegins, LogLine, TurnFails, Unprovable, Invariant, check::Filter,
                          check::Proof, check::Counterexample, Contradictions, Vacuity>;

/// Reads, in the parent, one message of runAttempt.
News readNews(const Task& task, std::string_view message);

/// These run Z3, so only in a worker. The first gives nothing if time runs out.
std::optional<std::set<Place>> findContradictions(const Task& task, const Invariant& lemmas,
                                                  const Deadline& deadline);
Vacuity findVacuity(const Task& task, const Invariant& lemmas, bool hasProofs);

} // namespace invgen::driver
