#pragma once

#include "check/Prover.h"

namespace invgen::check {

/// Decides by interval branch and bound whether a set of few unknowns has a real point. It ignores
/// the constraints on unknowns that the box does not bound. A set that is empty only just, with no
/// margin, stays undecided.
///
/// `work` counts arithmetic operations, about a million to the millisecond. The steps taken do not
/// depend on it, so what is proved with some work is proved again with more.
Finding refuteBySubdivision(const BasicSet& set, std::uint64_t work);

} // namespace invgen::check
