#pragma once

#include "logic/Formula.h"

namespace invgen::check {

/// The conjuncts that Z3's exact simplex can bear. It takes minutes, and counts no work, on a dense
/// system with the coefficients of doubles; so where there are many long real sums, they are left
/// out. That only adds solutions.
std::vector<Formula> sparsePart(std::vector<Formula> conjuncts);

} // namespace invgen::check
