#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {

bool confirmCallees(const Lowered& lowered, const PointsTo& pointsTo, Guidance& guidance) {
  bool isComplete = true;
  for (const IndirectCall& call : lowered.indirectCalls) {
    std::vector<const Function*>& listed = guidance.callees[call.site];
    const Targets targets = pointsTo.of(call.pointer);
    std::vector<const Function*> callees;
    // Code in any other object, or at a fixed address, is no function of the program.
    for (const auto& [object, offsets] : targets.objects) {
      callees.push_back(lowered.objects[object].function);
      if (offsets != Offsets())
        callees.push_back(nullptr);
    }
    if (targets.isOutside || targets.isDevice)
      callees.push_back(nullptr);
    for (const Function* callee : callees)
      if (std::ranges::count(listed, callee) == 0) {
        listed.push_back(callee);
        isComplete = false;
      }
  }
  return isComplete;
}

} // namespace invgen::frontend
