#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// Gives arbitrary values to the parameters of the entry point. A pointer gets a Pointee.
void bindEntryParameters(Context& context);

/// Builds what comes before the entry point, once its code has shown which objects take part:
/// their first values, and where each Pointee lies.
void buildPrologue(Context& context);

} // namespace invgen::frontend
