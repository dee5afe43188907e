#pragma once

#include <string>
#include <vector>

namespace invgen::driver {

/// One call of an engine.
struct Turn {
  std::string engine;
  unsigned effort = 0;
};

/// What one worker does: its turns in order, each with the lemmas of those before.
struct Attempt {
  std::vector<Turn> turns;
  /// The time slice that the turns share.
  double seconds = 0;
  /// Look for the tightest invariants, even when no property is open.
  bool infer = false;
};

/// Each entry point takes these attempts in order, whenever a worker is free, until no property
/// is open.
using Schedule = std::vector<Attempt>;

/// `engine` is `auto` or the name of one.
Schedule scheduleFor(const std::string& engine, bool infer, double timeout);

/// Only the engines whose proofs are inductive invariants.
Schedule onlyInvariants(Schedule schedule);

bool mayRefute(const Attempt& attempt);

} // namespace invgen::driver
