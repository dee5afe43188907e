#pragma once

#include "Comparison.h"
#include "support/Workers.h"

namespace invgen::differential {

struct BatchSettings {
  /// Of each program.
  std::size_t runs = 24;
  Effort effort;
  /// Where the sources of a mismatch stay.
  std::filesystem::path directory;
};

/// Tests some programs, in processes that may crash. It sends `+ INDEX AMOUNT WHAT` to add to a
/// statistic of a program, and `! INDEX TEXT` for a mismatch.
void testBatch(const std::vector<RandomProgram>& programs, const Toolchain& toolchain,
               const BatchSettings& settings, const Channel& channel);

} // namespace invgen::differential
