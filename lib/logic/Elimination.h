#pragma once

#include "logic/Formula.h"

namespace invgen {

/// Solves each equation among the conjuncts that defines an unknown (v = p, with v not in p), and
/// substitutes the solution in the others. The result is satisfiable exactly if the input is.
/// An integer unknown is replaced only by a polynomial that takes integer values.
std::vector<Formula> eliminateDefinitions(std::vector<Formula> conjuncts);

/// The conjuncts that share unknowns with `seed`, directly or through other conjuncts.
std::vector<Formula> connectedTo(const Formula& seed, const std::vector<Formula>& conjuncts);

} // namespace invgen
