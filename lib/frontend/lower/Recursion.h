#pragma once

#include "frontend/lower/Calls.h"

namespace invgen::frontend {

/// Of a call that the current activation makes.
FrameId frameOf(Context& context, const Node& site, const Function& callee);
/// For Activation::recursionLimit of such a frame.
unsigned recursionLimit(const Context& context, FrameId frame);

/// False for a recursive call that is too deep, or that has a contract to stand in for it.
/// Throws InputError past the limit on nested calls.
bool mayInline(Context& context, const Invocation& invocation);
/// Approximates such a call by all that the text of its callee leads to.
Expr summariseRecursion(Context& context, const Invocation& invocation);
/// The part of that which concerns memory.
void forgetFootprint(Context& context, const Invocation& invocation, const std::string& what);
/// Outside code learns every address that a function could give away.
void exposeFootprint(Context& context, const Function& callee);
/// The variables that a function names and may change become arbitrary.
void forgetStatics(Context& context, const Function& callee, const std::string& what);

} // namespace invgen::frontend
