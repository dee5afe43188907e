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

/// The files that are linked. The first `checked` of them get a report.
struct ProgramSources {
  std::vector<Source> all;
  std::size_t checked = 0;
};

/// The named files, and then the rest of the compilation database. With no name, all are checked.
std::variant<ProgramSources, Message> findProgram(const std::vector<std::string>& files,
                                                  const SourceOptions& options);

/// The same for all paths that lead to one file.
std::string canonicalPath(const std::string& path);
/// Relative to the working directory, for a file below it.
std::string shortPath(const std::string& path);

Message messageOf(const frontend::Diagnostic& diagnostic);

/// A gate must not pass by checking nothing: adds an error if the run had no property at all.
void requireProperty(Report& report, const std::string& function);

} // namespace invgen::driver
