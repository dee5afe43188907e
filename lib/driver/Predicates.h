#pragma once

#include "program/Program.h"

namespace invgen::driver {

/// What lemmas say of the variables and buffers that are in scope at a loop, in ACSL. Any other
/// variable is replaced by what an equation gives it, or else left out with what is said of it.
std::vector<std::string> predicatesInScope(const Program& program, const LoopSite& loop,
                                           std::vector<Formula> lemmas);

} // namespace invgen::driver
