#pragma once

#include "logic/Bounds.h"
#include "logic/Printing.h"

namespace invgen::terms {

/// ACSL for a lemma, with `\forall` for its free bound variables. `name` gives an array a text with
/// `{}` for the index. Bound variables get names that no other text has in it. The text
/// is right where `known` holds.
std::string toAcsl(const Formula& lemma, const Naming& name, const Bounds& known = {});

} // namespace invgen::terms
