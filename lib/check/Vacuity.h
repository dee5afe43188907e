#pragma once

#include "check/Checker.h"

namespace invgen::check {

/// The `requires` and `Pre:` clauses that runs may come to, and that provably none gets past. The
/// invariant is a proved one, or empty. Nothing if the deadline cut the search short.
std::optional<std::set<Place>> contradictoryPreconditions(const CutGraph& graph,
                                                          const Invariant& invariant,
                                                          const Certifier& certifier,
                                                          const Deadline& deadline);

/// Whether a precondition stands in or after a loop, where an invariant may contradict it.
bool hasPreconditionAfterLoop(const CutGraph& graph);

/// The properties that no run comes to, as far as linear reasoning shows from a proved invariant.
/// Those of the form `assert(0)` are meant to be unreachable, and are left out.
std::set<PropertyId> unreachableProperties(const CutGraph& graph, const Invariant& invariant,
                                           const Deadline& deadline);

} // namespace invgen::check
