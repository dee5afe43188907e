#pragma once

#include "frontend/lower/Calls.h"

namespace invgen::frontend {

/// Under --check-memory, makes it a property of a call of the C library that its pointers lead to
/// all that it accesses. Where that is not known, the property cannot be proved. It gives the
/// result of a function on strings that the check has all but executed, and has then done the rest.
std::optional<Expr> checkLibraryCall(Context& context, const Invocation& invocation,
                                     std::string_view name);

} // namespace invgen::frontend
