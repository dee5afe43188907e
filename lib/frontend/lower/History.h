#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// Builds the loop of calls that the Module has been through before the entry point.
void buildHistory(Context& context);

} // namespace invgen::frontend
