#pragma once

#include "check/Ranges.h"

namespace invgen::engines {

/// For each of the ranges, from the least to the greatest value that real runs gave its variable
/// there, if they gave it any. The runs are random ones, and the worst case of each that is linear.
std::vector<std::optional<Interval>> reachedRanges(const CutGraph& graph,
                                                   const std::vector<check::ProvedRange>& ranges,
                                                   const Deadline& deadline);

} // namespace invgen::engines
