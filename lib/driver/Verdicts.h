#pragma once

#include "driver/Task.h"
#include "invgen/Report.h"

namespace invgen::driver {

/// Says why an occurrence has neither a proof nor a counterexample.
using Excuse = std::function<Unknown(const Occurrence&)>;

/// Adds an error for each contradictory precondition. One that there was no time to look at keeps
/// the run from passing.
void addPreconditionMessages(FileReport& report, const Agenda& agenda);

/// Adds a verdict for each property of the source to the report, and warns if no run reaches it.
void addVerdicts(FileReport& report, const Agenda& agenda, const Excuse& excuse);

std::string unreachableWarning(const std::string& kind);

/// The excuse after a search: the code that is not modelled or only approximated, or else that the
/// search ended as `ending` says, such as `within 60 s`.
Unknown diagnose(const Occurrence& occurrence, const std::string& ending);

} // namespace invgen::driver
