#pragma once

#include "driver/Attempt.h"

namespace invgen::driver {

/// Runs the plan's attempts on all tasks in workers, and records what they find in the agenda,
/// until nothing is left to try or the deadline passes. A later call goes on from there.
void runSchedule(Agenda& agenda, const Plan& plan, const Deadline& deadline);

} // namespace invgen::driver
