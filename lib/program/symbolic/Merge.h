#pragma once

#include "program/symbolic/State.h"

namespace invgen::symbolic {

/// One state for all that came to a block. Nothing if none of them is feasible.
std::optional<State> merge(std::vector<State> states, const CutGraph& graph, BlockId block);

} // namespace invgen::symbolic
