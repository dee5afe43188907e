#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// The objects that a run must keep in memory.
class LiveObjects {
public:
  LiveObjects(const Program& program, const PointsTo& pointsTo) : pointsTo_(&pointsTo) {
    // A run cannot follow a pointer from outside, so a read through one keeps nothing.
    for (const Block& block : program.blocks)
      forEachNodeIn(block, [&](const ExprNode& node) {
        if (node.op == Op::Read || node.op == Op::Valid)
          add(pointsTo.of(node.operands[0]));
        if (node.op == Op::Read)
          moments_.insert(node.access->moment);
        if (node.op == Op::Newest)
          add(node.id);
      });
    for (std::size_t before = 0; std::exchange(before, live_.size()) != live_.size();)
      for (const Block& block : program.blocks)
        forEachEffect(block, [&](const Effect& effect) {
          if ((writesBytes(effect) || effect.kind == Effect::Kind::Free) && needs(effect))
            add(pointsTo.of(effect.address));
          if (effect.kind == Effect::Kind::Copy && needs(effect))
            add(pointsTo.of(effect.value));
        });
  }

  [[nodiscard]] bool needs(const Effect& effect) const {
    using Kind = Effect::Kind;
    if (effect.kind == Kind::Require)
      return !isTrue(effect.value);
    if (effect.kind == Kind::Reveal || effect.kind == Kind::Scatter || effect.kind == Kind::Library)
      return false;
    if (effect.kind == Kind::Remember)
      return moments_.contains(effect.moment);
    if (effect.kind == Kind::Outside)
      return hasExposed_;
    if (!effect.address)
      return live_.contains(effect.object);
    const Targets targets = pointsTo_->of(effect.address);
    return (writesBytes(effect) && (targets.isOutside || targets.isEmpty()) && hasExposed_) ||
           std::ranges::any_of(targets.objects,
                               [&](const auto& one) { return live_.contains(one.first); });
  }

private:
  void add(const Targets& targets) {
    for (const auto& [object, offsets] : targets.objects)
      add(object);
  }

  void add(ObjectId object) {
    hasExposed_ |= pointsTo_->exposed().contains(object);
    if (live_.insert(object).second)
      for (const ObjectId other : pointsTo_->overlapping(object))
        add(other);
  }

  const PointsTo* pointsTo_;
  Objects live_;
  std::set<std::uint32_t> moments_;
  bool hasExposed_ = false;
};

std::string describe(const Program& program, const Targets& targets) {
  if (targets.isOutside)
    return "what a pointer of unknown target leads to";
  if (targets.objects.empty())
    return targets.isDevice ? "memory at a fixed address" : "an access that is not valid";
  const Object& object = program.objects[targets.objects.begin()->first];
  if (object.kind == Object::Kind::Allocation || object.kind == Object::Kind::Allocations)
    return "allocated memory";
  if (object.name.empty())
    return "a part of an unnamed object";
  return (object.kind == Object::Kind::Pointee ? "what '" + object.name + "' points to"
                                               : "a part of '" + object.name + "'");
}

} // namespace

Expr hasBase(const Program& program, const Expr& address) {
  return address->op == Op::Advance ? hasBase(program, address->operands[0])
                                    : folded(program, {Op::Convert, Type::boolean(), {address}});
}

/// Runs that the literal program would give up are of no use to a search for failures. This need
/// not catch them all.
Expr validityOf(const Program& program, const PointsTo& pointsTo, const Effect& effect) {
  if (effect.kind == Effect::Kind::Create && !isConstant(effect.size))
    return between(program.checksMemory && program.objects[effect.object].isOnHeap ? 0 : 1,
                   effect.size, largestOf(program.objects[effect.object]));
  if (effect.kind != Effect::Kind::Write)
    return truth(true);
  const Targets targets = pointsTo.writtenBy(effect).first;
  Expr isValid = truth(!targets.isEmpty());
  for (Expr base = effect.address; base->op == Op::Advance; base = base->operands[0])
    if (const Expr& step = base->operands[1]; step->op == Op::Index)
      isValid = both(isValid, between(0, step->operands[0], step->value - 1));
  if (targets.objects.size() == 1 && !targets.isOutside && !targets.isDevice) {
    const ObjectId id = targets.objects.begin()->first;
    const Object& object = program.objects[id];
    if (object.size > 0 && object.kind != Object::Kind::Allocations)
      return both(isValid,
                  liesWithin(addressOf(id), effect.address, 0, object.size - effect.access->bytes));
  }
  return both(isValid, hasBase(program, effect.address));
}

bool removeDeadEffects(Program& program, const PointsTo& pointsTo) {
  const LiveObjects live(program, pointsTo);
  bool hasDropped = false;
  for (Block& block : program.blocks)
    replaceStatements(block, [&](Statement statement, std::vector<Statement>& out) {
      const auto* effect = std::get_if<Effect>(&statement);
      if (effect == nullptr || live.needs(*effect)) {
        out.push_back(std::move(statement));
        return;
      }
      hasDropped = true;
      if (const Expr isValid = validityOf(program, pointsTo, *effect); !isTrue(isValid))
        out.emplace_back(Effect{.kind = Effect::Kind::Require, .value = isValid});
    });
  return hasDropped;
}

void explainReads(Program& program, const PointsTo& pointsTo) {
  const auto sharedIn = [&](const Expr& address) -> const Object* {
    for (const auto& [object, offsets] : pointsTo.of(address).objects)
      if (pointsTo.isShared(object))
        return &program.objects[object];
    return nullptr;
  };
  for (Block& block : program.blocks)
    for (Statement& statement : block.statements)
      if (auto* effect = std::get_if<Effect>(&statement); effect != nullptr &&
                                                          effect->kind == Effect::Kind::Copy &&
                                                          sharedIn(effect->value) != nullptr)
        *effect = {Effect::Kind::Set, effect->address, nullptr, effect->size};
  rewrite(program, [&](const ExprNode& node, const std::vector<Expr>& operands) -> Expr {
    if (node.op != Op::Read)
      return nullptr;
    ExprNode read = node;
    read.operands = operands;
    read.name = describe(program, pointsTo.of(node.operands[0], *node.access));
    if (const Object* shared = sharedIn(node.operands[0])) {
      read.name = "'" + shared->name + "', which a callback or a device may change at any time,";
      read.operands = {indeterminate(addressType(), "")};
    }
    return makeExpr(std::move(read));
  });
}

} // namespace invgen::frontend
