#pragma once

#include "driver/Task.h"
#include "invgen/Report.h"

namespace invgen::driver {

/// Says why an occurrence has neither a proof nor a counterexample.
using Excuse = std::function<Unknown(const Occurrence&)>;

/// Adds a verdict for each property of the source, and what vacuity was found, to the report.
void addVerdicts(FileReport& report, const Agenda& agenda, const Excuse& excuse);

/// The excuse after a search: the code that is not modelled or only approximated, or else that the
/// search ended as `ending` says, such as `within 60 s`.
Unknown diagnose(const Occurrence& occurrence, const std::string& ending);

} // namespace invgen::driver
