#pragma once

#include "engines/Search.h"

namespace invgen::engines {

// The engines themselves. Each source file begins by saying how its engine works.

void askSpacer(Search& search);
void boundFilters(Search& search);
void explore(Search& search);
void falsify(Search& search);
void findArrayInvariants(Search& search);
void findEquations(Search& search);
void findInductiveInterpolants(Search& search);
void findIntervals(Search& search);
void findIntervalsByCases(Search& search);
void findObstacles(Search& search);
void fitTemplates(Search& search);
void proveByKInduction(Search& search);
void squeezeBackward(Search& search);
void squeezeForward(Search& search);
void unroll(Search& search);

/// Unrolling to a given depth, for an engine that knows how deep a failure lies.
void unrollTo(Search& search, unsigned lastStep);

} // namespace invgen::engines
