#pragma once

#include "Native.h"

#include <map>
#include <optional>
#include <span>

namespace invgen::differential {

/// What an assertion says of the value at a probe.
struct Claim {
  enum class Relation : std::uint8_t { Below, AtMost, Above, AtLeast, Unlike };
  Relation relation = Relation::Unlike;
  Event bound;
  bool inAcsl = false;
  /// Whether the runs saw more than one value.
  bool varies = false;

  [[nodiscard]] bool holdsOf(const Event& event) const;
  [[nodiscard]] std::string text(const Probe& probe) const;
};

/// Assertions at the very edge of the values that some runs have seen.
class Claims {
public:
  Claims(const RandomProgram& program, std::span<const NativeRun> runs);

  /// A probe as C: its assertion, if it has one.
  [[nodiscard]] std::string text(const Probe& probe) const;
  /// The probe whose assertion ends a run.
  [[nodiscard]] std::optional<int> firstFailure(const NativeRun& run) const;

  /// The probes whose assertion ends one of the runs.
  std::set<int> failing;
  /// Those whose assertion ends none, and whose value varies: folding constants proves the rest.
  std::set<int> standing;

private:
  std::map<int, Claim> claims_;
};

} // namespace invgen::differential
