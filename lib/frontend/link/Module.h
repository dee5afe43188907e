#pragma once

#include "frontend/link/Linker.h"

namespace invgen::frontend {

/// The state that an entry point finds in a file with no `main`: the `static` variables start from
/// their first values, and go through any sequence of calls.
struct Module {
  /// Those that the entry point or the callers use, resolved.
  std::set<const Declaration*> variables;
  /// The functions that other files can call, and that may change one of them.
  std::vector<const Function*> callers;
  /// The variables that a handler or a callback may find, or leave, in the middle of another call.
  std::set<const Declaration*> interrupted;
  /// The other variables that the callers use.
  std::vector<const Declaration*> shared;
  /// They may write through a pointer, or keep one.
  bool usesPointers = false;
};

/// Empty unless other files can call the entry point.
Module moduleOf(const Linker& linker, const Function& entry);

} // namespace invgen::frontend
