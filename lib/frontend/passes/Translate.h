#pragma once

#include "frontend/lower/Lowered.h"

namespace invgen::frontend {

/// All that comes of one entry point.
struct Translation {
  /// With its objects not yet placed.
  Lowered literal;
  /// Its Program::literal is the same, ready to run.
  Program simple;
  /// The functions whose addresses leave the program.
  std::vector<const Function*> callbacks;
  std::vector<Diagnostic> warnings;
};

/// Throws InputError past a limit. The same arguments give the same result.
Translation translate(const Linker& linker, const Function& entry);

/// Sees the program after each pass that simplifies, for tests.
using PassObserver = std::function<void(std::string_view pass, const Lowered& result)>;
Translation translate(const Linker& linker, const Function& entry, const PassObserver& observe);

} // namespace invgen::frontend
