#pragma once

#include "frontend/lower/Calls.h"

// Calls whose body is missing, or is not inlined.

namespace invgen::frontend {

/// Its result is arbitrary, and so is all that it can reach.
Expr callExternal(Context& context, const Invocation& invocation);
/// Checks the `requires`, changes what `assigns` lists, and assumes the `ensures`.
Expr callByContract(Context& context, const Invocation& invocation);
/// A call of which nothing is known, and through which no counterexample passes.
Expr approximateCall(Context& context, const Node& site, const std::vector<Expr>& arguments,
                     const std::string& what);
/// A call through a pointer to no function that the caller has listed. If `isOutside` is false,
/// the pointer has no valid target at all.
Expr callUnknownTarget(Context& context, const Node& site, const std::vector<Expr>& arguments,
                       bool isOutside);

/// Outside code learns the pointers in a value.
void giveAway(Context& context, const Expr& value, const CType& type);
/// An input of the call's own type.
Expr arbitraryResult(Context& context, const Invocation& invocation);
/// Gives inputs to the bytes behind a pointer.
void writeInputs(Context& context, const Invocation& invocation, const Expr& pointer,
                 const Expr& size);
/// Whether a function of the library jumps, runs code later or elsewhere, or changes arithmetic.
bool isUnmodelled(const Function& function);

} // namespace invgen::frontend
