#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// Lowers a statement, or an expression for its effects.
void execute(Context& context, const Node& node);

} // namespace invgen::frontend
