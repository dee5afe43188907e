#include "frontend/passes/Names.h"

#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// A union has a leaf for each member at one offset.
constexpr std::size_t mostLeavesAtOffset = 64;
/// A span of more counts as having no end.
constexpr std::int64_t mostListedOffsets = 64;

bool isPointee(const Lowered& lowered, ObjectId object) {
  return lowered.program.objects[object].kind == Object::Kind::Pointee;
}

std::string throughPointer(const std::string& pointer, const std::string& spelling, bool isArray) {
  if (spelling.starts_with("[0]."))
    return pointer + "->" + spelling.substr(std::string("[0].").size());
  return spelling == "[0]" && !isArray ? "*" + pointer : pointer + spelling;
}

void nameCells(Lowered& lowered, const Cells& cells, std::map<VariableId, Leaf>& leaves) {
  for (const auto& [place, cell] : cells) {
    const std::optional<Leaf> leaf =
        leafAt(lowered, cell.object, cell.offset, cell.type, cell.access);
    if (!leaf || !lowered.objects[cell.object].isNamed() || leaf->type->scalar != cell.type)
      continue;
    const bool isArray = cells.lower_bound({cell.object, -farBytes})->second.offset !=
                         std::prev(cells.upper_bound({cell.object, farBytes}))->second.offset;
    lowered.program.variables[cell.variable] = {
        nameOf(lowered, cell.object, *leaf, isArray), cell.type, cell.access.isPointer,
        lowered.objects[cell.object].declaration->isStatic()};
    if (!cell.access.isPointer)
      leaves[cell.variable] = *leaf;
  }
}

/// Allocated memory has the type of a pointer to it.
void nameAllocatedCells(Program& program, const Cells& cells, const Scope& scope, LoopSite& loop) {
  for (const auto& [place, cell] : cells) {
    if (program.objects[cell.object].kind != Object::Kind::Allocation || cell.access.isPointer)
      continue;
    for (auto [entry, end] = scope.pointers.equal_range(cell.object); entry != end; ++entry) {
      const auto& [pointer, base] = entry->second;
      const std::int64_t offset = cell.offset - base;
      const CType& element = *pointer->type->element;
      for (const Leaf& leaf :
           (element.size > 0 ? leavesAround(element, offset, offset + 1, mostLeavesAtOffset)
                             : std::nullopt)
               .value_or(std::vector<Leaf>()))
        if (leaf.offset == offset && leaf.type->scalar == cell.type && leaf.type->isNumber() &&
            areAlike(cell.type, accessTo(*leaf.type, ""), cell.type, cell.access)) {
          loop.visible[cell.variable] = throughPointer(pointer->name, leaf.spelling, true);
          program.variables[cell.variable] = {loop.visible[cell.variable], cell.type};
        }
    }
  }
}

/// For each variable that is set to a copy of one with a name, that name.
std::map<VariableId, std::string> copiedNames(const Program& program) {
  std::map<VariableId, std::string> names;
  for (const Block& block : program.blocks)
    for (const Statement& statement : block.statements)
      if (const auto* copy = std::get_if<Assign>(&statement);
          copy != nullptr && copy->value->op == Op::Variable &&
          !program.variables[copy->value->id].temporary)
        names[copy->target] = program.variables[copy->value->id].name;
  return names;
}

/// Whether a local is assigned in or after a loop, so that it may not lead to its one target yet.
bool isSetFrom(const LoopOrigin& loop, const Declaration& variable) {
  return variable.isModified && !variable.isStatic() &&
         contains(*loop.function->body, [&](const Node& node) {
           return node.isWrite() && node.child(0).kind == Node::Kind::Variable &&
                  node.child(0).declaration == &variable &&
                  node.extent.begin >= loop.node->extent.begin;
         });
}

} // namespace

