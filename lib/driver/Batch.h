#pragma once

#include "driver/Parsed.h"
#include "support/Deadline.h"

namespace invgen::driver {

/// Past the timeout, for a file's process to stop its own workers and report.
constexpr double secondsToReport = 0.6;

/// What the work on one file has, inside the process made for it.
struct FileContext {
  const ParsedProgram& program;
  /// Into the files of `program`.
  std::size_t index = 0;
  /// The process is killed shortly after this.
  Deadline deadline = Deadline::never();
  /// The last report published is the result, however the process ends.
  std::function<void(const FileReport&)> publish;
  /// Null when nobody listens.
  std::function<void(const std::string&)> log;

  [[nodiscard]] const Source& source() const { return *program.files[index].source; }
};

struct Batch {
  ProgramSources sources;
  Limits limits;
  /// Runs for each file that is checked.
  std::function<void(const FileContext&)> work;
  std::size_t filesAtATime = 1;
  decltype(SearchOptions::log) log;
  decltype(VerifyOptions::progress) progress;
};

/// Has one process parse all files, and work on each in a fork of itself. So the timeout is hard,
/// and a file that hangs or crashes the parser costs only its own result: the process starts again
/// without it. The reports are in the order of the sources.
Report runBatch(const Batch& batch);

} // namespace invgen::driver
