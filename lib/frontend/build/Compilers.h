#pragma once

#include "frontend/build/Build.h"

namespace invgen::frontend {

/// Notes what the name of the compiler tells, and gives its defaults as GCC flags. It may look at
/// the compiler's files, but never runs it. Some compilers serve several targets, by their `flags`.
Words identifyCompiler(Build& build, const Options& options, const Words& flags);

} // namespace invgen::frontend
