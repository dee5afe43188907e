#pragma once

#include "check/Counterexample.h"
#include "check/Ranges.h"
#include "invgen/Report.h"

/// From the program model to the source's names and places.
namespace invgen::driver {

Location locationOf(const Place& place);

/// The head of the loop at a cut point; at a head with no place in the source, line 0.
Place placeOf(const CutGraph& graph, CutId cut);

/// The loops that have a lemma.
std::vector<LoopReport> describeInvariant(const CutGraph& graph, const Invariant& invariant);
/// All loops, with the ranges of their variables, and what runs have reached of each, if known.
std::vector<LoopReport> describeLoops(const CutGraph& graph, const Invariant& lemmas,
                                      const std::vector<check::ProvedRange>& ranges,
                                      const std::vector<std::optional<Interval>>& reached);

Refuted describeRun(const CutGraph& graph, const check::FailingRun& run);

} // namespace invgen::driver
