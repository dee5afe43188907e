#include "frontend/lower/Objects.h"

#include <utility>

namespace invgen::frontend {

namespace {

/// Larger regions are Arrays, however they are indexed.
constexpr std::uint64_t mostVariables = 1024;
/// Tells the key of an array from that of a variable.
constexpr std::uint64_t arrayKey = std::uint64_t{1} << 32U;

} // namespace

std::string Object::nameOf(const Part& part, std::uint64_t cell) const {
  const std::string name =
      declaration != nullptr && !declaration->name.empty() ? declaration->name : "tmp";
  const std::string path = part.region.pathOf(cell);
  if (!isPointee || part.region.dimensions[0].count > 1 || path.starts_with("[0]["))
    return name + path;
  return path == "[0]" ? "*" + name : name + "->" + path.substr(std::string("[0].").size());
}

CellName Object::cellName(const Part& part, std::uint64_t cell) const {
  return {declaration, part.region.pathOf(cell), part.region.type};
}

Expr narrowed(const CType& type, const Expr& value) {
  if (type.bitWidth == 0 || type.bitWidth >= type.scalar.bits)
    return value;
  const Rational modulus = Rational::powerOfTwo(type.bitWidth);
  const Rational bias = type.scalar.kind == Type::Kind::Signed ? modulus / 2 : 0;
  const Expr bits = convert(Type::unsignedInt(type.scalar.bits), value);
  const Expr kept = arithmetic(Op::Remainder, arithmetic(Op::Add, bits, bias), modulus);
  return arithmetic(Op::Subtract, convert(type.scalar, kept), bias);
}

Objects::Objects(Builder& builder, Facts& facts) : builder_(&builder), facts_(&facts) {
  create({.id = looseMemory, .isOpaque = true}, {});
}

Object& Objects::create(Object description, std::vector<Region> regions) {
  Object& object = storage_.emplace_back(std::move(description));
  objects_[object.id] = &object;
  const Facts::OfObject& facts = facts_->objects[object.id];
  const Declaration* declaration = object.declaration;
  const bool isNamed = declaration != nullptr && !declaration->name.empty();
  for (Region& region : regions) {
    const CType& type = *region.type;
    const bool isLarge =
        region.cellCount() > mostVariables || facts.large.contains(object.parts.size());
    Part& part = object.parts.emplace_back(Part{.region = std::move(region)});
    if (!type.isScalar())
      continue;
    if (isLarge) {
      const std::string name = (isNamed ? declaration->name : "tmp") + part.region.members[0];
      part.array = builder_->newArray({name, type.scalar, part.region.cellCount()});
      continue;
    }
    for (std::uint64_t cell = 0; cell < part.region.cellCount(); ++cell)
      part.variables.push_back(builder_->newVariable(object.nameOf(part, cell), type.scalar,
                                                     !isNamed || type.isPointer()));
  }
  if (facts.escapes && !object.isExternal)
    builder_->assign(*(object.escaped = builder_->newLatch()), truth(false));
  return object;
}

Object* Objects::findAny(ObjectId id) {
  const auto found = objects_.find(id);
  return found != objects_.end() ? found->second : nullptr;
}

Object* Objects::find(ObjectId id) {
  const auto found = objects_.find(id);
  return found != objects_.end() && found->second->isLive ? found->second : nullptr;
}

void Objects::beginLife(Object& object) {
  if (object.escaped && !object.isLive)
    builder_->assign(*object.escaped, truth(false));
  object.isLive = true;
  object.birth = ++clock_;
}

void Objects::endLife(Object& object) {
  object.isLive = false;
  if (object.parts.size() == 1 && object.parts[0].variables.size() == 1)
    builder_->forget(object.parts[0].variables[0]);
}

const Targets& Objects::contents(Object& object, std::size_t part) {
  object.parts[part].isRead = true;
  return facts_->objects[object.id].contents[part];
}

void Objects::addContents(Object& object, std::size_t part, const Targets& targets) {
  if (!builder_->reachable())
    return;
  Targets& contents = facts_->objects[object.id].contents[part];
  const Targets before = contents;
  contents.merge(targets);
  if (contents == before || !object.parts[part].isRead)
    return;
  facts_->isStale = true;
  // A pointer that walks along an array would otherwise take a pass for each step.
  for (const auto& [id, offsets] : before.objects)
    if (offsets && offsets->size() > 1 && contents.objects[id] != offsets)
      contents.objects[id].reset();
}

void Objects::note(Effect::Kind kind, std::uint64_t key) {
  if (builder_->reachable())
    effects.push_back({kind, key, effects.size()});
}

void Objects::noteArray(Effect::Kind kind, const Part& part) { note(kind, arrayKey | *part.array); }

void Objects::noteReads(const Object& object) {
  for (const Part& part : object.parts) {
    if (part.array)
      noteArray(Effect::Kind::Read, part);
    for (const VariableId variable : part.variables)
      note(Effect::Kind::Read, variable);
  }
}

void Objects::noteWrite(const Object& object, const Part& part, std::uint64_t cell) {
  note(Effect::Kind::Write, part.variables[cell]);
  for (Watch* watch : watches)
    if (object.birth <= watch->start && builder_->reachable())
      watch->written.try_emplace(part.variables[cell], Watch::Cell{&object, &part, cell});
}

void Objects::noteLooseWrite(const Object* object, const Expr& address, const Expr& size) {
  for (const Watch* watch : watches)
    if ((object == nullptr || object->birth <= watch->start) && builder_->reachable())
      watch->onLooseWrite(object, address, size);
}

Expr Objects::readCell(Part& part, std::uint64_t cell) {
  part.isRead = true;
  note(Effect::Kind::Read, part.variables[cell]);
  return builder_->read(part.variables[cell]);
}

void Objects::writeCell(Object& object, const Part& part, std::uint64_t cell, const Expr& value) {
  noteWrite(object, part, cell);
  builder_->assign(part.variables[cell], value);
}

void Objects::havocCell(Object& object, const Part& part, std::uint64_t cell, Input::Kind kind,
                        InputOrigin origin, const std::string& what) {
  const CType& type = *part.region.type;
  const VariableId variable = part.variables[cell];
  const bool isNamed = object.declaration != nullptr && !object.declaration->name.empty();
  const bool isWrite = origin.kind == InputOrigin::Kind::Write;
  const bool canBeSet = type.isNumber() && (isNamed || origin.kind == InputOrigin::Kind::Result) &&
                        !(isWrite && type.bitWidth > 0) && kind != Input::Kind::Approximation;
  origin.cell = object.cellName(part, cell);
  noteWrite(object, part, cell);
  if (!canBeSet)
    builder_->havoc(variable, Input::Kind::Approximation, what);
  else
    builder_->havoc(variable, kind, isNamed ? object.nameOf(part, cell) : what + origin.cell.path,
                    origin);
  if (type.bitWidth > 0)
    builder_->assign(variable, narrowed(type, builder_->read(variable)));
}

void Objects::havoc(Object& object, Input::Kind kind, const InputOrigin& origin,
                    const std::string& what, Bytes bytes) {
  for (std::size_t index = 0; index < object.parts.size(); ++index) {
    const Part& part = object.parts[index];
    const Region& region = part.region;
    if (region.offset >= bytes.end || region.offsetOf(region.cellCount() - 1) < bytes.begin)
      continue;
    if (region.type->isPointer() && kind != Input::Kind::Uninitialised)
      addContents(object, index, {.unknown = true});
    if (part.array) {
      noteArray(Effect::Kind::Write, part);
      builder_->emit(Fill{*part.array, nullptr});
    }
    for (std::uint64_t cell = 0; cell < part.variables.size(); ++cell)
      if (region.offsetOf(cell) >= bytes.begin && region.offsetOf(cell) < bytes.end)
        havocCell(object, part, cell, kind, origin, what);
  }
}

void Objects::zero(Object& object) {
  for (const Part& part : object.parts) {
    const Expr zero = constantExpr(part.region.type->scalar, 0);
    if (part.array) {
      noteArray(Effect::Kind::Write, part);
      builder_->emit(Fill{*part.array, zero});
    }
    for (std::uint64_t cell = 0; cell < part.variables.size(); ++cell)
      writeCell(object, part, cell, zero);
  }
}

void Objects::markEscaped(ObjectId id, const Expr& condition) {
  Object* object = find(id);
  const bool matters = object != nullptr
                           ? !object->isExternal && !object->isOpaque &&
                                 (!object->isReadOnly || holdsPointers(*object->declaration->type))
                           : facts_->functions.contains(id);
  if (!matters || !builder_->reachable())
    return;
  facts_->isStale |= !std::exchange(facts_->objects[id].escapes, true);
  if (object != nullptr && object->escaped && !isTrue(builder_->read(*object->escaped)))
    builder_->assign(*object->escaped, either(builder_->read(*object->escaped), condition));
}

void Objects::escape(const Value& value) {
  if (!value.targets.objects.empty())
    for (const auto& [id, offsets] : value.baseTargets().objects)
      markEscaped(id, isInZone(value.scalar, id));
  for (const Value& leaf : value.leaves)
    escape(leaf);
}

void Objects::escape(const Targets& targets) {
  for (const auto& [id, offsets] : targets.objects)
    markEscaped(id, truth(true));
}

void Objects::escapeContents(Object& object) {
  for (std::size_t index = 0; index < object.parts.size(); ++index) {
    Part& part = object.parts[index];
    if (!part.region.type->isPointer())
      continue;
    const Targets targets = contents(object, index);
    if (part.array)
      escape(targets);
    for (std::uint64_t cell = 0; cell < part.variables.size(); ++cell)
      escape(Value{readCell(part, cell), targets});
  }
}

Expr Objects::hasEscaped(const Object& object) const {
  return object.escaped ? builder_->read(*object.escaped) : truth(object.isExternal);
}

std::vector<Object*> Objects::reachable() {
  facts_->isStale |= !std::exchange(facts_->needsReach, true);
  std::vector<Object*> found;
  std::set<ObjectId> seen;
  for (std::size_t before = SIZE_MAX; before != found.size();) {
    before = found.size();
    for (const auto& [id, object] : objects_)
      if (object->isLive && (object->isOutside || !isFalse(hasEscaped(*object))) &&
          seen.insert(id).second) {
        found.push_back(object);
        escapeContents(*object);
      }
  }
  return found;
}

const Function* Objects::escapedFunction() const {
  for (const auto& [id, function] : facts_->functions)
    if (function->body != nullptr && facts_->objects[id].escapes)
      return function;
  return nullptr;
}

void Objects::smash(Object& object, const std::string& what) {
  if (object.isReadOnly || !builder_->reachable())
    return;
  escapeContents(object);
  std::vector<Watch*> paused = std::exchange(watches, {});
  havoc(object, Input::Kind::Approximation, {}, what, {});
  watches = std::move(paused);
}

void Objects::smashReachable(const std::string& what) {
  for (Object* object : reachable())
    smash(*object, what);
}

} // namespace invgen::frontend
