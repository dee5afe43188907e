#pragma once

#include "invgen/Report.h"

namespace invgen::cli {

enum class Command : std::uint8_t { Verify, Interpolate, Check };

struct Arguments {
  Command command = Command::Verify;
  std::vector<std::string> files;
  /// The one that `check` reads.
  std::string certificate;
  /// The other commands use a part of these.
  VerifyOptions options;
  std::string format = "text";
  std::string colour = "auto";
  /// Standard output, if empty.
  std::string output;
  std::map<Artifact, std::string> artifactFiles;
  /// What goes to the output in place of the report.
  std::optional<Artifact> emitted;
  bool verbose = false;
};

/// The whole answer to `--help` and its like.
struct Information {
  std::string text;
};

std::variant<Arguments, Information, Message> parseArguments(std::vector<std::string> words);

} // namespace invgen::cli
