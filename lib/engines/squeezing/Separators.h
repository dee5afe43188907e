#pragma once

#include "engines/Search.h"
#include "engines/squeezing/Dynamics.h"

namespace invgen::engines {

/// Some state is on both sides.
struct Meeting {};
/// The sides may be disjoint, but no interpolant was found.
struct NoSeparator {};
/// One formula a cut point.
using Separators = std::vector<Formula>;

/// Interpolants that hold on `reached` and fail on `doomed`, at every loop head.
std::variant<Separators, Meeting, NoSeparator> separate(const States& reached, const States& doomed,
                                                        const Search& search);

/// The same at one loop head, with consecution inside the semidefinite program:
/// h(next(x, u)) - rate * h(x) is nonnegative on the guard of each iteration.
std::optional<Formula> separateInductively(const States& reached, const States& doomed, CutId cut,
                                           const std::vector<Dynamics::Iteration>& iterations,
                                           const Rational& rate, const Search& search);

} // namespace invgen::engines
