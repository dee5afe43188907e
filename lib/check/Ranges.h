#pragma once

#include "check/Filter.h"
#include "support/Deadline.h"

namespace invgen::check {

/// The values of a variable at a loop head, or at an assertion that reads it.
struct ProvedRange {
  /// For an assertion, the first loop head that leads to it.
  CutId cut = entryCut;
  Var var;
  std::optional<PropertyId> assertion;
  Interval range;
};

/// The tightest that the lemmas, which must hold, and the peak gains of the filters give. A
/// variable of an assertion is there only if it is not in its loop's state. The graph keeps
/// LoopVariables.
std::vector<ProvedRange> provedRanges(const CutGraph& graph, const Invariant& lemmas,
                                      const std::vector<Filter>& filters, const Deadline& deadline);

} // namespace invgen::check
