#pragma once

#include "frontend/lower/Calls.h"

namespace invgen::frontend {

// The compiler's built-in functions. Each gives nothing if the name, without `__builtin_`, is not
// of its kind or the arguments do not fit it, and null for a call with no result.

/// Those on numbers, and those that stand for inline assembly.
std::optional<Expr> callIntrinsic(Context& context, const Invocation& invocation,
                                  std::string_view name);

/// Comes before an atomic access, which is where a thread may see what another has written.
void synchronise(Context& context);

/// Atomic operations, as one thread sees them.
std::optional<Expr> callAtomic(Context& context, const Invocation& invocation,
                               std::string_view name);

} // namespace invgen::frontend
