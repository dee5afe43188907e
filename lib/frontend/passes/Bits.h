#pragma once

#include "frontend/syntax/Addresses.h"

namespace invgen::frontend {

// What a scalar holds after its bytes were written as something else. Each gives null where that is
// not plain.

/// When all its bytes are `byte`.
Expr filledWith(Type type, const Access& access, const Expr& byte);

/// When it held `old`, and a write of `value` that starts `gap` bytes after it has some of its
/// bits. Only proofs can evaluate the result.
Expr overlaid(const Expr& old, const Access& access, const Expr& value, const Access& write,
              std::int64_t gap, bool isBigEndian);

} // namespace invgen::frontend
