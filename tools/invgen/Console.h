#pragma once

#include "report/Formats.h"

namespace invgen::cli {

/// `choice` is the value of `--color`.
report::Colour colourFor(int descriptor, const std::string& choice);

/// Standard error: messages, the log, and on a terminal a line of progress.
class Console {
public:
  explicit Console(const std::string& colourChoice = "auto");

  [[nodiscard]] report::Colour colour() const { return colour_; }
  void print(const std::string& text);
  void print(const Message& message);
  void log(const std::string& line);
  void showProgress(std::size_t finished, std::size_t total, const std::string& file);
  void clearProgress();

private:
  report::Colour colour_;
  bool showsProgress_ = false;
};

} // namespace invgen::cli
