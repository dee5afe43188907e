#pragma once

#include "logic/Formula.h"

namespace invgen::check {

/// Consequences of a conjunction of atoms that tell linear reasoning about its products: squares
/// and products of nonnegative sums are nonnegative, and multiples of equations vanish.
Formula productLemmas(const std::vector<Formula>& atoms);

} // namespace invgen::check