std::optional<std::vector<Leaf>> leavesIn(const Lowered& lowered, ObjectId object, const Span& span,
                                          std::size_t limit) {
  const CType* type = lowered.objects[object].type;
  if (type == nullptr || type->size == 0 || span.starts.count() > static_cast<std::int64_t>(limit))
    return std::nullopt;
  std::vector<Leaf> all;
  for (std::int64_t i = 0; i < span.starts.count(); ++i) {
    const std::int64_t from = span.starts.low + (i * span.starts.stride);
    const auto some = isPointee(lowered, object)
                          ? leavesAround(*type, from, from + span.bytes, limit)
                          : leavesOf(*type, from, from + span.bytes, limit);
    if (!some || all.size() + some->size() > limit)
      return std::nullopt;
    all.insert(all.end(), some->begin(), some->end());
  }
  return all;
}

std::optional<Leaf> leafAt(const Lowered& lowered, ObjectId object, std::int64_t offset, Type type,
                           const Access& access) {
  for (const Leaf& leaf : leavesIn(lowered, object, {Offsets::just(offset), 1}, mostLeavesAtOffset)
                              .value_or(std::vector<Leaf>()))
    if (leaf.offset == offset && leaf.type->isScalar() &&
        areAlike(leaf.type->scalar, accessTo(*leaf.type, ""), type, access))
      return leaf;
  return std::nullopt;
}

Span firstElements(const Lowered& lowered, ObjectId object, const Span& span, std::int64_t count) {
  if (!isPointee(lowered, object) || span.starts.count() <= mostListedOffsets)
    return span;
  const std::optional<Offsets> forward = span.starts.within(0, farBytes);
  const std::int64_t first =
      forward ? forward->low : span.starts.high - ((count - 1) * span.starts.stride);
  return {*span.starts.within(first, first + ((count - 1) * span.starts.stride)), span.bytes};
}

std::string nameOf(const Lowered& lowered, ObjectId object, const Leaf& leaf, bool isArray) {
  const std::string& name = lowered.program.objects[object].name;
  return isPointee(lowered, object) ? throughPointer(name, leaf.spelling, isArray)
                                    : name + leaf.spelling;
}

Scope::Scope(const Lowered& lowered, const PointsTo& pointsTo, const LoopOrigin& loop)
    : lowered_(&lowered) {
  std::set<std::string_view> names{""};
  std::set<const Declaration*> staticLocals;
  for (const Declaration* local = loop.node->scope; local != nullptr; local = local->previous) {
    if (!names.insert(local->name).second)
      continue;
    if (local->isStatic())
      staticLocals.insert(local);
    else if (const auto home = loop.locals.find(local); home == loop.locals.end())
      continue;
    else if (home->second.variable)
      variables[*home->second.variable] = local;
    else
      objects[home->second.object] = local;
  }
  const Extent& place = loop.node->extent;
  for (const auto& [variable, object] : lowered.statics) {
    const bool isEarlier =
        variable->storage == Declaration::Storage::Global &&
        variable->symbol.unit == loop.function->symbol.unit &&
        (variable->extent.file != place.file || variable->extent.begin < place.begin);
    if (staticLocals.contains(variable) || (isEarlier && names.insert(variable->name).second))
      objects.try_emplace(object, variable);
  }
  const auto addPointer = [&](const Declaration* variable, const Targets& targets) {
    if (variable->type->isPointer() && targets.isExact() && !isSetFrom(loop, *variable))
      pointers.insert(
          {targets.objects.begin()->first, {variable, targets.objects.begin()->second.low}});
  };
  for (const auto& [id, variable] : variables)
    addPointer(variable, pointsTo.of(variableExpr(addressType(), id)));
  // A handle that `create(&handle)` has set is in memory.
  for (const auto& [object, variable] : objects)
    addPointer(variable, pointsTo.pointersAt({{{object, Offsets::just(0)}}},
                                             static_cast<std::int64_t>(variable->type->size)));
  for (ObjectId id = 0; id < lowered.objects.size() && loop.isInEntryPoint; ++id)
    for (const auto& [own, variable] : variables)
      if (isPointee(lowered, id) && lowered.objects[id].declaration == variable)
        parameters[id] = variable;
}

