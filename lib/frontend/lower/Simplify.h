#pragma once

#include "frontend/lower/Lowered.h"

namespace invgen::frontend {

/// Replaces the variables that only ever hold one constant, drops what cannot run or is never
/// read, merges blocks, and renumbers what remains. It keeps every run, with its overflows.
void simplify(Lowered& lowered);

/// Calls `change` on each expression that a block evaluates.
void forEachExpression(Block& block, const std::function<void(Expr&)>& change);
/// The variable that a statement writes, or null.
VariableId* targetOf(Statement& statement);

/// Drops the blocks that no path reaches, and merges those that always follow one another.
void tidyBlocks(Program& program);
/// Drops the writes that nothing reads, if they hide no overflow. Tells whether there were any.
bool removeDeadWrites(Program& program);

} // namespace invgen::frontend
