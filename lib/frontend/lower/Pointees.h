#pragma once

#include "frontend/lower/Context.h"

// What the pointer parameters of an entry point lead to.
//
// Such a pointer is any address at all, so that is what a proof takes it for. A run needs a valid
// one, and so chooses among an object of its own, null, a device, and places in other objects.

namespace invgen::frontend {

/// How many elements a run has to either side of where a parameter points.
constexpr std::int64_t pointeeMargin = 128;

/// How many elements a run has in all. Where memory is checked, a `\valid` must find room in them.
std::int64_t pointeeLength(const Options& options, const CType& element);

bool hasPointee(const Declaration& parameter);
/// Those of a function that have one, in the order in which they are placed.
std::vector<const Declaration*> pointersInOrder(const Function& entry);
/// Gives its address.
Expr newPointee(Context& context, const Declaration& parameter);
/// Chooses where each lies, and gives it arbitrary contents.
void placePointees(Context& context);

} // namespace invgen::frontend
