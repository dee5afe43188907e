#pragma once

#include "sos/Relaxation.h"
#include "support/Deadline.h"

namespace invgen::sos {

/// Looks for a certificate that a set has no real point, and returns only one that `provesEmpty`
/// accepts. The set must stay empty if its constraints are loosened a little, strict ones included.
///
/// It gives up at once if a numerical descent finds a point. Otherwise it starts at the least
/// degree that fits the constraints, and goes on to products of constraints and higher degrees
/// while the programs stay small: a few tens of milliseconds at effort 0, and about ten times more
/// with each level. The first attempt may be larger. Call it in a worker process.
std::optional<EmptinessCertificate> certifyEmpty(const BasicSet& set, unsigned effort,
                                                 const Deadline& deadline);

/// One attempt, with the given relaxation.
std::optional<EmptinessCertificate> certifyEmptyBy(const Relaxation& relaxation,
                                                   const BasicSet& set, const Deadline& deadline);

} // namespace invgen::sos
