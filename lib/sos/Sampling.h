#pragma once

#include "check/Emptiness.h"

namespace invgen::sos {

/// Points that lie in a set up to rounding, spread over its inside and its boundary. They are found
/// by Gauss-Newton descent from `attempts` seeded random starts, in and around the region that the
/// scaling describes; so a thin or remote set may yield none. Each has the unknowns of the set's
/// polynomials and box, and treats integers as reals. The search ends with the `wanted`th point.
std::vector<Point> samplePoints(const BasicSet& set, const Scaling& scaling, std::size_t attempts,
                                std::size_t wanted);

/// The least box around some points, as scales.
Scaling scalingOf(const std::vector<Point>& points);

} // namespace invgen::sos
