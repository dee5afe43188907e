#pragma once

#include "frontend/syntax/Tree.h"

// What the comparisons in the body of a binder say of its Bounds.

namespace invgen::frontend::acsl {

/// An Integer at or beyond each value of the Bound `id` that makes a condition true, or null. It
/// has none of the Bounds from `id` on, which are those of the condition.
const Node* limitOf(TranslationUnit& unit, const Node& condition, std::uint64_t id, bool isUpper);

/// From the first comparison in a recursive definition whose sides each of the `calls` brings
/// closer, their distance, or else null. The parameters are the Bounds from `id` on.
const Node* measureOf(TranslationUnit& unit, const Node& body, std::uint64_t id,
                      const std::vector<const Node*>& calls);

} // namespace invgen::frontend::acsl
