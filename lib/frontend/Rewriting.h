#pragma once

#include "frontend/syntax/Tree.h"

namespace invgen::frontend {

/// The text that `write` makes of the trees of a project, or the InputError that it throws.
std::variant<std::string, Diagnostic> rewrite(const std::function<std::string()>& write);

} // namespace invgen::frontend
