#include "frontend/passes/Passes.h"

namespace invgen::frontend {

namespace {

class ArrayMaker {
public:
  ArrayMaker(Program& program, const PointsTo& pointsTo)
      : program_(&program), pointsTo_(&pointsTo) {}

  void run() {
    for (const Block& block : program_->blocks) {
      forEachNodeIn(block, [&](const ExprNode& node) {
        if (node.op == Op::Read)
          noteAccess(node.operands[0], node.type, *node.access);
      });
      forEachEffect(block, [&](const Effect& effect) { note(effect); });
    }
    for (const auto& [id, element] : elements_) {
      const Object& object = program_->objects[id];
      if (unfit_.contains(id) || object.kind == Object::Kind::Allocations ||
          object.kind == Object::Kind::Pointee || !pointsTo_->overlapping(id).empty())
        continue;
      arrays_[id] = program_->arrays.size();
      const std::int64_t bytes = object.size > 0 ? object.size : largestOf(object);
      program_->arrays.push_back(
          {object.name, element.first, static_cast<std::uint64_t>(bytes / element.second.bytes)});
    }
    if (arrays_.empty())
      return;
    for (Block& block : program_->blocks)
      replaceStatements(block, [&](Statement statement, std::vector<Statement>& out) {
        const auto* effect = std::get_if<Effect>(&statement);
        if (effect == nullptr || !replace(*effect, out))
          out.push_back(std::move(statement));
      });
    rewrite(*program_, [&](const ExprNode& node, const std::vector<Expr>& operands) -> Expr {
      const std::optional<ObjectId> id =
          node.op == Op::Read ? arrayAt(node.operands[0]) : std::nullopt;
      if (!id)
        return nullptr;
      return convert(node.type, makeExpr({.op = Op::Load,
                                          .type = elements_.at(*id).first,
                                          .operands = {indexOf(*id, operands[0])},
                                          .id = arrays_.at(*id)}));
    });
  }

private:
  void rejectAll(const Targets& targets) {
    unfit_.merge(targets.isOutside ? Objects(pointsTo_->exposed()) : Objects());
    unfit_.merge(objectsIn(targets));
  }

  void noteAccess(const Expr& address, Type type, const Access& access) {
    const Targets targets = pointsTo_->of(address);
    if (targets.objects.size() != 1 || targets.isOutside || targets.isDevice ||
        access.moment != 0) {
      rejectAll(targets);
      return;
    }
    const auto& [object, offsets] = *targets.objects.begin();
    const auto& [elementType, element] = elements_.try_emplace(object, type, access).first->second;
    if (!areAlike(elementType, element, type, access) || access.bitWidth > 0 ||
        offsets.low % access.bytes != 0 || offsets.stride % access.bytes != 0)
      unfit_.insert(object);
  }

  void note(const Effect& effect) {
    if (effect.kind == Effect::Kind::Write) {
      noteAccess(effect.address, effect.value->type, *effect.access);
    } else if (effect.kind == Effect::Kind::Create) {
      sizes_[effect.object] = sizes_.contains(effect.object) ? nullptr : effect.size;
    } else if (effect.kind == Effect::Kind::Free) {
      if (const Targets targets = pointsTo_->of(effect.address); !targets.isExact())
        rejectAll(targets);
    } else if (writesBytes(effect) && !fillsWhole(effect)) {
      rejectAll(pointsTo_->of(effect.address));
      if (effect.kind == Effect::Kind::Copy)
        rejectAll(pointsTo_->of(effect.value));
    }
  }

  [[nodiscard]] bool fillsWhole(const Effect& effect) const {
    const Expr& start = effect.address;
    if (effect.kind != Effect::Kind::Set || start->op != Op::Address || !start->value.isZero() ||
        (effect.value && !isFalse(effect.value)))
      return false;
    const Object& object = program_->objects[start->id];
    const auto created = sizes_.find(start->id);
    // The size of an allocation is a temporary that is set once.
    return object.size > 0 ? isConstant(effect.size) && effect.size->value >= object.size
                           : object.kind == Object::Kind::Allocation && created != sizes_.end() &&
                                 created->second && isSame(created->second, effect.size);
  }

  [[nodiscard]] std::optional<ObjectId> arrayAt(const Expr& address) const {
    const Targets targets = pointsTo_->of(address);
    const bool isArray =
        !targets.objects.empty() && arrays_.contains(targets.objects.begin()->first);
    return isArray ? std::optional(targets.objects.begin()->first) : std::nullopt;
  }

  [[nodiscard]] Expr indexOf(ObjectId object, const Expr& address) const {
    return elementsBetween(addressOf(object), pointsTo_->ifValid(address),
                           elements_.at(object).second.bytes);
  }

  /// False if the effect is on no array.
  bool replace(const Effect& effect, std::vector<Statement>& out) const {
    using Kind = Effect::Kind;
    const bool namesObject =
        effect.kind == Kind::Create || effect.kind == Kind::Destroy || effect.kind == Kind::Forget;
    const bool hasAddress = writesBytes(effect) || effect.kind == Kind::Free;
    const std::optional<ObjectId> id = namesObject  ? effect.object
                                       : hasAddress ? arrayAt(effect.address)
                                                    : std::nullopt;
    if (!id || !arrays_.contains(*id))
      return false;
    const ArrayId array = arrays_.at(*id);
    const Type type = elements_.at(*id).first;
    const Expr isValid = effect.kind == Kind::Write ? hasBase(*program_, effect.address)
                                                    : validityOf(*program_, *pointsTo_, effect);
    if (!isTrue(isValid))
      out.emplace_back(Effect{.kind = Kind::Require, .value = isValid});
    if (effect.kind == Kind::Write)
      out.emplace_back(Store{array, indexOf(*id, effect.address), convert(type, effect.value)});
    else if (effect.kind != Kind::Destroy && effect.kind != Kind::Free)
      out.emplace_back(Fill{array, effect.value ? constantExpr(type, 0) : nullptr});
    return true;
  }

  Program* program_;
  const PointsTo* pointsTo_;
  /// For each object, its first access.
  std::map<ObjectId, std::pair<Type, Access>> elements_;
  /// Null if it is created more than once.
  std::map<ObjectId, Expr> sizes_;
  Objects unfit_;
  std::map<ObjectId, ArrayId> arrays_;
};

} // namespace

void makeArrays(Program& program, const PointsTo& pointsTo) { ArrayMaker(program, pointsTo).run(); }

} // namespace invgen::frontend
