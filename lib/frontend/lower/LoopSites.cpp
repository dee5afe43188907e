#include "frontend/lower/LoopSites.h"

#include "frontend/lower/Variables.h"

namespace invgen::frontend {

namespace {

/// The named variables in a scope that no other hides, innermost first.
std::vector<const Declaration*> variablesInScope(const Declaration* scope,
                                                 const std::vector<const Declaration*>& statics,
                                                 const Extent& place) {
  std::vector<const Declaration*> found;
  std::set<std::string_view> names{""};
  for (; scope != nullptr; scope = scope->previous)
    if (names.insert(scope->name).second)
      found.push_back(scope);
  for (const Declaration* global : statics) {
    const bool comesLater = global->extent.file == place.file && global->extent.begin > place.begin;
    if (global->storage == Declaration::Storage::Global && !comesLater &&
        names.insert(global->name).second)
      found.push_back(global);
  }
  return found;
}

/// How the source spells the variables at one site.
class Naming {
public:
  Naming(Context& context, const PendingSite& site) {
    for (const Declaration* variable :
         variablesInScope(site.node->scope, context.facts.statics, site.node->extent))
      if (const Object* object = context.objects.findAny(idOf(context, *variable, site.frame)))
        addObject(*object);
    for (const auto& [pointer, targets] : site.pointers) {
      const auto& [id, offsets] = *targets.objects.begin();
      if (const Object* object = context.objects.findAny(id); object != nullptr && offsets)
        addPointee(*pointer, *object, *offsets->begin());
    }
    visible.insert(site.oldNames.begin(), site.oldNames.end());
  }

  /// The numbers that an invariant may speak of.
  std::map<VariableId, std::string> visible;
  /// Those, and all others.
  std::map<VariableId, std::string> names;
  std::map<const Object*, std::string> wholes;

private:
  void add(const Part& part, std::uint64_t cell, const std::string& name) {
    names.try_emplace(part.variables[cell], name);
    if (part.region.type->isNumber() && !part.region.type->isVolatile &&
        (part.isRead || part.region.dimensions.empty()))
      visible.try_emplace(part.variables[cell], name);
  }

  void addObject(const Object& object) {
    std::string whole = object.declaration->name;
    for (const CType* type = object.declaration->type; type->isArray(); type = type->element)
      whole += type->count > 0 ? "[0 .. " + std::to_string(type->count - 1) + "]" : "[..]";
    wholes[&object] = whole;
    for (const Part& part : object.parts)
      for (std::uint64_t cell = 0; cell < part.variables.size(); ++cell)
        add(part, cell, object.nameOf(part, cell));
  }

  /// `p->x`, or `p[2]` as far as the object goes on.
  void addPointee(const Declaration& pointer, const Object& object, std::int64_t offset) {
    constexpr std::int64_t mostElements = 64;
    const CType& element = *pointer.type->element;
    const auto leaves = element.size > 0 ? leavesOf(regionsOf(element)) : std::nullopt;
    const auto size = static_cast<std::int64_t>(element.size);
    for (std::int64_t index = 0; leaves && index < mostElements; ++index) {
      bool exists = false;
      for (const Leaf& leaf : *leaves)
        for (const Part& part : object.parts) {
          const auto cell = part.region.cellAt(offset + index * size + leaf.offset);
          if (!cell || part.variables.empty() || !compatible(*part.region.type, *leaf.type) ||
              part.region.type->scalar != leaf.type->scalar ||
              (index > 0 && part.region.cellCount() == 1))
            continue;
          exists = true;
          add(part, *cell, spelling(pointer.name, index, leaf.path, part.region.cellCount() > 1));
        }
      if (!exists)
        return;
    }
  }

  static std::string spelling(const std::string& pointer, std::int64_t index,
                              const std::string& path, bool isArray) {
    if (index == 0 && path.starts_with('.'))
      return pointer + "->" + path.substr(1);
    if (index == 0 && path.empty() && !isArray)
      return "*" + pointer;
    return pointer + "[" + std::to_string(index) + "]" + path;
  }
};

void recordWrites(const PendingSite& site, const Naming& naming, LoopWrites& writes) {
  for (const VariableId variable : site.written)
    if (const auto name = naming.names.find(variable); name != naming.names.end())
      writes.locations.insert(name->second);
    else
      writes.isComplete = false;
  for (const Object* object : site.writtenLoosely)
    if (const auto name = naming.wholes.find(object); name != naming.wholes.end())
      writes.locations.insert(name->second);
    else
      writes.isComplete = false;
  // Also what only code that cannot run assigns: another prover may not see that it cannot.
  const std::set<const Declaration*> assigned = assignedIn(*site.node);
  for (const Declaration* variable : variablesInScope(site.node->scope, {}, {}))
    if (assigned.contains(variable) && variable->type->isScalar())
      writes.locations.insert(variable->name);
}

} // namespace

PendingSite& addSite(Context& context, BlockId block, const Node& node) {
  const Activation& activation = *context.activation;
  PendingSite& site =
      context.sites.emplace_back(PendingSite{block, &node, activation.frame, activation.oldNames});
  for (const Declaration* variable : variablesInScope(node.scope, {}, {})) {
    Object* object = context.objects.find(idOf(context, *variable, activation.frame));
    if (!variable->type->isPointer() || object == nullptr || variable->isStatic())
      continue;
    const Value pointer{context.builder.read(object->parts[0].variables[0]),
                        context.facts.objects[object->id].contents[0]};
    const Targets targets = pointer.baseTargets();
    // A parameter that is never assigned may be null, but has no second target.
    const bool isFixed = isConstant(pointer.scalar) ||
                         (variable->storage == Declaration::Storage::Parameter &&
                          !variable->isModified && !variable->isAddressTaken && !targets.unknown);
    if (isFixed && targets.objects.size() == 1 &&
        targets.objects.begin()->second.value_or(std::set<std::int64_t>{}).size() == 1)
      site.pointers.emplace_back(variable, targets);
  }
  return site;
}

void completeSites(Context& context) {
  for (const PendingSite& site : context.sites) {
    Naming naming(context, site);
    if (context.writes == Writes::Record && site.node->isLoop())
      recordWrites(site, naming, context.result.loopWrites[site.node]);
    context.result.program.blocks[site.block].loop = {site.node->extent.place(),
                                                      std::move(naming.visible)};
  }
}

WriteRecorder::WriteRecorder(Context& context, PendingSite& site)
    : context_(&context), site_(&site), watch_{.start = context.objects.clock()} {
  watch_.onLooseWrite = [&site](const Object* object, const Expr&, const Expr&) {
    site.writtenLoosely.insert(object);
  };
  if (context.writes == Writes::Record)
    context.objects.watches.push_back(&watch_);
}

WriteRecorder::~WriteRecorder() {
  std::erase(context_->objects.watches, &watch_);
  for (const auto& [variable, cell] : watch_.written)
    if (cell.object->declaration != nullptr)
      site_->written.insert(variable);
}

} // namespace invgen::frontend
