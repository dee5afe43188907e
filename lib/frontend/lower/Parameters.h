#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// Gives arbitrary values to the parameters of the entry point. A pointer may be null, lead to an
/// object of its own, or alias any older object that its type and the contract allow.
void bindEntryParameters(Context& context);

} // namespace invgen::frontend
