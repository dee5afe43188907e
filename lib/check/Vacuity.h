#pragma once

#include "program/CutGraph.h"
#include "support/Deadline.h"

namespace invgen::check {

/// The `requires` and `Pre:` clauses that runs may come to, and that provably none gets past.
std::vector<Place> contradictoryPreconditions(const CutGraph& graph, const Deadline& deadline);

/// The properties that no run comes to, as far as linear reasoning shows from a proved invariant.
/// Those of the form `assert(0)` are meant to be unreachable, and are left out.
std::set<PropertyId> unreachableProperties(const CutGraph& graph, const Invariant& invariant,
                                           const Deadline& deadline);

} // namespace invgen::check
