#include "frontend/CompilationDatabase.h"

#include "frontend/syntax/Conventions.h"
#include "frontend/syntax/Source.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <filesystem>
#include <utility>

namespace invgen::frontend {

namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

constexpr std::size_t databaseBytes = 512U << 20U;
constexpr std::size_t responseFileBytes = 8U << 20U;

/// Splits a command as a POSIX shell would, without expanding anything.
Words splitCommand(std::string_view command) {
  Words words;
  bool inWord = false;
  char quote = 0;
  for (std::size_t i = 0; i < command.size(); ++i) {
    const char c = command[i];
    if (quote == 0 && std::string_view(" \t\r\n").find(c) != std::string_view::npos) {
      inWord = false;
      continue;
    }
    if (!std::exchange(inWord, true))
      words.emplace_back();
    const bool escapes =
        c == '\\' && i + 1 < command.size() &&
        (quote == 0 || (quote == '"' &&
                        std::string_view("\"\\$`").find(command[i + 1]) != std::string_view::npos));
    if (escapes)
      words.back() += command[++i];
    else if (c == quote || (quote == 0 && (c == '"' || c == '\'')))
      quote = quote == 0 ? c : '\0';
    else
      words.back() += c;
  }
  return words;
}

/// What the name of a cross compiler, such as `arm-none-eabi-gcc-12`, implies.
Words impliedFlags(const fs::path& compiler) {
  const std::string name = compiler.filename().string();
  std::size_t end = std::string::npos;
  for (const char* tool : {"-gcc", "-clang", "-cc"})
    end = std::min(end, name.rfind(tool));
  const std::string target = name.substr(0, end);
  if (end == std::string::npos || isOneOf(target, "llvm musl afl clang"))
    return {};
  Words flags{"--target=" + target};
  // GCC's bare-metal ARM ABI gives an enum the smallest type that holds it.
  if (target.starts_with("arm") && target.ends_with("-eabi") &&
      name.substr(end).starts_with("-gcc"))
    flags.emplace_back("-fshort-enums");
  const fs::path prefix = compiler.is_absolute() ? compiler.parent_path().parent_path() : "/usr";
  for (const fs::path& headers : {prefix / target / "include", prefix / "lib" / target / "include"})
    if (std::error_code error; fs::is_directory(headers, error))
      flags.insert(flags.end(), {"-idirafter", headers.string()});
  return flags;
}

CompileCommand commandOf(const nlohmann::json& entry, const fs::path& home) {
  const fs::path directory = (home / entry.value("directory", ".")).lexically_normal();
  const fs::path file = (directory / entry.at("file").get<std::string>()).lexically_normal();
  const Words words = entry.contains("arguments")
                          ? entry.at("arguments").get<Words>()
                          : splitCommand(entry.at("command").get<std::string>());
  CompileCommand command{file.string(), directory.string()};
  auto word = std::ranges::find_if(words, [](const std::string& first) {
    return !isOneOf(fs::path(first).filename().string(), "ccache sccache distcc icecc");
  });
  if (word == words.end() || file.extension() != ".c")
    return command;
  command.flags = impliedFlags(*word);
  for (++word; word != words.end(); ++word) {
    if (*word == "-o" && word + 1 != words.end())
      ++word;
    else if (word->starts_with('@'))
      std::ranges::move(splitCommand(readFile(directory / word->substr(1), responseFileBytes)),
                        std::back_inserter(command.flags));
    else if (*word != "-c" && (directory / *word).lexically_normal() != file)
      command.flags.push_back(*word);
  }
  return command;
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
    std::set<std::string> seen;
    for (const nlohmann::json& entry : entries)
      if (CompileCommand command = commandOf(entry, home);
          command.file.ends_with(".c") && seen.insert(command.file).second)
        commands.push_back(std::move(command));
    return commands;
  } catch (const InputError& error) {
    return error.diagnostic();
  } catch (const nlohmann::json::exception& error) {
    const std::string_view text = error.what();
    return malformed(std::string(text.substr(text.find("] ") + 2)));
  }
}

} // namespace invgen::frontend
