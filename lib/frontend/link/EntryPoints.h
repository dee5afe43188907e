#pragma once

#include "frontend/link/Linker.h"

namespace invgen::frontend {

/// Those of the home file that its text shows, in source order. A function whose address leaves
/// the program is one too, but only the translation of the others can tell.
std::vector<const Function*> entryPoints(const Linker& linker);

/// Whether `function` is in a file whose `main` is verified, and the library's function `entry` is
/// used by that or cannot lead to it. Then the program says how it is called, not the library by
/// itself.
bool isLeftToMain(const Linker& linker, const Function& entry, const Function& function);

/// The functions of the home file that could run: all but those of headers that nothing uses.
std::vector<const Function*> functionsInUse(const Linker& linker);

} // namespace invgen::frontend
