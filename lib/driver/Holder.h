#pragma once

#include "driver/Batch.h"
#include "support/Workers.h"

/// The process that holds the trees of a batch, and what it tells its parent.
namespace invgen::driver {

struct FileEvent {
  enum class Kind : char {
    ParsingBegins,
    ParsingEnds,
    WorkBegins,
    LogLine,
    /// `text` is a serialised FileReport.
    Report,
    /// `text` is the reason of a crash.
    WorkEnds,
  };
  Kind kind = Kind::Report;
  /// Into the batch's sources.
  std::size_t source = 0;
  std::string_view text;
  WorkerEnd::Kind end = WorkerEnd::Kind::Finished;

  [[nodiscard]] std::string pack() const;
  static FileEvent unpack(std::string_view message);
};

/// Parses the sources but those left out, and does the batch's work. If only one file is checked,
/// it does that itself, sends no WorkEnds, and leaves the timeout to its parent.
void holdProject(const Batch& batch, const std::set<std::size_t>& leftOut, const Channel& channel);

} // namespace invgen::driver
