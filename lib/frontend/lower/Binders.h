#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// No statement can stand under a binder, so one that needs any is not modelled.
Expr evaluateBinding(Context& context, const Node& node);

/// Adds the Recursions so far to LoopSite::functions. Later ones add themselves.
void nameRecursions(const Context& context, const Node& loop, LoopSite& site);

} // namespace invgen::frontend
