#pragma once

#include "logic/Formula.h"

namespace invgen::engines {

// Lemmas that others imply slow every later query. These find most of them, by intervals alone.

std::vector<Formula> notImpliedBy(std::vector<Formula> lemmas, const std::vector<Formula>& known);

/// Also drops those that simpler ones among the lemmas imply.
std::vector<Formula> withoutRedundant(std::vector<Formula> lemmas,
                                      const std::vector<Formula>& known);

} // namespace invgen::engines
