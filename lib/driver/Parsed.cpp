#include "driver/Parsed.h"

#include "driver/Describe.h"
#include "frontend/Dependencies.h"

#include <algorithm>

namespace invgen::driver {
namespace {

/// What a pass must not hide of a file whose code is used, and that says nothing for itself.
void addCaveats(FileReport& report, const frontend::Unit& linked) {
  for (const frontend::Diagnostic& diagnostic : linked.diagnostics)
    if (diagnostic.severity == frontend::Diagnostic::Severity::Warning &&
        linked.unchecked.contains(diagnostic.place))
      report.messages.push_back(messageOf(diagnostic));
  std::ranges::transform(linked.unchecked, std::back_inserter(report.notChecked), locationOf);
}

/// A warning with no place is about the options, and is true only if each file says so.
void dropFalseWarnings(frontend::Unit& unit, const ParsedProgram& program) {
  std::erase_if(unit.diagnostics, [&](const frontend::Diagnostic& diagnostic) {
    if (!diagnostic.doubtsBuild || !diagnostic.place.file.empty())
      return false;
    for (std::size_t file = 0; file < program.files.size(); ++file)
      if (std::ranges::count(frontend::parsingOf(program.project, file).diagnostics, diagnostic) ==
          0)
        return true;
    return false;
  });
}

} // namespace

std::vector<Program> load(const ParsedProgram& program, std::size_t file, FileReport& report) {
  frontend::Unit unit = program.project.translate(file);
  std::ranges::transform(unit.headers, std::back_inserter(report.headers), shortPath);
  report.target = unit.target;
  // Most files of a project lack the one function that was asked for.
  if (unit.lacksFunction && !unit.hasErrors())
    return {};
  dropFalseWarnings(unit, program);
  std::ranges::transform(unit.diagnostics, std::back_inserter(report.messages), messageOf);
  std::ranges::transform(unit.unchecked, std::back_inserter(report.notChecked), locationOf);
  if (!program.files.back().isChecked || !program.files[file].source->options.function.empty())
    for (const std::size_t used : frontend::filesUsedBy(program.project, file))
      addCaveats(report, frontend::parsingOf(program.project, used));
  return std::move(unit.programs);
}

FileReport reportOfParsing(const ParsedProgram& program, std::size_t file) {
  const frontend::Unit unit = frontend::parsingOf(program.project, file);
  FileReport report{.path = program.files[file].source->path};
  std::ranges::transform(unit.headers, std::back_inserter(report.headers), shortPath);
  for (const frontend::Diagnostic& diagnostic : unit.diagnostics)
    if (diagnostic.severity == frontend::Diagnostic::Severity::Error)
      report.messages.push_back(messageOf(diagnostic));
  return report;
}

std::vector<Program> loadAsReals(const ParsedProgram& program, std::size_t file, double seconds) {
  std::vector<std::size_t> needed{file};
  std::ranges::copy(frontend::filesUsedBy(program.project, file), std::back_inserter(needed));
  for (const std::size_t each : needed)
    seconds -= program.files[each].seconds;
  if (seconds < 0)
    return {};
  frontend::Project project;
  for (const std::size_t each : needed) {
    Source source = *program.files[each].source;
    source.options.realFloats = true;
    source.options.keepsTokens = false;
    source.options.isOnlyLinked = !program.files[each].isChecked;
    project.add(source.path, source.options);
  }
  return project.translate(0).programs;
}

} // namespace invgen::driver
