// In the model, objects lie far apart and in a fixed order. On the target one may begin where
// another ends, equal literals may be one, and an allocation may reuse a freed one.

#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

class Comparisons {
public:
  Comparisons(const Lowered& lowered, const PointsTo& pointsTo)
      : lowered_(&lowered), program_(&lowered.program), pointsTo_(&pointsTo) {
    for (const Block& block : program_->blocks)
      forEachEffect(block, [&](const Effect& effect) {
        if (effect.kind == Effect::Kind::Free)
          freed_.merge(objectsIn(pointsTo.of(effect.address)));
        if (effect.kind == Effect::Kind::Outside || effect.kind == Effect::Kind::Library)
          freed_.insert(pointsTo.exposed().begin(), pointsTo.exposed().end());
      });
  }

  [[nodiscard]] Expr areComparable(Op op, const std::vector<Expr>& before,
                                   const std::vector<Expr>& now) const {
    const Side a = sideOf(before[0], now[0]);
    const Side b = sideOf(before[1], now[1]);
    const Expr inRuns =
        a.isAllocated || b.isAllocated ? settled(makeExpr(op, Type::boolean(), now)) : truth(true);
    return both(inRuns, areComparable(op, a, b));
  }

private:
  struct Side {
    Expr pointer;
    /// Its targets whose addresses the model fixes.
    std::map<ObjectId, Offsets> placed;
    /// It may have another, for which a proof covers every address anyway.
    bool isFree = false;
    /// Such a one is among many allocations, to which a run does give addresses.
    bool isAllocated = false;
    bool isDevice = false;
  };

  [[nodiscard]] Expr areComparable(Op op, const Side& a, const Side& b) const {
    if (a.placed.empty() && b.placed.empty())
      return truth(true);
    Expr shareObject = truth(false);
    for (const auto& [object, offsets] : a.placed)
      if (b.placed.contains(object))
        shareObject = either(shareObject, both(isIn(a, object), isIn(b, object)));
    if (op == Op::Ordered)
      return a.isFree || b.isFree ? truth(true) : shareObject;
    const Expr areLiterals =
        both(isInAny(a, Object::Kind::Literal), isInAny(b, Object::Kind::Literal));
    const Expr areApart = negation(either(areLiterals, either(isAtEdge(a, b), isAtEdge(b, a))));
    const Expr isNull =
        either(compareWithZero(Op::Equal, a.pointer), compareWithZero(Op::Equal, b.pointer));
    if (isTrue(shareObject) || isTrue(areApart))
      return truth(true);
    return either(either(compare(Op::Equal, a.pointer, b.pointer), isNull),
                  either(shareObject, areApart));
  }

  [[nodiscard]] Side sideOf(const Expr& before, const Expr& now) const {
    const Targets targets = pointsTo_->of(before);
    Side side{now, targets.objects, targets.isOutside, false, targets.isDevice};
    side.isFree |= std::erase_if(side.placed, [&](const auto& entry) {
                     const Object::Kind kind = program_->objects[entry.first].kind;
                     side.isAllocated |= kind == Object::Kind::Allocations;
                     return kind == Object::Kind::Pointee || kind == Object::Kind::Allocations;
                   }) > 0;
    return side;
  }

  /// Unless it is null.
  static Expr isIn(const Side& side, ObjectId object) {
    if (side.placed.size() == 1 && !side.isFree && !side.isDevice)
      return truth(true);
    return liesWithin(addressOf(object), side.pointer, -farBytes, farBytes);
  }

  [[nodiscard]] Expr isInAny(const Side& side, Object::Kind kind) const {
    Expr condition = truth(false);
    for (const auto& [object, offsets] : side.placed)
      if (program_->objects[object].kind == kind)
        condition = either(condition, isIn(side, object));
    return condition;
  }

  /// That a pointer has an address which an object of the other might have too.
  [[nodiscard]] Expr isAtEdge(const Side& side, const Side& other) const {
    Expr condition = side.isDevice && !other.placed.empty()
                         ? between(-farBytes, side.pointer, farBytes)
                         : truth(false);
    for (const auto& [id, offsets] : side.placed) {
      const Object& object = program_->objects[id];
      const bool mayBeReused = object.kind == Object::Kind::Allocation && freed_.contains(id);
      // Of the others with no fixed size, a valid one has at least a byte.
      const bool mayBeEmpty =
          object.kind == Object::Kind::Variable && lowered_->objects[id].type->length == nullptr;
      const std::int64_t size =
          mayBeReused ? 0 : std::max<std::int64_t>(object.size, mayBeEmpty ? 0 : 1);
      if (offsets.low < 0 || offsets.high >= size)
        condition =
            either(condition, both(isIn(side, id),
                                   negation(liesWithin(addressOf(id), side.pointer, 0, size - 1))));
    }
    return condition;
  }

  const Lowered* lowered_;
  const Program* program_;
  const PointsTo* pointsTo_;
  Objects freed_;
};

} // namespace

bool resolveComparisons(Lowered& lowered, const PointsTo& pointsTo) {
  const Comparisons comparisons(lowered, pointsTo);
  bool hasAny = false;
  rewrite(lowered.program, [&](const ExprNode& node, const std::vector<Expr>& operands) -> Expr {
    if (node.op != Op::Equatable && node.op != Op::Ordered)
      return nullptr;
    hasAny = true;
    return comparisons.areComparable(node.op, node.operands, operands);
  });
  return hasAny;
}

} // namespace invgen::frontend
