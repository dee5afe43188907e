#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// Lowers a statement, or an expression for its effects.
void execute(Context& context, const Node& node);

/// Whether a variable keeps its value at a label that any part of the function may jump to.
bool isStableAtLabels(const Context& context, const Declaration& variable);

} // namespace invgen::frontend
