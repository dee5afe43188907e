#include "frontend/Rewriting.h"

#include "frontend/clang/Reader.h"

namespace invgen::frontend {

std::variant<std::string, Diagnostic> rewrite(const std::function<std::string()>& write) {
  std::string text;
  try {
    withLargeStack([&] { text = write(); });
  } catch (const InputError& error) {
    return error.diagnostic();
  }
  return text;
}

} // namespace invgen::frontend
