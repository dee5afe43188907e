#include "frontend/passes/Names.h"

namespace invgen::frontend {

namespace {

constexpr std::size_t mostListedLeaves = 64;

std::string wholeOf(const Declaration& variable) {
  std::string whole = variable.name;
  for (const CType* type = variable.type; type->isArray(); type = type->element)
    whole += type->count > 0 ? "[0 .. " + std::to_string(type->count - 1) + "]" : "[..]";
  return whole;
}

void addWrite(const Lowered& lowered, const Scope& scope, ObjectId object, const Span& span,
              LoopWrites& writes) {
  const auto named = scope.objects.find(object);
  const auto leaves = leavesIn(lowered, object, span, mostListedLeaves);
  if (named != scope.objects.end() && !(leaves && span.starts.isExact())) {
    writes.locations.insert(wholeOf(*named->second));
    return;
  }
  writes.isComplete &= leaves.has_value();
  for (const Leaf& leaf : leaves.value_or(std::vector<Leaf>()))
    if (const std::optional<std::string> name = scope.spell(object, leaf))
      writes.locations.insert(*name);
    else
      writes.isComplete = false;
}

} // namespace

void addLoopWrites(const Lowered& lowered, std::map<const Node*, LoopWrites>& all) {
  const PointsTo pointsTo(lowered);
  for (const LoopOrigin& loop : lowered.loops) {
    if (!loop.node->isLoop())
      continue;
    LoopWrites& writes = all[loop.node];
    const Scope scope(lowered, pointsTo, loop);
    const std::set<const Declaration*> assigned = assignedIn(*loop.node);
    for (const auto& [id, variable] : scope.variables)
      if (assigned.contains(variable))
        writes.locations.insert(variable->name);
    const Objects younger = createdIn(lowered.program, loop.blocks);
    for (BlockId id = loop.blocks.first; id < loop.blocks.end; ++id)
      forEachEffect(lowered.program.blocks[id], [&](const Effect& effect) {
        writes.isComplete &= !changesUnseen(effect);
        if (!writesBytes(effect))
          return;
        const auto [places, bytes] = pointsTo.writtenBy(effect);
        writes.isComplete &= !places.isOutside && !places.isDevice;
        for (const auto& [object, offsets] : places.objects)
          if (!younger.contains(object))
            addWrite(lowered, scope, object, {offsets, bytes}, writes);
      });
  }
}

} // namespace invgen::frontend
