#pragma once

#include "frontend/passes/ConstantFlow.h"

#include <deque>

namespace invgen::frontend {

/// A cycle that is entered only at its head.
struct Loop {
  BlockId head = 0;
  std::set<BlockId> body;
  /// The blocks outside it that lead to its head.
  std::vector<BlockId> entrances;
  /// Those directly inside it.
  std::vector<const Loop*> children;
  /// It, and all that are inside it.
  std::size_t loops = 1;
  /// Its statements.
  std::size_t size = 0;
};

/// The statements of a block, but for the checks of memory, which unrolling mostly folds away.
std::size_t sizeOf(const Program& program, const Block& block);

/// Inner ones first.
std::deque<Loop> findLoops(const Program& program, const ConstantFlow& flow);

/// Those with which runs come to a loop from outside, if any do.
std::optional<Constants> constantsEntering(const Program& program, const ConstantFlow& flow,
                                           const Loop& loop, const ConstantFlow::Solution& around);

/// Whether a loop has a branch like `if (!ready) { ...; ready = 1; }`, which goes one way the first
/// time and then always the other. `loops` are all of the program.
bool setsItselfUp(const Program& program, const ConstantFlow& flow, const std::deque<Loop>& loops,
                  const Loop& loop);

/// With the condition of its branch as one more.
std::vector<Statement> statementsOf(const Block& block);

/// Visits the address of each access, also of one that has become a choice among cells, and whether
/// that writes.
void forEachAddress(const Statement& statement,
                    const std::function<void(const Expr&, bool)>& visit);

} // namespace invgen::frontend
