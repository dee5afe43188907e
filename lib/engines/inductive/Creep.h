#pragma once

#include "engines/inductive/Cycle.h"

namespace invgen::engines {

/// Proposes bounds that grow with a loop's counter, such as |x| <= 20 + 1e-5 * i. A signal that
/// nothing damps has no fixed bound, since its rounding errors may add up, but in a loop of known
/// length they add up to little.
void boundCreep(Search& search, const Cycle& cycle);

} // namespace invgen::engines
