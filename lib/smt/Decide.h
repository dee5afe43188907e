#pragma once

#include "smt/Solver.h"

#include <z3++.h>

namespace invgen::smt {

/// One check within a budget. Watching the deadline costs a thread, so only a query for which Z3
/// may not count its work is `watched`.
Answer decide(z3::solver& solver, const z3::expr_vector& assumptions, const Budget& budget,
              bool watched);

} // namespace invgen::smt
