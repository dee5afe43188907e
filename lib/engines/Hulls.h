#pragma once

#include "engines/Search.h"

namespace invgen::engines {

/// Some of the states at a cut point, and points that stand for them.
struct Region {
  Formula formula;
  std::vector<Point> points;
};
/// For each cut point.
using Regions = std::vector<std::vector<Region>>;

/// The simulated states of a cut point.
std::vector<Point> samplePoints(Search& search, CutId cut);

/// For each region, the linear equations and congruences that its points satisfy.
Invariant sampledHulls(Search& search, Regions regions);

/// For each region, the linear equations and congruences that hold within it: Karr's analysis,
/// with Z3 as its transformer. While some step leads out of the hull of a region's points, the
/// state that it leads to joins them, so it sees phases that lie too deep for simulation.
Invariant inductiveHulls(Search& search, Regions regions);

} // namespace invgen::engines
