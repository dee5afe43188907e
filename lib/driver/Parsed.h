#pragma once

#include "driver/Source.h"

namespace invgen::driver {

struct ParsedFile {
  const Source* source = nullptr;
  bool isChecked = true;
  double seconds = 0;
};

struct ParsedProgram {
  frontend::Project project;
  /// In the order of the project.
  std::vector<ParsedFile> files;
};

/// The programs of a file. What the front end has to say goes to the report.
std::vector<Program> load(const ParsedProgram& program, std::size_t file, FileReport& report);

/// The headers and errors of a file that is only linked.
FileReport reportOfParsing(const ParsedProgram& program, std::size_t file);

/// The programs of a file under `--float=real`, for which it and the files that it uses are parsed
/// again. None if that would take more than `seconds`.
std::vector<Program> loadAsReals(const ParsedProgram& program, std::size_t file, double seconds);

} // namespace invgen::driver
