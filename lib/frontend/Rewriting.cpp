#include "frontend/Rewriting.h"

#include "frontend/Limits.h"

namespace invgen::frontend {

std::variant<std::string, Diagnostic>
rewriteFile(const std::string& path, const Options& options, Tokens tokens,
            const std::function<std::string(const TranslationUnit&)>& write) {
  std::variant<std::string, Diagnostic> result;
  try {
    withLargeStack([&] {
      const TranslationUnit unit = readC(readFile(path, limits::fileBytes), path, options, tokens);
      for (const Diagnostic& diagnostic : unit.diagnostics)
        if (diagnostic.severity == Diagnostic::Severity::Error) {
          result = diagnostic;
          return;
        }
      result = write(unit);
    });
  } catch (const InputError& error) {
    result = error.diagnostic();
  }
  return result;
}

} // namespace invgen::frontend
