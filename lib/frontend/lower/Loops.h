#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// Lowers a loop as a cycle, or unrolls it if it is short and counts through an array.
void executeLoop(Context& context, const Node& loop);

} // namespace invgen::frontend
