#pragma once

#include "interpolation/Interpolant.h"
#include "smt/SmtLib.h"

namespace invgen::interpolation {

/// An SVG of both sides and their interpolant, over the named unknowns or else the first two shared
/// ones. Nothing if a name is not declared.
std::optional<std::string> drawProblem(const smt::InterpolationProblem& problem, const Sides& sides,
                                       const std::optional<Formula>& interpolant,
                                       const std::vector<std::string>& axisNames);

} // namespace invgen::interpolation
