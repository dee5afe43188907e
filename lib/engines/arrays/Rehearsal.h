#pragma once

#include "engines/arrays/Sketch.h"
#include "engines/arrays/World.h"
#include "support/Deadline.h"

namespace invgen::engines::arrays {

/// For each cut point, states that short random runs of a sketch come to.
std::vector<std::vector<World>> rehearse(const Sketch& sketch, unsigned effort,
                                         const Deadline& deadline);

} // namespace invgen::engines::arrays
