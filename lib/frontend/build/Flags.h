#pragma once

#include "frontend/build/Build.h"

namespace invgen::frontend {

/// Sorts flags of GCC or Clang into those that are harmless, understood, refused and doubted.
void sortFlags(Build& build, const Words& flags, const std::string& directory);

/// Whether a word of a command names one of its inputs or outputs.
bool isFileName(const std::string& word);

} // namespace invgen::frontend
