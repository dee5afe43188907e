#pragma once

#include "driver/Batch.h"

namespace invgen::driver {

/// All the work on one file, in that file's process: translates it, searches with `workers` workers
/// at a time, and publishes the report.
void verifyFile(const VerifyOptions& options, unsigned workers, const FileContext& context);

} // namespace invgen::driver
