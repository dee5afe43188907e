#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

// The properties that --check-overflow and --check-float add.

/// Of an operation on numbers, a conversion or a function of <math.h> that is about to be done.
void checkOperation(Context& context, const Node& site, const ExprNode& operation);
/// One on a type that is not modelled, such as `__int128`, may fail for all that we know.
void checkUnmodelledOperation(Context& context, const Node& site, Op op, const CType& type);

/// Whether -fwrapv gives a meaning to the overflow of an operation.
bool canWrap(Op op);

} // namespace invgen::frontend
