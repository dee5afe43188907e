#pragma once

#include "sos/Relaxation.h"

namespace invgen::sos {

/// A scale with few bits that roughly covers [low, high]. It is centred on zero unless the range
/// lies well to one side, so that symmetries and sparsity survive.
Scale scaleAround(const Rational& low, const Rational& high);

/// The set's box, narrowed to the ellipsoids and other sublevel sets among its constraints and
/// carried through its equations. It is numerical: good for scaling, and no bound to rely on.
Box estimateBox(const BasicSet& set);

/// Whether that box bounds all unknowns of the set, and some others.
bool isBounded(const BasicSet& set, const std::vector<Var>& others = {});

/// A scale for each unknown of the set: from its estimated range, or where that is unbounded or far
/// wider, from the hint.
Scaling chooseScaling(const BasicSet& set, const Scaling& hint = {});

/// Solves the equations that define an unknown, and scales the rest. `others` are unknowns that
/// matter although the set may not have them.
Coordinates chooseCoordinates(const BasicSet& set, const std::vector<Var>& others,
                              const Relaxation& relaxation);

} // namespace invgen::sos
