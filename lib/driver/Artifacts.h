#pragma once

#include "driver/Source.h"
#include "driver/Task.h"

namespace invgen::driver {

/// Adds each artifact that the options ask for to the report, or a message that says why not.
void addArtifacts(FileReport& report, const Source& source, const Agenda& agenda,
                  const VerifyOptions& options);

} // namespace invgen::driver
