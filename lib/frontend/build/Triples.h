#pragma once

#include "frontend/build/Build.h"

namespace invgen::frontend {

/// Once the flags are sorted, makes the triple one that Clang has, if one has the same types.
void settleTriple(Build& build, const Options& options);

/// Whether the host's C library would give the target wrong types.
bool needsOwnLibrary(const std::string& triple);

} // namespace invgen::frontend
