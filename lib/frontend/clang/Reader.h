#pragma once

#include "frontend/syntax/Tree.h"

namespace invgen::frontend {

/// Parses C and its annotations. The tree is incomplete if its diagnostics hold an error.
/// It recurses as deeply as the input nests, so call it from `withLargeStack`.
TranslationUnit readC(const std::string& text, const std::string& name, const Options& options);

/// Runs the work to its end on a thread with a stack that the limits on input cannot exhaust.
void withLargeStack(const std::function<void()>& work);

} // namespace invgen::frontend
