#pragma once

#include "logic/BasicSet.h"
#include "smt/Solver.h"

namespace invgen::interpolation {

/// Without the box, which in a disjunctive normal form only repeats what the constraints imply.
Formula formulaOf(const BasicSet& set);
Formula formulaOf(const std::vector<BasicSet>& cases);

/// Whether a numerical descent comes upon a rational solution, which is far quicker than Z3.
bool hasEvidentPoint(const Formula& formula, const Deadline& deadline);

/// Asks Z3. Its nonlinear solver can overrun any budget, so that runs in a process of its own: a
/// query that is stuck costs only its own time, and the next semidefinite program need not wait.
smt::Answer decide(const Formula& formula, const smt::Budget& budget);

/// Whether Z3 finds that no point of the case satisfies the formula.
bool excludes(const BasicSet& set, const Formula& formula, const smt::Budget& budget);

/// The case with its box narrowed by a conjunction of bounds, if Z3 confirms that each follows from
/// one constraint alone.
std::optional<BasicSet> confine(BasicSet set, const Formula& bounds, const smt::Budget& budget);

} // namespace invgen::interpolation
