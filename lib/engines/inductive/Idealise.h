#pragma once

#include "program/Program.h"

namespace invgen::engines {

/// The program as its designer thinks of it: floating types are real, and no cast to a signed
/// integer wraps. Blocks and variables keep their numbers. Its steps are plain polynomials with no
/// need for bounds, which suits a search; what that finds is then checked on the true program.
Program idealise(Program program);

} // namespace invgen::engines
