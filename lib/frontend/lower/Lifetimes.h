#pragma once

#include "frontend/lower/Context.h"

// A local dies wherever control leaves its block.

namespace invgen::frontend {

/// Ends the lives of the locals that a block declares.
void leaveBlock(Context& context, const Node& block);
/// Ends those of the compound literals in a statement, outside the statements nested in it.
void endLiterals(Context& context, const Node& statement);
/// After a statement that a Break or a Continue may have cut short.
void endLivesAfter(Context& context, const Node& statement, Node::Kind jump);
/// Before a Goto.
void endLivesLeftBy(Context& context, const Node& jump);

} // namespace invgen::frontend
