#include "frontend/passes/Names.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

constexpr std::size_t mostListedLeaves = 64;

std::string wholeOf(const Declaration& variable) {
  std::string whole = variable.name;
  for (const CType* type = variable.type; type->isArray(); type = type->element)
    whole += type->count > 0 ? "[0 .. " + std::to_string(type->count - 1) + "]" : "[..]";
  return whole;
}

/// The `assigns` of the function around a loop, if its locations mean the same at the loop.
const AssignsClause* frameAround(const LoopOrigin& loop, const Scope& scope) {
  const std::set<const Declaration*> assigned = assignedIn(*loop.function->body);
  const auto differs = [&](const Node& node) {
    const auto isIt = [&](const auto& entry) { return entry.second == node.declaration; };
    if (node.kind == Node::Kind::Read)
      return node.child(0).kind != Node::Kind::Variable || node.child(0).declaration->isStatic();
    if (node.kind != Node::Kind::Variable)
      return node.kind == Node::Kind::Result;
    return node.declaration->isStatic()
               ? std::ranges::none_of(scope.objects, isIt)
               : std::ranges::none_of(scope.variables, isIt) || assigned.contains(node.declaration);
  };
  const auto moves = [&](const AssignsClause::Range& range) {
    return contains(*range.first, differs) || contains(*range.last, differs);
  };
  if (loop.function->contract)
    for (const AssignsClause& clause : loop.function->contract->assigns)
      if (clause.guard == nullptr && !clause.ranges.empty() &&
          std::ranges::none_of(clause.ranges, moves))
        return &clause;
  return nullptr;
}

/// For a write behind a pointer whose index has no small bound.
void addRange(const Lowered& lowered, const LoopOrigin& loop, const Scope& scope, ObjectId object,
              LoopWrites& writes) {
  const bool isOlder = lowered.program.objects[object].kind == Object::Kind::Pointee;
  const auto pointer = scope.pointers.find(object);
  if (const AssignsClause* frame = isOlder ? frameAround(loop, scope) : nullptr)
    writes.locations.insert(frame->locations.begin(), frame->locations.end());
  else if (pointer != scope.pointers.end() && pointer->second.first->type->element->size > 0)
    writes.locations.insert(pointer->second.first->name + "[..]");
  else
    writes.isComplete = false;
}

void addWrite(const Lowered& lowered, const LoopOrigin& loop, const Scope& scope, ObjectId object,
              const Span& span, LoopWrites& writes) {
  const auto named = scope.objects.find(object);
  const auto leaves = leavesIn(lowered, object, span, mostListedLeaves);
  if (named != scope.objects.end() && !(leaves && span.starts.isExact())) {
    writes.locations.insert(wholeOf(*named->second));
    return;
  }
  if (!leaves)
    addRange(lowered, loop, scope, object, writes);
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
            addWrite(lowered, loop, scope, object, {offsets, bytes}, writes);
      });
  }
}

} // namespace invgen::frontend
