#include "frontend/build/CompilationDatabase.h"

#include "frontend/build/Steps.h"
#include "frontend/syntax/Source.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <filesystem>
#include <utility>

namespace invgen::frontend {

namespace {

namespace fs = std::filesystem;

constexpr std::size_t databaseBytes = 512U << 20U;

CompileCommand commandOf(const nlohmann::json& entry, const fs::path& home) {
  const fs::path directory = (home / entry.value("directory", ".")).lexically_normal();
  const fs::path file = (directory / entry.at("file").get<std::string>()).lexically_normal();
  CompileCommand command{file.string(), directory.string()};
  const Words words = withoutLaunchers(entry.contains("arguments")
                                           ? entry.at("arguments").get<Words>()
                                           : splitCommand(entry.at("command").get<std::string>()),
                                       command.directory);
  if (words.empty() || words[0].empty())
    throw InputError("the compilation database has no compiler for this file", Place{.file = file});
  command.compiler = words[0];
  bool isAfterFile = false;
  for (auto word = words.begin() + 1; word != words.end(); ++word) {
    const bool isValue = isOneOf(word[-1], "-X* -include -imacros -MT -MQ");
    // `-x` names the language of the files that follow it.
    const bool takesNext = *word == "-o" || (isAfterFile && isOneOf(*word, "-x --language"));
    if (!isValue && takesNext && word + 1 != words.end())
      ++word;
    else if (!isValue && (directory / *word).lexically_normal() == file)
      isAfterFile = true;
    else if (isValue || (*word != "-c" && !(isAfterFile && isOneOf(*word, "-x* --language=*"))))
      command.flags.push_back(*word);
  }
  return command;
}

/// Nothing if a response file cannot be read, which is reported when the file is checked.
std::optional<Build> buildOf(const CompileCommand& command) {
  try {
    return readBuild(command.file, {.compiler = command.compiler,
                                    .compilerFlags = command.flags,
                                    .directory = command.directory});
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// Assembly, resources and precompiled headers are not.
bool isSource(const CompileCommand& command) {
  const bool namesLanguage = hasOneOf(command.flags, "-x* --language*");
  if (const std::optional<Build> build = namesLanguage ? buildOf(command) : std::nullopt)
    return build->language != Language::Other;
  return command.file.ends_with(".c") || command.file.ends_with(".i") || isCxxName(command.file);
}

bool isSameBuild(const CompileCommand& a, const CompileCommand& b) {
  const std::optional<Build> build = buildOf(a);
  return build && build == buildOf(b);
}

} // namespace

std::variant<std::vector<CompileCommand>, Diagnostic>
readCompilationDatabase(const std::string& path) {
  std::error_code ignored;
  const fs::path file =
      fs::is_directory(path, ignored) ? fs::path(path) / "compile_commands.json" : fs::path(path);
  const auto malformed = [&](const std::string& reason) {
    return Diagnostic{.message = "this is no compilation database: " + reason,
                      .place = {.file = file.string()}};
  };
  try {
    const nlohmann::json entries = nlohmann::json::parse(readFile(file, databaseBytes));
    if (!entries.is_array())
      return malformed("it must be a JSON array");
    const fs::path home = fs::absolute(file, ignored).parent_path();
    std::vector<CompileCommand> commands;
    std::map<std::string, std::vector<std::size_t>> ways;
    for (const nlohmann::json& entry : entries) {
      CompileCommand command = commandOf(entry, home);
      std::vector<std::size_t>& earlier = ways[command.file];
      const auto isSame = [&](std::size_t way) { return isSameBuild(commands[way], command); };
      if (!isSource(command) || std::ranges::any_of(earlier, isSame))
        continue;
      earlier.push_back(commands.size());
      commands.push_back(std::move(command));
    }
    return commands;
  } catch (const InputError& error) {
    return error.diagnostic();
  } catch (const nlohmann::json::exception& error) {
    const std::string_view text = error.what();
    return malformed(std::string(text.substr(text.find("] ") + 2)));
  }
}

} // namespace invgen::frontend
