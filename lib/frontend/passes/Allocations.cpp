#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

bool isInCycle(const Program& program, BlockId block) {
  std::vector<bool> isSeen(program.blocks.size());
  for (std::vector<BlockId> pending = successors(program.blocks[block]); !pending.empty();) {
    const BlockId id = pending.back();
    pending.pop_back();
    if (!isSeen[id])
      std::ranges::copy(successors(program.blocks[id]), std::back_inserter(pending));
    isSeen[id] = true;
  }
  return isSeen[block];
}

} // namespace

bool pinAllocations(Lowered& lowered) {
  Program& program = lowered.program;
  std::map<ObjectId, std::vector<std::pair<BlockId, Expr>>> creations;
  for (BlockId id = 0; id < program.blocks.size(); ++id)
    forEachEffect(program.blocks[id], [&](const Effect& effect) {
      if (effect.kind == Effect::Kind::Create)
        creations[effect.object].emplace_back(id, effect.size);
    });
  bool hasPinned = false;
  for (const auto& [id, all] : creations) {
    Object& object = program.objects[id];
    const Declaration* variable = lowered.objects[id].declaration;
    const Expr& size = all.front().second;
    const bool hasOneSize =
        std::ranges::all_of(all, [&](const auto& one) { return isSame(one.second, size); });
    // A run only makes up the size of a Pointee, or of an array that another file defines.
    const bool isOwn = variable == nullptr || variable->storage == Declaration::Storage::Local;
    if (object.size == 0 && isOwn && hasOneSize && isConstant(size) && size->value > 0 &&
        size->value < farBytes)
      object.size = *size->value.toInt64();
    if (object.kind == Object::Kind::Allocations && all.size() == 1 &&
        !isInCycle(program, all.front().first)) {
      object.kind = Object::Kind::Allocation;
      hasPinned = true;
    }
  }
  if (hasPinned)
    rewrite(program, [&](const ExprNode& node, const std::vector<Expr>&) {
      const bool isPinned =
          node.op == Op::Newest && program.objects[node.id].kind == Object::Kind::Allocation;
      return isPinned ? addressOf(node.id) : nullptr;
    });
  return hasPinned;
}

} // namespace invgen::frontend
