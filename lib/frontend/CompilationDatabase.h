#pragma once

#include "frontend/Frontend.h"

namespace invgen::frontend {

/// How a project compiles one C file.
struct CompileCommand {
  /// Absolute and normalised.
  std::string file;
  /// For Options::directory.
  std::string directory;
  /// For Options::compilerFlags: without the compiler, the input and the output, and with the
  /// `--target` that the name of a cross compiler implies.
  std::vector<std::string> flags;
};

/// The C files of a compile_commands.json, each once. `path` is that file or its directory.
std::variant<std::vector<CompileCommand>, Diagnostic>
readCompilationDatabase(const std::string& path);

} // namespace invgen::frontend
