#pragma once

#include "frontend/lower/Context.h"

// Where memory is checked, a local must die wherever control leaves its block. Elsewhere these do
// nothing, as an access to a dead local is taken not to happen.

namespace invgen::frontend {

/// Ends the lives of the locals and compound literals anywhere in a statement.
void endLivesIn(Context& context, const Node& statement);
/// The same for the blocks that a `goto` leaves.
void endLivesLeftBy(Context& context, const Node& jump);

} // namespace invgen::frontend
