#include "frontend/passes/Passes.h"

namespace invgen::frontend {

bool confirmModule(const Lowered& lowered, const PointsTo& pointsTo, Guidance& guidance) {
  bool isConfirmed = true;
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
