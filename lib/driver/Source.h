#pragma once

#include "frontend/Frontend.h"
#include "invgen/Report.h"

namespace invgen::driver {

/// A C file, and how to read it.
struct Source {
  std::string path;
  frontend::Options options;
  /// Why it cannot be read at all, if not empty.
  std::string problem;
};

/// With a compilation database and no file, all its files.
std::variant<std::vector<Source>, Message> findSources(const std::vector<std::string>& files,
                                                       const SourceOptions& options);

/// Runs Clang, so only in a worker. The diagnostics go to the report.
frontend::Unit load(const Source& source, FileReport& report);

Message messageOf(const frontend::Diagnostic& diagnostic);

/// A gate must not pass by checking nothing: adds an error if the run had no property at all.
void requireProperty(Report& report, const std::string& function);

} // namespace invgen::driver
