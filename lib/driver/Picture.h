#pragma once

#include "program/CutGraph.h"

namespace invgen::driver {

/// An SVG of the invariant at the first loop that has a lemma and all the named variables, with its
/// initial states, simulated runs and bad states. With no names, it chooses two variables.
std::optional<std::string> drawInvariant(const CutGraph& graph, const Invariant& invariant,
                                         const std::vector<std::string>& axisNames);

} // namespace invgen::driver
