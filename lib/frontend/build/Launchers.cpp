#include "frontend/build/Steps.h"

#include <filesystem>

namespace invgen::frontend {

namespace {

constexpr std::string_view launchers =
    "env ccache sccache buildcache distcc icecc icerun gomacc time nice ionice nohup stdbuf exec "
    "command xcrun wine wine64 sh bash dash libtool cmake";
/// They change what some compiler does, and are left to be named as flags that are not understood.
constexpr std::string_view doubtedVariables =
    "CCC_OVERRIDE_OPTIONS GCC_EXEC_PREFIX COMPILER_PATH SDKROOT CL _CL_ INCLUDE QCC* ARMCC* "
    "ARMCOMPILER* TI_* C_OPTION C_DIR MSP430_* CCACHE_COMPILER CCACHE_CC CCACHE_PREFIX compiler";

void addVariable(Words& flags, const std::string& assignment) {
  const std::string name = assignment.substr(0, assignment.find('='));
  if (isOneOf(name, "CPATH C_INCLUDE_PATH"))
    for (const std::string& folder : splitAt(assignment.substr(name.size() + 1), ":"))
      append(flags, {name == "CPATH" ? "-I" : "-isystem", folder});
  if (isOneOf(name, doubtedVariables))
    flags.push_back(assignment);
}

} // namespace

Words withoutLaunchers(const Words& command, std::string& directory) {
  std::deque<std::string> words(command.begin(), command.end());
  const auto pop = [&] {
    std::string word = words.empty() ? "" : words.front();
    words.erase(words.begin(), words.begin() + (words.empty() ? 0 : 1));
    return word;
  };
  Words environment;
  std::string launcher;
  while (!words.empty()) {
    const std::string word = pop();
    const std::string name = std::filesystem::path(word).stem();
    const std::string option = launcher + ":" + word;
    if (isOneOf(option, "sh:-c bash:-c dash:-c env:-S env:--split-string")) {
      const Words inner = splitCommand(pop());
      words.insert(words.begin(), inner.begin(), inner.end());
    } else if (isOneOf(option, "env:-C env:--chdir env:--chdir=*")) {
      const std::size_t sign = word.find('=');
      directory = std::filesystem::path(directory) /
                  (sign == std::string::npos ? pop() : word.substr(sign + 1));
    } else if (isOneOf(option, "env:-u env:--unset nice:-n ionice:-n ionice:-c xcrun:--sdk")) {
      pop();
    } else if (!word.starts_with('-') && word.find('=') < word.find('/')) {
      addVariable(environment, word);
    } else if (isOneOf(name, launchers) && !word.starts_with('-')) {
      launcher = name;
    } else if (launcher.empty() || !word.starts_with('-')) {
      Words result{word};
      result.insert(result.end(), words.begin(), words.end());
      append(result, environment);
      return result;
    }
  }
  return command;
}

} // namespace invgen::frontend
