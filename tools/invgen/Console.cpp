#include "Console.h"

#include "support/Escape.h"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <utility>

namespace invgen::cli {
namespace {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool isTerminal(int descriptor) {
  return ::isatty(descriptor) != 0 && environment("TERM") != "dumb";
}

} // namespace

report::Colour colourFor(int descriptor, const std::string& choice) {
  const bool byDefault = isTerminal(descriptor) && environment("NO_COLOR").empty();
  return choice == "always" || (choice == "auto" && byDefault) ? report::Colour::On
                                                               : report::Colour::Off;
}

Console::Console(const std::string& colourChoice)
    : colour_(colourFor(STDERR_FILENO, colourChoice)) {}

void Console::print(const std::string& text) {
  clearProgress();
  std::fputs(text.c_str(), stderr);
}

void Console::print(const Message& message) { print(report::toText(message, colour_)); }

void Console::log(const std::string& line) { print(escapeUnprintable(line) + "\n"); }

void Console::showProgress(std::size_t finished, std::size_t total, const std::string& file) {
  if (!isTerminal(STDERR_FILENO))
    return;
  // With wrapping off, a long name cannot spill onto a second line that would then stay behind.
  std::fprintf(stderr, "\r\x1b[K\x1b[?7l[%zu/%zu] %s\x1b[?7h", finished, total,
               escapeUnprintable(file).c_str());
  showsProgress_ = true;
}

void Console::clearProgress() {
  if (std::exchange(showsProgress_, false))
    std::fputs("\r\x1b[K", stderr);
}

} // namespace invgen::cli
