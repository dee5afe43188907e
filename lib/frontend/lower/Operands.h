#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// The values of the children of a node, which C may evaluate in any order. Where the order
/// matters, an Approximation chooses it: proofs cover every order, and no counterexample has one
/// that a compiler might not take. Elsewhere the operands are recorded as Unsequenced, for
/// `confirmOrder` to confirm that it does not.
std::vector<Expr> evaluateOperands(Context& context, const Node& node);

} // namespace invgen::frontend
