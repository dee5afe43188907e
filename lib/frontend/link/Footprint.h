#pragma once

#include "frontend/link/Linker.h"

namespace invgen::frontend {

/// All that the text of a function leads to, for a call that is not followed step by step.
struct Footprint {
  /// It, and those that it calls or takes the address of, directly or not. They are resolved.
  std::vector<const Function*> functions;
  /// The static variables that they assign or take the address of, and the others that they name.
  std::vector<const Declaration*> changed;
  std::vector<const Declaration*> read;
  bool callsPointers = false;
  /// They call something that has no body, or that may be replaced.
  bool callsOutside = false;
  /// They write through a pointer, or keep one where it outlives them.
  bool usesPointers = false;
};

Footprint footprintOf(const Linker& linker, const Function& function);

/// Whether a statement or call states something to prove.
bool statesProperty(const Linker& linker, const Node& node);
/// Whether a function has a `Pre:` in its body.
bool hasPaperPrecondition(const Function& function);

} // namespace invgen::frontend
