#pragma once

#include "frontend/build/Target.h"
#include "program/Program.h"

namespace invgen::frontend {

/// Makes a literal program allow all that the target may do to floating operations, so that no
/// later pass folds one to a value that the compiled program need not have. It may append
/// variables, and inputs that are Approximations, and it keeps the blocks.
void loosenFloats(Program& program, const Target& target);

/// After the passes, marks each operand of a sum that the target may leave unrounded.
void markFusedSums(Program& program, const Target& target);

} // namespace invgen::frontend
