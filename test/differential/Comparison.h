#pragma once

#include "Native.h"

namespace invgen::differential {

/// One program under test, and where its findings go.
struct Subject {
  const RandomProgram* program = nullptr;
  std::vector<NativeRun> runs;
  std::function<NativeRun(const std::vector<std::uint64_t>& inputs)> runNatively;
  /// Clang's UBSan sees every undefined operation. GCC's misses those that it folds away.
  bool sanitizerIsComplete = false;
  /// For each engine.
  double seconds = 0;
  /// A file that may be overwritten.
  std::filesystem::path scratch;

  /// Adds one to a statistic.
  std::function<void(const std::string& what)> count;
  std::function<void(const std::string& what, const std::string& source)> mismatch;
};

/// The interpreter must see the values that the compiled program saw, and end as it did.
void compareInterpreter(const Subject& subject);

/// Turns the probes into assertions at the very edge of the values seen. No engine may prove one
/// that a run fails, find a lemma that a run contradicts, or refute one on inputs that do not fail.
void compareVerdicts(const Subject& subject);

} // namespace invgen::differential
