#pragma once

#include "interpolation/Separation.h"

#include <variant>

namespace invgen::interpolation {

/// The formulas have a common solution, and so no interpolant.
struct Compatible {};

struct Undecided {
  std::string cause;
};

using Result = std::variant<Interpolant, Compatible, Undecided>;

/// Looks for one polynomial inequality, and failing that for a Boolean combination. An interpolant
/// that it returns has passed `findFlaw`.
Result interpolate(const Sides& sides, const Settings& settings);

/// Only the search: each part of the result has been confirmed as it was found.
std::optional<Interpolant> findCombination(const Sides& sides, const Settings& settings);

} // namespace invgen::interpolation
