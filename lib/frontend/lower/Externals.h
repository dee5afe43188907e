#pragma once

#include "frontend/lower/Calls.h"

// Calls whose body is missing, or is not inlined.

namespace invgen::frontend {

/// Its result is arbitrary, and so is all that it can reach.
Value callExternal(Context& context, const Invocation& invocation);
/// Checks the `requires`, changes what `assigns` lists, and assumes the `ensures`.
Value callByContract(Context& context, const Invocation& invocation);
/// A recursive call that is too deep to inline.
Value summariseRecursion(Context& context, const Invocation& invocation);
/// A call of which nothing is known, and through which no counterexample passes.
Value approximateCall(Context& context, const std::vector<Value>& arguments, const CType& result,
                      const std::string& what);

/// An input of the call's own type.
Value arbitraryResult(Context& context, const Invocation& invocation);
/// Gives inputs to the bytes behind a pointer, or approximates them if the pointer is not constant.
void writeInputs(Context& context, const Invocation& invocation, const Value& pointer,
                 const Expr& size);
/// Ends the model if outside code could call a function of this file.
void refuseCallbacks(Context& context, const std::string& caller);

} // namespace invgen::frontend
