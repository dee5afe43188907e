#pragma once

#include "frontend/lower/Calls.h"

// The C library, and the compiler's built-in functions. Where these give null for a function that
// has a result, that is not modelled.

namespace invgen::frontend {

/// The conversions of a literal format without their `%`, such as `08lx`.
std::optional<std::vector<std::string>> conversionsOf(const Node& format);
/// Whether the arguments are pointers and integers as the letters say.
bool takes(const Invocation& invocation, std::string_view letters);

/// What the function `name` gives when it allocates so many bytes, which must not change.
Expr allocate(Context& context, const Invocation& invocation, std::string_view name,
              const Expr& size);

/// A function with the role Math. It has no side effect.
Expr callMath(Context& context, const Invocation& invocation);
/// One that is not known keeps the pointers that it is given, and writes through all that it has.
Expr callLibrary(Context& context, const Invocation& invocation);

} // namespace invgen::frontend
