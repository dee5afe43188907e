#pragma once

#include "driver/Batch.h"
#include "driver/Task.h"

namespace invgen::driver {

/// Adds each artifact that the options ask for to the report, or a message that says why not.
void addArtifacts(FileReport& report, const FileContext& file, const Agenda& agenda,
                  const VerifyOptions& options);

} // namespace invgen::driver
