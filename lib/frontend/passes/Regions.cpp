#include "frontend/passes/Regions.h"

#include <algorithm>

namespace invgen::frontend {
namespace {

/// A grant's size is max(bytes, 0), and a negative number of bytes holds no access either.
Expr withoutClamp(const Expr& size) {
  const Expr& inner = size->op == Op::Convert ? size->operands[0] : size;
  return inner->op == Op::Max && isFalse(inner->operands[1]) ? inner->operands[0] : size;
}

bool dependsOnlyOnOthers(const Expr& value, const std::set<VariableId>& variables) {
  return !anyNode(value, [&](const ExprNode& node) {
    return node.op == Op::Variable
               ? variables.contains(node.id)
               : node.op == Op::Load ||
                     (node.op >= Op::Library && node.op != Op::Address && node.op != Op::Advance);
  });
}

} // namespace

Regions::Regions(Program& program, const PointsTo& pointsTo)
    : program_(&program), pointsTo_(&pointsTo) {
  for (BlockId id = 0; id < program.blocks.size(); ++id)
    for (std::size_t i = 0; i < program.blocks[id].statements.size(); ++i) {
      const auto* effect = std::get_if<Effect>(&program.blocks[id].statements[i]);
      if (effect == nullptr)
        continue;
      if (effect->kind == Effect::Kind::Create)
        creations_.emplace(effect->object, Beginning{{id, i}, *effect});
      if (effect->kind == Effect::Kind::Grant)
        grants_.push_back({{id, i}, *effect, pointsTo.of(effect->address)});
      if (effect->kind == Effect::Kind::Destroy)
        mortal_.insert(effect->object);
      if (effect->kind == Effect::Kind::Free)
        frees_[{id, i}] = pointsTo.of(effect->address);
    }
  for (const auto& [position, targets] : frees_) {
    for (ObjectId id = 0; id < program.objects.size(); ++id)
      if (mayFree(targets, id))
        mortal_.insert(id);
    if (!grants_.empty() && mayFreeGrants(targets))
      freesOfGrants_.insert(position);
  }
}

bool Regions::mayFree(const Targets& targets, ObjectId object) const {
  return program_->objects[object].isOnHeap &&
         (targets.objects.contains(object) ||
          (targets.isOutside && pointsTo_->exposed().contains(object)));
}

void Regions::forEachAfter(const Position& position,
                           const std::function<void(const Statement&)>& visit) const {
  std::vector<bool> isSeen(program_->blocks.size());
  for (std::vector<Position> pending{{position.first, position.second + 1}}; !pending.empty();) {
    const auto [id, first] = pending.back();
    pending.pop_back();
    const Block& block = program_->blocks[id];
    for (std::size_t i = first; i < block.statements.size(); ++i)
      visit(block.statements[i]);
    for (const BlockId next : successors(block))
      if (!isSeen[next]) {
        isSeen[next] = true;
        pending.emplace_back(next, 0);
      }
  }
}

/// Any grant may be a part of a block that is older than it.
bool Regions::mayFreeGrants(const Targets& targets) const {
  bool isOlder = targets.isOutside;
  for (const auto& [id, offsets] : targets.objects) {
    isOlder |= program_->objects[id].kind == Object::Kind::Pointee;
    for (auto [entry, end] = creations_.equal_range(id); entry != end && !isOlder; ++entry)
      forEachAfter(entry->second.position, [&](const Statement& statement) {
        const auto* effect = std::get_if<Effect>(&statement);
        isOlder |= effect != nullptr && effect->kind == Effect::Kind::Grant;
      });
  }
  return isOlder;
}

/// An expression that has for ever the value that one has at a statement, or null. It does without
/// the temporaries that it can, so that an invariant need not say what those are.
Expr Regions::lasting(const Expr& value, const Position& position) const {
  if (isFixed(value))
    return value;
  std::set<VariableId> written;
  forEachAfter(position, [&](const Statement& statement) {
    if (const std::optional<VariableId> target = targetOf(statement))
      written.insert(*target);
  });
  if (!dependsOnlyOnOthers(value, written))
    return nullptr;
  Expr result = value;
  for (std::size_t i = position.second; i-- > 0;) {
    const Statement& statement = program_->blocks[position.first].statements[i];
    const std::optional<VariableId> target = targetOf(statement);
    if (!target || !written.insert(*target).second)
      continue;
    const auto* assign = std::get_if<Assign>(&statement);
    if (assign != nullptr && program_->variables[*target].temporary &&
        dependsOnlyOnOthers(assign->value, written))
      result = Rewriter(*program_, [&](const ExprNode& node, const std::vector<Expr>&) {
        return node.op == Op::Variable && node.id == *target ? assign->value : nullptr;
      })(result);
  }
  return result;
}

Expr Regions::keep(const Expr& value, const Position& position, std::string name) {
  if (Expr same = lasting(value, position))
    return same;
  Expr copy = addTemporary(*program_, value->type, std::move(name));
  after_[position].emplace_back(Assign{copy->id, value});
  return copy;
}

Expr Regions::newFlag(const std::string& name) {
  Expr flag = addTemporary(*program_, Type::boolean(), "live(" + name + ")");
  atStart_.emplace_back(Assign{flag->id, truth(false)});
  return flag;
}

std::optional<Region> Regions::ofObject(ObjectId id) {
  if (const auto known = objects_.find(id); known != objects_.end())
    return known->second;
  const Object object = program_->objects[id];
  const auto [first, end] = creations_.equal_range(id);
  if (object.kind == Object::Kind::Pointee || object.hasUnknownSize || first == end)
    return std::nullopt;
  const bool isMany = object.kind == Object::Kind::Allocations;
  const std::string sizeName = "size(" + object.name + ")";
  Region region{addressOf(id), addressExpr(object.size), truth(true), !object.isReadOnly};
  if (isMany)
    region.begin = addTemporary(*program_, addressType(), "newest(" + object.name + ")");
  if (isMany || object.size == 0 || mortal_.contains(id))
    region.isLive = newFlag(object.name);
  const bool hasSeveralSizes = object.size == 0 && std::next(first) != end;
  if (object.size == 0)
    region.bytes = hasSeveralSizes
                       ? addTemporary(*program_, addressType(), sizeName)
                       : keep(first->second.effect.size, first->second.position, sizeName);
  for (auto entry = first; entry != end; ++entry) {
    std::vector<Statement>& updates = after_[entry->second.position];
    if (hasSeveralSizes)
      updates.emplace_back(Assign{region.bytes->id, entry->second.effect.size});
    if (!isConstant(region.isLive))
      updates.emplace_back(Assign{region.isLive->id, truth(true)});
    if (isMany) {
      updates.emplace_back(
          Assign{region.begin->id, makeExpr({.op = Op::Newest, .type = addressType(), .id = id})});
      updates.emplace_back(Assume{
          compare(Op::LessEqual, addressExpr(baseOf(program_->objects.size())), region.begin)});
    }
  }
  return objects_[id] = region;
}

std::vector<Region> Regions::grantedTo(const Targets& targets) {
  std::vector<Region> regions;
  for (std::size_t i = 0; i < grants_.size(); ++i) {
    const auto& [position, effect, own] = grants_[i];
    const auto isShared = [&](const auto& target) {
      return targets.objects.contains(target.first);
    };
    if (!(own.isOutside && targets.isOutside) && std::ranges::none_of(own.objects, isShared))
      continue;
    if (!granted_.contains(i)) {
      granted_[i] = {keep(effect.address, position, "begin(\\valid)"),
                     keep(withoutClamp(effect.size), position, "size(\\valid)"), newFlag("\\valid"),
                     isTrue(effect.value)};
      after_[position].emplace_back(Assign{granted_[i].isLive->id, truth(true)});
    }
    regions.push_back(granted_[i]);
  }
  return regions;
}

void Regions::followEnd(const Effect& effect, const Position& position,
                        std::vector<Statement>& out) const {
  const auto endUnless = [&](const Region& region, const Expr& survives) {
    out.emplace_back(Assign{region.isLive->id, both(region.isLive, survives)});
  };
  if (effect.kind == Effect::Kind::Destroy && objects_.contains(effect.object))
    endUnless(objects_.at(effect.object), truth(false));
  if (effect.kind != Effect::Kind::Free)
    return;
  for (const auto& [id, region] : objects_)
    if (mayFree(frees_.at(position), id))
      endUnless(region, compare(Op::NotEqual, effect.address, region.begin));
  if (freesOfGrants_.contains(position))
    for (const auto& [index, region] : granted_)
      endUnless(region, compareWithZero(Op::Equal, effect.address));
}

void Regions::follow() {
  for (BlockId id = 0; id < program_->blocks.size(); ++id) {
    Position position{id, 0};
    replaceStatements(program_->blocks[id], [&](Statement statement, std::vector<Statement>& out) {
      if (const auto* effect = std::get_if<Effect>(&statement))
        followEnd(*effect, position, out);
      out.push_back(std::move(statement));
      if (auto updates = after_.extract(position))
        std::ranges::move(updates.mapped(), std::back_inserter(out));
      ++position.second;
    });
  }
  std::vector<Statement>& first = program_->blocks[0].statements;
  first.insert(first.begin(), atStart_.begin(), atStart_.end());
  // Proofs take each Newest as arbitrary, so that only the one just added may stay.
  for (Block& block : program_->blocks)
    for (Statement& statement : block.statements)
      if (const auto* assign = std::get_if<Assign>(&statement);
          assign == nullptr || assign->value->op != Op::Newest ||
          !objects_.contains(assign->value->id) ||
          assign->target != objects_.at(assign->value->id).begin->id)
        Rewriter(*program_, [&](const ExprNode& node, const std::vector<Expr>&) {
          const auto known = node.op == Op::Newest ? objects_.find(node.id) : objects_.end();
          return known != objects_.end() ? known->second.begin : nullptr;
        }).apply(statement);
}

} // namespace invgen::frontend
