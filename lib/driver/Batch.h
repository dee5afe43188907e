#pragma once

#include "invgen/Report.h"
#include "support/Deadline.h"

namespace invgen::driver {

/// Past the timeout, for a file's process to stop its own workers and report.
constexpr double secondsToReport = 0.6;

// The first byte of a message from a file's process.
constexpr char logTag = 'L';
constexpr char reportTag = 'R';

/// What the work on one file has, inside the process made for it.
struct FileContext {
  std::size_t index = 0;
  /// The process is killed shortly after this.
  Deadline deadline = Deadline::never();
  /// The last report published is the result, however the process ends.
  std::function<void(const FileReport&)> publish;
  /// Null when nobody listens.
  std::function<void(const std::string&)> log;
};

struct Batch {
  std::vector<std::string> paths;
  Limits limits;
  std::size_t filesAtATime = 1;
  decltype(SearchOptions::log) log;
  decltype(VerifyOptions::progress) progress;
};

/// Works on each file in a process of its own, so that the timeout is hard, and a file that hangs
/// or crashes the parser costs only its own result. The reports are in the order of the paths.
std::vector<FileReport> runBatch(const Batch& batch,
                                 const std::function<void(const FileContext&)>& work);

} // namespace invgen::driver
