#pragma once

#include "engines/inductive/Frame.h"

namespace invgen::engines {

/// Simulates a system from the corners of its entries, with the inputs that drive it furthest out.
/// Ordinary samples miss the states that only resonance reaches, and those decide the size of an
/// invariant. Seeded, and a few milliseconds long.
Cloud excite(const System& system, const Box& extent);

} // namespace invgen::engines