std::optional<std::string> Scope::pointerTo(ObjectId object, std::int64_t offset,
                                            const CType& element) const {
  const auto fits = [&](const Declaration& variable) {
    return variable.type->element != nullptr &&
           variable.type->element->spelling == element.spelling;
  };
  if (const auto named = objects.find(object); named != objects.end() && offset == 0 &&
                                               named->second->type->isArray() &&
                                               fits(*named->second))
    return "&" + named->second->name + "[0]";
  for (auto [entry, end] = pointers.equal_range(object); entry != end; ++entry)
    if (const auto& [pointer, base] = entry->second;
        base == offset && !pointer->isModified && !pointer->isAddressTaken && fits(*pointer))
      return pointer->name;
  if (const auto moved = parameters.find(object);
      moved != parameters.end() && offset == 0 && fits(*moved->second))
    return "\\at(" + moved->second->name + ", Pre)";
  return std::nullopt;
}

std::optional<std::string> Scope::spell(ObjectId object, const Leaf& leaf) const {
  if (const auto named = objects.find(object); named != objects.end())
    return named->second->name + leaf.spelling;
  const bool isArray = leaf.spelling.find('[') != std::string::npos &&
                       (!isPointee(*lowered_, object) || leaf.offset != 0);
  for (auto [entry, end] = pointers.equal_range(object); entry != end; ++entry) {
    const auto& [pointer, base] = entry->second;
    const std::int64_t offset = leaf.offset - base;
    const CType& element = *pointer->type->element;
    if (offset < 0 || (!isArray && offset >= static_cast<std::int64_t>(element.size)))
      continue;
    for (const Leaf& seen : leavesAround(element, offset, offset + 1, mostLeavesAtOffset)
                                .value_or(std::vector<Leaf>()))
      if (seen.offset == offset && seen.type->scalar == leaf.type->scalar &&
          compatible(*seen.type, *leaf.type))
        return throughPointer(pointer->name, seen.spelling, isArray);
  }
  return std::nullopt;
}

void nameVariables(Lowered& lowered, const Cells& cells, const PointsTo& pointsTo) {
  Program& program = lowered.program;
  std::map<VariableId, Leaf> leaves;
  nameCells(lowered, cells, leaves);
  const std::map<VariableId, std::string> copied = copiedNames(program);
  for (Block& block : program.blocks) {
    if (!block.loop)
      continue;
    const LoopOrigin& origin = lowered.loops[block.loop->origin];
    const Scope scope(lowered, pointsTo, origin);
    // The others still hold addresses.
    std::erase_if(block.loop->cursors,
                  [](const auto& entry) { return !entry.second.starts_with('('); });
    for (const auto& [id, variable] : scope.variables)
      if (variable->type->isNumber() && !variable->type->isVolatile)
        block.loop->visible[id] = variable->name;
    for (const auto& [place, cell] : cells)
      if (const auto leaf = leaves.find(cell.variable); leaf != leaves.end())
        if (std::optional<std::string> name = scope.spell(cell.object, leaf->second))
          block.loop->visible[cell.variable] = std::move(*name);
    nameAllocatedCells(program, cells, scope, *block.loop);
    for (const auto& [id, lvalue] : origin.olds)
      if (const auto name = copied.find(id); name != copied.end()) {
        program.variables[id] = {"\\at(" + name->second + ", Pre)", program.variables[id].type};
        // Through a pointer, the variable's own name may mean nothing in this function.
        const bool isOwn = rootOf(*lvalue) != nullptr || origin.isInEntryPoint;
        block.loop->visible[id] =
            "\\at(" + (isOwn ? name->second : lvalue->extent.text()) + ", Pre)";
      }
  }
}

} // namespace invgen::frontend
