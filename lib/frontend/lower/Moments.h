#pragma once

#include "frontend/lower/Context.h"

// The values that annotations read at earlier points of the current activation.

namespace invgen::frontend {

void passLabel(Context& context, const Label& label);
void enterLoop(Context& context, const Node& loop);
void beginRound(Context& context, const Node& loop);
Expr oldValue(Context& context, const Node& node);

/// Makes the variables visible at a loop that keep a value from its entry or from a label.
void nameKeptValues(const Context& context, const Node& loop, LoopSite& site);
/// Whether its name means a variable at a loop or a label.
bool isVisibleAt(const Declaration& variable, const Node& loop);

} // namespace invgen::frontend
