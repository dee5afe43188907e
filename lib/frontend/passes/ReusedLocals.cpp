#include "frontend/passes/Validity.h"

#include <algorithm>

namespace invgen::frontend {
namespace {

/// A variable, or else some pointers in an object.
struct Holder {
  std::optional<VariableId> variable;
  ObjectId object = 0;
  Offsets offsets;
  auto operator<=>(const Holder&) const = default;
};

/// Finds the locals to which a pointer may be held from before their Create to after it.
class ReuseSearch {
public:
  ReuseSearch(const Program& program, const PointsTo& pointsTo)
      : program_(&program), pointsTo_(&pointsTo) {}

  Objects run() {
    Objects reused;
    Objects destroyed;
    for (const Block& block : program_->blocks)
      forEachEffect(block, [&](const Effect& effect) {
        if (effect.kind == Effect::Kind::Destroy &&
            program_->objects[effect.object].kind != Object::Kind::Allocations)
          destroyed.insert(effect.object);
      });
    for (const BlockId id : reversePostorder(*program_))
      for (std::size_t i = 0; i < program_->blocks[id].statements.size(); ++i)
        if (const auto* effect = std::get_if<Effect>(&program_->blocks[id].statements[i]);
            effect != nullptr && effect->kind == Effect::Kind::Create &&
            destroyed.contains(effect->object) && isReused(effect->object, id, i))
          reused.insert(effect->object);
    return reused;
  }

private:
  using Test = std::function<bool(const Statement&)>;

  /// Whether a path from after a statement comes to one that `finds`, and passes none that `ends`.
  [[nodiscard]] bool leadsTo(BlockId start, std::size_t index, const Test& finds,
                             const Test& ends) const {
    std::vector<bool> isSeen(program_->blocks.size());
    for (std::vector<std::pair<BlockId, std::size_t>> pending{{start, index + 1}};
         !pending.empty();) {
      auto [id, i] = pending.back();
      pending.pop_back();
      const Block& block = program_->blocks[id];
      for (; i < block.statements.size(); ++i) {
        if (finds(block.statements[i]))
          return true;
        if (ends(block.statements[i]))
          break;
      }
      if (i < block.statements.size())
        continue;
      for (const Expr& condition : expressionsOf(block.terminator))
        if (finds(Assume{condition}))
          return true;
      for (const BlockId next : successors(block))
        if (!isSeen[next]) {
          isSeen[next] = true;
          pending.emplace_back(next, 0);
        }
    }
    return false;
  }

  bool isReused(ObjectId local, BlockId id, std::size_t index) {
    const auto creates = [&](const Statement& statement) {
      const auto* effect = std::get_if<Effect>(&statement);
      return effect != nullptr && effect->kind == Effect::Kind::Create && effect->object == local;
    };
    if (!leadsTo(id, index, creates, [](const Statement&) { return false; }))
      return false;
    findHolders();
    // Each Create that another leads to is one of these, but in a loop all lead to themselves.
    for (const BlockId block : reversePostorder(*program_))
      for (std::size_t i = 0; i < program_->blocks[block].statements.size(); ++i)
        if (creates(program_->blocks[block].statements[i]))
          for (const Holder& holder : holders_[local])
            if (leadsTo(
                    block, i, [&](const Statement& one) { return uses(one, holder, local); },
                    [&](const Statement& one) { return overwrites(one, holder); }))
              return true;
    return false;
  }

  /// Visits each holder that a statement takes a pointer from, with the targets of that.
  void forEachUse(const Statement& statement,
                  const std::function<void(const Holder&, const Targets&)>& visit) const {
    const auto visitPlaces = [&](const Targets& places, std::int64_t bytes) {
      for (const auto& [object, offsets] : places.objects) {
        const bool isOne = bytes == 0;
        visit({std::nullopt, object, isOne ? offsets : Offsets{-farBytes, farBytes, 1}},
              pointsTo_->pointersAt({{{object, offsets}}}, isOne ? 1 : bytes));
      }
    };
    for (const Expr& expr : expressionsOf(statement))
      forEachNode(expr, [&](const ExprNode& node) {
        if (node.op == Op::Variable && node.type == addressType())
          visit({node.id}, pointsTo_->of(variableExpr(node.type, node.id)));
        if (node.op == Op::Read && node.access->isPointer)
          visitPlaces(pointsTo_->of(node.operands[0]), 0);
      });
    if (const auto* effect = std::get_if<Effect>(&statement);
        effect != nullptr && effect->kind == Effect::Kind::Copy)
      visitPlaces(pointsTo_->of(effect->value), farBytes);
  }

  void findHolders() {
    if (std::exchange(hasHolders_, true))
      return;
    const auto note = [&](const Holder& holder, const Targets& targets) {
      for (const auto& [object, offsets] : targets.objects)
        holders_[object].insert(holder);
    };
    for (const Block& block : program_->blocks)
      for (const Statement& statement : block.statements)
        forEachUse(statement, note);
  }

  [[nodiscard]] bool uses(const Statement& statement, const Holder& holder, ObjectId local) const {
    bool found = false;
    forEachUse(statement, [&](const Holder& used, const Targets& targets) {
      found |= used == holder && targets.objects.contains(local);
    });
    return found;
  }

  [[nodiscard]] bool overwrites(const Statement& statement, const Holder& holder) const {
    const auto* effect = std::get_if<Effect>(&statement);
    if (holder.variable || effect == nullptr)
      return holder.variable && targetOf(statement) == holder.variable;
    if (program_->objects[holder.object].kind == Object::Kind::Allocations)
      return false;
    if (effect->kind == Effect::Kind::Create || effect->kind == Effect::Kind::Destroy)
      return effect->object == holder.object;
    if (effect->kind != Effect::Kind::Write || !effect->access->isPointer)
      return false;
    const Targets places = pointsTo_->of(effect->address);
    return places.isExact() && places.objects.begin()->first == holder.object &&
           places.objects.begin()->second == holder.offsets;
  }

  const Program* program_;
  const PointsTo* pointsTo_;
  /// For each object, those that may point to it.
  std::map<ObjectId, std::set<Holder>> holders_;
  bool hasHolders_ = false;
};

} // namespace

bool doubtReusedLocals(Lowered& lowered) {
  Program& program = lowered.program;
  if (!program.checksMemory)
    return false;
  const PointsTo pointsTo(lowered);
  const Objects reused = ReuseSearch(program, pointsTo).run();
  if (reused.empty())
    return false;
  rewrite(program, [&](const ExprNode& node, const std::vector<Expr>& operands) -> Expr {
    if (node.op != Op::Valid)
      return nullptr;
    const Targets targets = pointsTo.of(node.operands[0]);
    for (const ObjectId local : reused)
      if (targets.objects.contains(local) ||
          (targets.isOutside && pointsTo.exposed().contains(local))) {
        ExprNode same = node;
        same.operands = operands;
        return both(makeExpr(std::move(same)),
                    indeterminate(node.type, "whether a pointer is from an earlier life of '" +
                                                 program.objects[local].name + "'"));
      }
    return nullptr;
  });
  return true;
}

} // namespace invgen::frontend
