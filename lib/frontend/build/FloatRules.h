#pragma once

#include "frontend/build/Build.h"
#include "frontend/build/Target.h"

// Which freedom a compiler has with floating operations.

namespace invgen::frontend {

/// The macros that Clang predefines for the processor.
using ProcessorMacros = Words;

/// Whether arithmetic runs on the x87, in its registers of 80 bits.
bool usesX87(const Build& build, const ProcessorMacros& processor, DataModel dataModel);
void setFloats(Target& target, const Build& build, const ProcessorMacros& processor,
               DataModel dataModel);

/// What a pragma allows anywhere is allowed in the whole file, and what it forbids stays allowed.
/// An attribute such as `optimize("O3")` is given as the pragma `GCC optimize("O3")`.
void applyPragma(Build& build, Target& target, const std::string& text);

} // namespace invgen::frontend
