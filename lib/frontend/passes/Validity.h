#pragma once

#include "frontend/passes/PointsTo.h"

// The passes for --check-memory. They change nothing in a program without it.

namespace invgen::frontend {

/// All lives of a local have one address, so a pointer from an earlier life would pass for valid.
/// Where one may be used, this makes each Valid on that local arbitrary. It needs a literal
/// program.
bool doubtReusedLocals(Lowered& lowered);
/// Says in arithmetic over addresses, sizes and lives when a Valid holds. Where that may not be
/// all, the Valid stays as another way to hold, which runs evaluate and proofs take as arbitrary.
bool resolveValidity(Lowered& lowered);

} // namespace invgen::frontend
