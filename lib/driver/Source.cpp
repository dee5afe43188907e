#include "driver/Source.h"

#include "driver/Describe.h"
#include "frontend/CompilationDatabase.h"

#include <algorithm>
#include <filesystem>

namespace invgen::driver {
namespace {

namespace fs = std::filesystem;

frontend::Options frontendOptions(const SourceOptions& options) {
  frontend::Options result{.realFloats = options.floats == FloatModel::Real,
                           .checkOverflow = options.checkOverflow,
                           .function = options.function,
                           .compilerFlags = options.compilerFlags};
  if (options.dataModel)
    result.dataModel = options.dataModel == DataModel::LP64 ? frontend::DataModel::LP64
                                                            : frontend::DataModel::ILP32;
  return result;
}

std::string canonical(const std::string& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

/// Relative to the working directory, for a file below it.
std::string shortened(const std::string& path) {
  std::error_code ignored;
  const fs::path relative = fs::path(path).lexically_relative(fs::current_path(ignored));
  return relative.empty() || *relative.begin() == ".." ? path : relative.string();
}

Source sourceOf(std::string path, const frontend::CompileCommand& command,
                frontend::Options options) {
  options.directory = command.directory;
  options.compilerFlags.insert(options.compilerFlags.begin(), command.flags.begin(),
                               command.flags.end());
  return {std::move(path), std::move(options)};
}

} // namespace

std::variant<std::vector<Source>, Message> findSources(const std::vector<std::string>& files,
                                                       const SourceOptions& options) {
  const frontend::Options common = frontendOptions(options);
  const std::string& database = options.compilationDatabase;
  std::vector<Source> sources;
  std::map<std::string, frontend::CompileCommand> commands;
  if (!database.empty()) {
    const auto listed = frontend::readCompilationDatabase(database);
    if (const auto* error = std::get_if<frontend::Diagnostic>(&listed))
      return messageOf(*error);
    for (const auto& command : std::get<std::vector<frontend::CompileCommand>>(listed)) {
      commands[canonical(command.file)] = command;
      if (files.empty())
        sources.push_back(sourceOf(shortened(command.file), command, common));
    }
  }
  std::set<std::string> seen;
  for (const std::string& file : files) {
    const std::string key = canonical(file);
    if (!seen.insert(key).second)
      continue;
    if (const auto command = commands.find(key); command != commands.end())
      sources.push_back(sourceOf(file, command->second, common));
    else
      sources.push_back(
          {file, common, database.empty() ? "" : "not in the compilation database " + database});
  }
  if (sources.empty())
    return Message{Message::Severity::Error, "no C file to check", {database}};
  return sources;
}

frontend::Unit load(const Source& source, FileReport& report) {
  frontend::Unit unit;
  if (source.problem.empty())
    unit = frontend::loadFile(source.path, source.options);
  else
    unit.diagnostics.push_back(
        {frontend::Diagnostic::Severity::Error, source.problem, {source.path}});
  std::ranges::transform(unit.headers, std::back_inserter(report.headers), shortened);
  // Most files of a project lack the one function that was asked for.
  if (!unit.lacksFunction || unit.hasErrors())
    std::ranges::transform(unit.diagnostics, std::back_inserter(report.messages), messageOf);
  return unit;
}

Message messageOf(const frontend::Diagnostic& diagnostic) {
  using Severity = frontend::Diagnostic::Severity;
  Message message{Message::Severity::Error, diagnostic.message, locationOf(diagnostic.place)};
  if (diagnostic.severity == Severity::Note)
    message.severity = Message::Severity::Note;
  if (diagnostic.severity == Severity::Warning)
    message.severity = Message::Severity::Warning;
  return message;
}

void requireProperty(Report& report, const std::string& function) {
  const auto isEmpty = [](const FileReport& file) { return file.properties.empty(); };
  if (report.outcome() != Outcome::Proved || !std::ranges::all_of(report.files, isEmpty))
    return;
  const std::string text =
      function.empty()
          ? "no property to check: add an assert, an 'ensures' or a 'Post:', or use --infer"
          : "no property to check: no function '" + function + "' is defined that leads to one";
  if (report.files.size() == 1)
    report.files[0].messages.push_back({Message::Severity::Error, text, {report.files[0].path}});
  else
    report.messages.push_back({Message::Severity::Error, text});
}

} // namespace invgen::driver
