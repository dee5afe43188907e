#pragma once

#include "invgen/Report.h"

/// From the reports of single files to that of the program.
namespace invgen::driver {

/// Leaves one verdict for a property that several files or builds lead to, as for one that several
/// entry points do: refuted if it is anywhere, and else proved if it is everywhere. What one file
/// leaves unchecked and another checks is checked. A warning in a shared header is given once.
void combineVerdicts(Report& report);

/// Fills Report::artifacts from those of the files.
void combineArtifacts(Report& report, const std::set<Artifact>& wanted);

} // namespace invgen::driver
