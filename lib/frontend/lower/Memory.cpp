#include "frontend/lower/Memory.h"

#include <algorithm>
#include <ranges>

namespace invgen::frontend {

namespace {

using Miss = Access::Miss;

const std::string unknownPointer = "an access through a pointer whose target is not known";

std::string causeOf(const Access& access) {
  switch (access.miss) {
  case Miss::Invalid:
    return "an access out of bounds";
  case Miss::Opaque:
    return access.object->id == looseMemory ? "memory that a loop allocates, or at a fixed address"
                                            : "a union, or other memory that is not modelled";
  case Miss::Object:
    return "an access to an object through another type";
  default:
    return "an element far from where a parameter points";
  }
}

/// `otherwise` is not yet built if it has no scalar.
Value selected(const Expr& condition, Value then, const Value& otherwise) {
  if (!otherwise.scalar)
    return then;
  then.scalar = choose(condition, then.scalar, otherwise.scalar);
  then.targets.merge(otherwise.targets);
  return then;
}

/// Whether the address may change while the cells are written one after another.
bool dependsOnCells(const Value& pointer, const std::vector<Access>& accesses) {
  if (accesses.size() == 1 && accesses[0].cells.size() == 1 && isTrue(accesses[0].valid))
    return false;
  std::set<VariableId> inputs;
  bool depends = false;
  forEachNode(pointer.address(), [&](const ExprNode& node) {
    depends |= node.op == Op::Load;
    if (node.op == Op::Variable)
      inputs.insert(node.id);
  });
  for (const Access& access : accesses)
    for (const Part& part : access.object->parts)
      depends |=
          std::ranges::any_of(part.variables, [&](VariableId id) { return inputs.contains(id); });
  return depends;
}

} // namespace

void Memory::requireValid(const std::vector<Access>& accesses, const Value& pointer,
                          const CType& type) {
  Expr valid = truth(false);
  std::string cause = pointer.baseTargets().unknown ? unknownPointer : "";
  for (const Access& access : accesses) {
    if ((access.object->id == looseMemory && !type.isVolatile) || access.miss == Miss::Outside)
      cause = causeOf(access);
    if (access.object->id != looseMemory || type.isVolatile)
      valid = either(valid, both(access.chosen, access.valid));
  }
  const bool isDirect = accesses.size() == 1 && isTrue(valid) && pointer.subscripts.empty();
  if (!isDirect)
    builder_->addAssumption("array indices are in bounds, and pointers are valid when used");
  if (cause.empty() && isFalse(valid)) {
    cause = "an access out of bounds, or through a null or dangling pointer";
    builder_->warn("this is " + cause + ", if it is reached");
  }
  if (isFalse(valid) || cause == unknownPointer)
    builder_->inexactUnless(valid, cause);
  else
    builder_->requireOfRuns(valid);
}

Value Memory::readCell(const Access& access, const Access::Cell& cell, const CType& type) {
  Part& part = access.object->parts[cell.part];
  Value value;
  if (part.array) {
    objects_->noteArray(Effect::Kind::Read, part);
    value.scalar = std::make_shared<const ExprNode>(ExprNode{.op = Op::Load,
                                                             .type = part.region.type->scalar,
                                                             .operands = {cell.index},
                                                             .id = *part.array});
  } else {
    value.scalar = objects_->readCell(part, *cell.index->value.toInt64());
  }
  value.scalar = convert(type.scalar, value.scalar);
  if (type.isPointer()) {
    value.targets = objects_->contents(*access.object, cell.part);
    value.targets.punned |= !compatible(*part.region.type->element, *type.element);
  }
  return value;
}

Value Memory::readIn(const Access& access, const CType& type) {
  if (access.cells.size() == 1 && isTrue(access.cells[0].condition))
    return readCell(access, access.cells[0], type);
  Value result = approximateValue(*builder_, type, causeOf(access));
  result.targets.unknown &= access.miss != Miss::Invalid;
  if (access.miss == Miss::Object) {
    for (std::size_t part = 0; part < access.object->parts.size(); ++part)
      if (access.object->parts[part].region.type->isPointer())
        objects_->escape(Targets(objects_->contents(*access.object, part)));
  }
  for (const Access::Cell& cell : access.cells | std::views::reverse)
    result = selected(cell.condition, readCell(access, cell, type), result);
  return result;
}

Value Memory::readScalar(const Value& pointer, const CType& type) {
  const std::vector<Access> accesses =
      resolve(*objects_, *facts_, pointer, type, Effect::Kind::Read);
  requireValid(accesses, pointer, type);
  Value result;
  if (accesses.empty() || pointer.baseTargets().unknown)
    result = approximateValue(*builder_, type, unknownPointer);
  for (const Access& access : accesses | std::views::reverse)
    result = selected(access.chosen, readIn(access, type), result);
  return result;
}

Value Memory::read(const Value& pointer, const CType& type) {
  if (type.isScalar())
    return readScalar(pointer, type);
  Value result;
  const auto leaves = type.isAggregate() ? leavesOf(regionsOf(type)) : std::nullopt;
  if (leaves) {
    for (const Leaf& leaf : *leaves)
      result.leaves.push_back(read(pointer.plus(leaf.offset), *leaf.type));
  } else if (type.isAggregate() && holdsPointers(type)) {
    objects_->escape(pointer.baseTargets());
  }
  return result;
}

void Memory::writeIn(const Access& access, const Expr& chosen, const Value& pointer,
                     const CType& type, const Value& value) {
  Object& object = *access.object;
  const Expr size = addressExpr(type.size);
  Expr hit = truth(false);
  for (const Access::Cell& cell : access.cells) {
    Part& part = object.parts[cell.part];
    const Expr stored =
        narrowed(*part.region.type, convert(part.region.type->scalar, value.scalar));
    const Expr condition = both(chosen, cell.condition);
    hit = either(hit, cell.condition);
    if (type.isPointer()) {
      Targets targets = value.targets;
      targets.punned |= !compatible(*part.region.type->element, *type.element);
      objects_->addContents(object, cell.part, targets);
    }
    if (part.array) {
      builder_->when(condition, [&] {
        objects_->noteArray(Effect::Kind::Write, part);
        objects_->noteLooseWrite(&object, pointer.address(), size);
        builder_->emit(Store{*part.array, cell.index, stored});
      });
      continue;
    }
    const std::uint64_t index = *cell.index->value.toInt64();
    objects_->writeCell(object, part, index,
                        choose(condition, stored, builder_->read(part.variables[index])));
  }
  if (access.miss == Miss::Invalid)
    return;
  builder_->when(both(chosen, negation(hit)), [&] {
    objects_->escape(value);
    objects_->noteLooseWrite(&object, pointer.address(), size);
    if (access.miss == Miss::Object)
      objects_->smash(object, causeOf(access));
    if (access.miss == Miss::Outside || (access.miss == Miss::Object && object.isPointee))
      objects_->smashReachable(causeOf(access));
  });
}

void Memory::writeScalar(Value pointer, const CType& type, Value value) {
  auto accesses = resolve(*objects_, *facts_, pointer, type, Effect::Kind::Write);
  const bool isUnknown = pointer.baseTargets().unknown;
  if (dependsOnCells(pointer, accesses)) {
    pointer = snapshot(*builder_, pointer);
    accesses = resolve(*objects_, *facts_, pointer, type, Effect::Kind::Write);
  }
  if (!value.scalar)
    value = approximateValue(*builder_, type, "a value that is not modelled");
  if (type.isPointer())
    value = value.flattened();
  // Whoever reads a volatile pointer gets one to anything that has escaped.
  if (type.isVolatile)
    objects_->escape(value);
  const bool isDirect = !isUnknown && accesses.size() == 1 && accesses[0].cells.size() == 1 &&
                        isTrue(accesses[0].cells[0].condition);
  if (!isDirect && value.scalar)
    value.scalar = builder_->snapshot(value.scalar);
  requireValid(accesses, pointer, type);
  Expr noneSoFar = truth(true);
  for (const Access& access : accesses) {
    const bool isLast = !isUnknown && &access == &accesses.back();
    writeIn(access, isLast ? noneSoFar : access.chosen, pointer, type, value);
    noneSoFar = both(noneSoFar, negation(access.chosen));
  }
  if (isUnknown)
    builder_->when(noneSoFar, [&] {
      objects_->escape(value);
      objects_->noteLooseWrite(nullptr, pointer.address(), addressExpr(type.size));
      objects_->smashReachable(unknownPointer);
    });
}

void Memory::write(const Value& pointer, const CType& type, const Value& value) {
  if (!type.isAggregate()) {
    writeScalar(pointer, type, value);
    return;
  }
  const std::optional<std::vector<Leaf>> leaves = leavesOf(regionsOf(type));
  if (!leaves) {
    smash(pointer, addressExpr(type.size), "a copy of a large struct");
    return;
  }
  const Value target = snapshot(*builder_, pointer);
  std::vector<Value> values = value.leaves;
  values.resize(leaves->size());
  for (Value& leaf : values)
    leaf.scalar = leaf.scalar ? builder_->share(leaf.scalar) : nullptr;
  for (std::size_t i = 0; i < values.size(); ++i)
    writeScalar(target.plus((*leaves)[i].offset), *(*leaves)[i].type, values[i]);
}

void Memory::smash(const Value& pointer, const Expr& size, const std::string& what) {
  const Targets targets = pointer.baseTargets();
  bool goesOutside = targets.unknown;
  for (const auto& [id, offsets] : targets.objects)
    if (Object* object = objects_->find(id); object != nullptr && !object->isReadOnly) {
      objects_->noteLooseWrite(object, pointer.address(), size);
      objects_->smash(*object, what);
      goesOutside |= object->isPointee;
    }
  if (targets.unknown)
    objects_->noteLooseWrite(nullptr, pointer.address(), size);
  if (goesOutside)
    objects_->smashReachable(what);
}

} // namespace invgen::frontend
