#include "frontend/lower/Value.h"

#include "frontend/lower/Layout.h"

namespace invgen::frontend {

namespace {

constexpr std::size_t mostOffsets = 64;

} // namespace

Expr addressExpr(std::int64_t address) { return constantExpr(addressType(), address); }

Expr isInZone(const Expr& address, ObjectId object) {
  return between(baseOf(object) - zoneRadius, address, baseOf(object) + zoneRadius - 1);
}

void Targets::merge(const Targets& other) {
  unknown |= other.unknown;
  punned |= other.punned;
  for (const auto& [object, offsets] : other.objects) {
    Offsets& mine = objects.try_emplace(object, offsets).first->second;
    if (mine && offsets)
      mine->insert(offsets->begin(), offsets->end());
    if (!offsets || (mine && mine->size() > mostOffsets))
      mine.reset();
  }
}

Targets Targets::blurred() const {
  Targets result = *this;
  for (auto& [object, offsets] : result.objects)
    offsets.reset();
  return result;
}

Value Value::pointerTo(ObjectId object) {
  return {addressExpr(baseOf(object)), {.objects = {{object, std::set<std::int64_t>{0}}}}};
}

Expr Value::address() const {
  Expr result = offset == 0 ? scalar : arithmetic(Op::Add, scalar, offset);
  for (const Subscript& subscript : subscripts)
    result =
        arithmetic(Op::Add, result, arithmetic(Op::Multiply, subscript.index, subscript.stride));
  return result;
}

Targets Value::baseTargets() const {
  if (!isConstant(scalar))
    return targets;
  Targets result{.punned = targets.punned};
  const std::int64_t address = *scalar->value.toInt64();
  const Rational zone = ((scalar->value + zoneRadius) / (2 * zoneRadius)).floor();
  const auto object = static_cast<ObjectId>(*zone.toInt64());
  if (address != 0)
    result.objects[object] = std::set{address - baseOf(object)};
  return result;
}

Value Value::flattened() const {
  Value result{address(), subscripts.empty() ? baseTargets() : baseTargets().blurred()};
  for (auto& [object, offsets] : result.targets.objects)
    if (offsets && offset != 0) {
      std::set<std::int64_t> shifted;
      for (const std::int64_t base : *offsets)
        shifted.insert(base + offset);
      offsets = std::move(shifted);
    }
  return result;
}

Value Value::plus(std::int64_t bytes) const {
  Value result = *this;
  result.offset += bytes;
  return result;
}

Value Value::plus(const Subscript& subscript) const {
  const Rational bytes = subscript.index->value * subscript.stride;
  if (isConstant(subscript.index) && bytes.abs() < zoneRadius / 4)
    return plus(*bytes.toInt64());
  Value result = *this;
  result.subscripts.push_back(subscript);
  return result;
}

Value snapshot(Builder& builder, Value value) {
  if (value.scalar)
    value.scalar = builder.snapshot(value.scalar);
  for (Subscript& subscript : value.subscripts)
    subscript.index = builder.snapshot(subscript.index);
  for (Value& leaf : value.leaves)
    leaf = snapshot(builder, std::move(leaf));
  return value;
}

Value approximateValue(Builder& builder, const CType& type, const std::string& what) {
  if (!type.isScalar())
    return {};
  return {builder.approximate(type.scalar, what), {.unknown = type.isPointer()}};
}

Join::Join(Builder& builder, const CType& type) : builder_(&builder) {
  if (type.isScalar())
    builder.track(*(variable_ = builder.newTemporary(type.scalar)));
  if (type.isAggregate())
    for (const Leaf& leaf : leavesOf(regionsOf(type)).value_or(std::vector<Leaf>{}))
      leaves_.emplace_back(builder, *leaf.type);
}

void Join::add(const Value& value) {
  if (variable_ && value.scalar) {
    const Value flat = value.targets == Targets() && value.offset == 0 && value.subscripts.empty()
                           ? value
                           : value.flattened();
    builder_->assign(*variable_, convert(builder_->read(*variable_)->type, flat.scalar));
    targets_.merge(flat.targets);
  } else if (variable_) {
    builder_->havoc(*variable_, Input::Kind::Approximation, "a value that is not modelled");
    targets_.unknown = builder_->reachable() || targets_.unknown;
  }
  for (std::size_t i = 0; i < leaves_.size(); ++i)
    leaves_[i].add(i < value.leaves.size() ? value.leaves[i] : Value());
}

Value Join::result() const {
  Value value{variable_ ? builder_->read(*variable_) : nullptr, targets_};
  for (const Join& leaf : leaves_)
    value.leaves.push_back(leaf.result());
  return value;
}

} // namespace invgen::frontend
