#pragma once

#include "frontend/clang/Reader.h"

namespace invgen::frontend {

/// The text that `write` makes of the trees of a project, or the InputError that it throws.
inline std::variant<std::string, Diagnostic> rewrite(const std::function<std::string()>& write) {
  std::string text;
  try {
    withLargeStack([&] { text = write(); });
  } catch (const InputError& error) {
    return error.diagnostic();
  }
  return text;
}

} // namespace invgen::frontend
