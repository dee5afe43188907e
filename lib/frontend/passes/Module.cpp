#include "frontend/passes/Editing.h"
#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {
namespace {

/// For each block, whether a path leads from it to `goal`.
std::vector<bool> leadsTo(const Program& program, BlockId goal) {
  const std::vector<std::vector<BlockId>> predecessors = predecessorsOf(program);
  std::vector<bool> leads(program.blocks.size());
  for (std::vector pending{goal}; !pending.empty();) {
    const BlockId id = pending.back();
    pending.pop_back();
    for (const BlockId before : predecessors[id])
      if (!leads[before]) {
        leads[before] = true;
        pending.push_back(before);
      }
  }
  return leads;
}

/// A function with an endless loop is a task. Other calls come in the middle of it, if at all.
bool confirmReturns(const Lowered& lowered, Guidance& guidance) {
  const std::vector<bool> returns = leadsTo(lowered.program, lowered.history.first);
  bool isConfirmed = true;
  for (const auto& [function, blocks] : lowered.earlierCalls) {
    const auto isEndless = [&, &own = blocks](BlockId id) {
      return own.contains(id) && lowered.program.blocks[id].loop && !returns[id];
    };
    if (function == lowered.entry && !returns[blocks.first])
      isConfirmed &= std::exchange(guidance.isEndless, true);
    if (function != lowered.entry &&
        std::ranges::any_of(reversePostorder(lowered.program), isEndless))
      isConfirmed &= std::exchange(guidance.skipsHistory, true);
  }
  return isConfirmed;
}

} // namespace

bool confirmModule(const Lowered& lowered, const PointsTo& pointsTo, Guidance& guidance) {
  bool isConfirmed = confirmReturns(lowered, guidance);
  for (ObjectId id = 0; id < lowered.objects.size(); ++id)
    if (const Declaration* variable = lowered.objects[id].declaration;
        lowered.module.variables.contains(variable) && pointsTo.exposed().contains(id))
      isConfirmed &= !guidance.exposed.insert(variable).second;
  // It would keep every property of the entry point from a proof.
  for (BlockId id = lowered.history.first; id < lowered.history.end; ++id)
    if (std::holds_alternative<Unmodelled>(lowered.program.blocks[id].terminator))
      isConfirmed &= std::exchange(guidance.skipsHistory, true);
  return isConfirmed;
}

} // namespace invgen::frontend
