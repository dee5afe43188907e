#pragma once

#include "logic/Formula.h"

namespace invgen {

/// A change of unknowns that turns a truncated quotient into a small error. Where the atoms confine
/// r = a - d * q to a range shorter than d, the integer q becomes (a - r) / d, and the real unknown
/// r takes its number. Unknowns numbered below `first` stay. Nothing if there is no such quotient.
std::optional<Substitution> quotientByRemainder(const std::vector<Formula>& atoms,
                                                std::uint32_t first = 0);

} // namespace invgen
