#pragma once

#include "frontend/clang/Reader.h"

namespace invgen::frontend {

/// Reads a file again, and gives the text that `write` makes of its tree, or the first error.
/// `write` may throw InputError.
std::variant<std::string, Diagnostic>
rewriteFile(const std::string& path, const Options& options, Tokens tokens,
            const std::function<std::string(const TranslationUnit&)>& write);

} // namespace invgen::frontend
