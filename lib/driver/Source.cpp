#include "driver/Source.h"

#include "driver/Describe.h"
#include "frontend/build/CompilationDatabase.h"

#include <algorithm>
#include <filesystem>

namespace invgen::driver {
namespace {

namespace fs = std::filesystem;

frontend::Options frontendOptions(const SourceOptions& options) {
  frontend::Options result{.realFloats = options.floats == FloatModel::Real,
                           .checkOverflow = options.checkOverflow,
                           .checkFloat = options.checkFloat,
                           .checkMemory = options.checkMemory,
                           .function = options.function,
                           .compilerFlags = options.compilerFlags,
                           .assertions = options.assertions};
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

using Commands = std::vector<frontend::CompileCommand>;

/// Names a build by the words of its command that some other build of the file lacks.
std::string buildNote(const Commands& ways, std::size_t way) {
  const frontend::CompileCommand& command = ways[way];
  std::string note = "build " + std::to_string(way + 1) + " of " + std::to_string(ways.size()) +
                     " of this file: " + command.compiler;
  for (const std::string& flag : command.flags)
    if (std::ranges::any_of(ways, [&](const frontend::CompileCommand& other) {
          return std::ranges::count(other.flags, flag) == 0;
        }))
      note += " " + flag;
  return note;
}

/// One for each way in which the file is built.
void addSources(std::vector<Source>& sources, const std::string& path, const Commands& ways,
                const frontend::Options& common) {
  for (std::size_t way = 0; way < ways.size(); ++way) {
    frontend::Options options = common;
    options.directory = ways[way].directory;
    options.compiler = ways[way].compiler;
    options.compilerFlags.insert(options.compilerFlags.begin(), ways[way].flags.begin(),
                                 ways[way].flags.end());
    if (ways.size() > 1)
      options.buildNote = buildNote(ways, way);
    sources.push_back({path, std::move(options)});
  }
}

} // namespace

std::variant<ProgramSources, Message> findProgram(const std::vector<std::string>& files,
                                                  const SourceOptions& options) {
  const std::string& database = options.compilationDatabase;
  std::vector<std::string> listed;
  std::map<std::string, Commands> commands;
  if (!database.empty()) {
    const auto entries = frontend::readCompilationDatabase(database);
    if (const auto* error = std::get_if<frontend::Diagnostic>(&entries))
      return messageOf(*error);
    for (const frontend::CompileCommand& command : std::get<Commands>(entries)) {
      commands[canonical(command.file)].push_back(command);
      listed.push_back(shortened(command.file));
    }
  }
  ProgramSources program;
  frontend::Options common = frontendOptions(options);
  std::set<std::string> seen;
  const auto add = [&](const std::string& file) {
    const std::string key = canonical(file);
    if (!seen.insert(key).second)
      return;
    if (const auto ways = commands.find(key); ways != commands.end())
      addSources(program.all, file, ways->second, common);
    else
      program.all.push_back(
          {file, common, database.empty() ? "" : "not in the compilation database " + database});
  };
  std::ranges::for_each(files, add);
  const std::size_t named = program.all.size();
  common.skipsCxx = true;
  std::ranges::for_each(listed, add);
  program.checked = files.empty() ? program.all.size() : named;
  if (program.checked == 0)
    return Message{Message::Severity::Error, "no C file to check", {database}};
  return program;
}

std::string canonicalPath(const std::string& path) { return canonical(path); }

std::string shortPath(const std::string& path) { return shortened(path); }

Message messageOf(const frontend::Diagnostic& diagnostic) {
  using Severity = frontend::Diagnostic::Severity;
  Message message{Message::Severity::Error, diagnostic.message, locationOf(diagnostic.place),
                  diagnostic.doubtsBuild, diagnostic.saysNotChecked};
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
