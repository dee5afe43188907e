#pragma once

#include "frontend/lower/Calls.h"

// The C library, and the compiler's built-in functions.

namespace invgen::frontend {

/// A function with the role Math. It has no side effect.
Value callMath(Context& context, const Invocation& invocation);
/// What is not modelled exactly is approximated: it writes only through its arguments.
Value callLibrary(Context& context, const Invocation& invocation);

/// Whether a node calls malloc, calloc or alloca.
bool isAllocation(const Node& node);
/// Such a call, whose result is cast to a pointer to `element`.
Value allocate(Context& context, const Node& call, const CType& element);

} // namespace invgen::frontend
