#pragma once

#include "frontend/syntax/Tree.h"

// What the value of a term of an annotation depends on: bound Integers, and moments of the run.

namespace invgen::frontend {

/// The arguments of a Recursion start at this child.
constexpr std::size_t firstArgument = 2;

/// Whether a node has a Bound or a Recur that nothing in it binds.
bool isOpen(const Node& node);
/// Whether an Old can be read at its moment and kept. Otherwise its place is known only later, as
/// that of `\old(a[k])` is for a bound `k`, and memory must be kept.
bool hasFixedPlace(const Node& old);

} // namespace invgen::frontend
