#pragma once

#include "frontend/build/Build.h"

// The steps from a command to a Build, in their order.

namespace invgen::frontend {

/// The command that the likes of `env`, `ccache` and `sh -c` run, with the flags that its
/// environment stands for. `directory` follows `env -C`.
Words withoutLaunchers(const Words& command, std::string& directory);

/// Notes what the name of the compiler tells, and gives its defaults as GCC flags. It may look at
/// the compiler's files, but never runs it. Some compilers serve several targets, by their `flags`.
Words identifyCompiler(Build& build, const Options& options, const Words& flags);

/// The flags of the build's compiler as GCC would spell them. The build gets those that GCC lacks.
Words inGccSpelling(Build& build, const Words& flags, const std::string& directory);

/// Sorts flags of GCC or Clang into those that are harmless, understood, refused and doubted.
void sortFlags(Build& build, const Words& flags, const std::string& directory);

/// Makes the triple one that Clang has, if one has the same types.
void settleTriple(Build& build, const Options& options);

} // namespace invgen::frontend
