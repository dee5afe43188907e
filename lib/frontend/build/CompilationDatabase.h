#pragma once

#include "frontend/Frontend.h"

namespace invgen::frontend {

/// How a project compiles one file.
struct CompileCommand {
  /// Absolute and normalised.
  std::string file;
  /// For Options::directory.
  std::string directory;
  /// For Options::compiler.
  std::string compiler;
  /// For Options::compilerFlags: without the input and the output.
  std::vector<std::string> flags;
};

/// The files of C and C++ in a compile_commands.json, once for each way in which they are built.
/// `path` is that file or its directory.
std::variant<std::vector<CompileCommand>, Diagnostic>
readCompilationDatabase(const std::string& path);

} // namespace invgen::frontend
