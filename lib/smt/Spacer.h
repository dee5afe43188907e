#pragma once

#include "smt/Solver.h"

namespace invgen::smt {

/// The unknowns that stand for the arguments of each predicate, by its name.
using Signatures = std::map<std::string, std::vector<Var>>;

/// Has Spacer solve an SMT-LIB script of Horn clauses, and returns each predicate's conjuncts as
/// far as they are polynomial. Spacer has returned wrong solutions: they are candidates.
std::map<std::string, std::vector<Formula>>
solveHornClauses(const std::string& script, const Signatures& signatures, const Deadline& deadline);

} // namespace invgen::smt
