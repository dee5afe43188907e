// PointsTo takes accesses to be valid, so it must not be what shows that one is. Here it only picks
// the regions that are worth trying: each condition is on the address that the pointer really has,
// and is false for null, and arbitrary for an uninitialised pointer.

#include "frontend/passes/Validity.h"

#include "frontend/passes/Passes.h"
#include "frontend/passes/Regions.h"

#include <algorithm>

namespace invgen::frontend {
namespace {

/// An address as a pointer and an Integer, which no index can make overflow.
std::pair<Expr, Expr> startAndOffset(const Expr& address) {
  const Type integer = Type::integer();
  if (address->op == Op::Address)
    return {addressOf(address->id), constantExpr(integer, address->value)};
  if (address->op != Op::Advance)
    return {address, constantExpr(integer, 0)};
  const auto [start, offset] = startAndOffset(address->operands[0]);
  const Expr step =
      arithmetic(Op::Multiply, convert(integer, address->operands[1]), address->value);
  return {start, arithmetic(Op::Add, offset, step)};
}

Expr offsetIn(const Region& region, const Expr& address) {
  const auto [origin, first] = startAndOffset(region.begin);
  const auto [start, offset] = startAndOffset(address);
  Expr gap = arithmetic(Op::Subtract, offset, first);
  if (isSame(origin, start))
    return gap;
  return arithmetic(
      Op::Add, gap,
      arithmetic(Op::Subtract, convert(gap->type, start), convert(gap->type, origin)));
}

Expr regionAllows(const Region& region, Use use, const Expr& address, const Expr& bytes) {
  if (writes(use) && !region.isWritable)
    return truth(false);
  const Expr offset = offsetIn(region, address);
  if (use == Use::Free)
    return both(region.isLive, compareWithZero(Op::Equal, offset));
  const Expr end = arithmetic(Op::Add, offset, convert(offset->type, bytes));
  return both(region.isLive, both(compare(Op::LessEqual, constantExpr(offset->type, 0), offset),
                                  compare(Op::LessEqual, end, convert(end->type, region.bytes))));
}

bool isValid(const ExprNode& node) { return node.op == Op::Valid; }

/// Whether it is `p != 0 && Valid(p + offset)`, for no access that may go to a device.
bool testsForNullFirst(const ExprNode& node) {
  if (node.op != Op::And || !isValid(*node.operands[1]) ||
      isVolatile(static_cast<Use>(node.operands[1]->id)))
    return false;
  const Expr& test = node.operands[0];
  return test->op == Op::Convert && isSame(startAndOffset(test->operands[0]).first,
                                           startAndOffset(node.operands[1]->operands[0]).first);
}

class ValidityResolver {
public:
  explicit ValidityResolver(Lowered& lowered)
      : program_(&lowered.program), pointsTo_(lowered), regions_(lowered.program, pointsTo_) {}

  void run() {
    for (Block& block : program_->blocks) {
      for (Statement& statement : block.statements) {
        const auto* check = std::get_if<Assert>(&statement);
        resolver(check != nullptr &&
                 program_->properties[check->property].kind == Property::Kind::Memory)
            .apply(statement);
      }
      if (auto* branch = std::get_if<Branch>(&block.terminator))
        branch->condition = resolver(false)(branch->condition);
    }
    regions_.follow();
  }

private:
  /// In a memory property, a Valid is `demanded`: a stronger condition in its place loses only
  /// proofs, since the literal program has the last word on a failure.
  Rewriter resolver(bool isDemanded) {
    return {*program_, [=, this](const ExprNode& node, const std::vector<Expr>& operands) -> Expr {
              if (node.op == Op::Valid)
                return resolved(node, operands, isDemanded);
              // No region lies at null, and an invariant should not have to say so.
              return isDemanded && testsForNullFirst(node) && !anyNode(operands[1], isValid)
                         ? operands[1]
                         : nullptr;
            }};
  }

  Expr resolved(const ExprNode& node, const std::vector<Expr>& operands, bool isDemanded) {
    const auto use = static_cast<Use>(node.id);
    const Expr& address = operands[0];
    const Targets targets = pointsTo_.of(node.operands[0]);
    Expr holds = truth(false);
    const std::vector<Region> grants =
        use != Use::Free ? regions_.grantedTo(targets) : std::vector<Region>();
    const bool keepsToGrants = isDemanded && !grants.empty();
    bool isComplete = (!targets.isOutside || keepsToGrants) && !targets.isDevice;
    for (const auto& [id, offsets] : targets.objects) {
      const std::optional<Region> region = regions_.ofObject(id);
      const Object& object = program_->objects[id];
      isComplete &= region ? object.kind != Object::Kind::Allocations
                           : object.kind == Object::Kind::Pointee && keepsToGrants;
      if (region && (use != Use::Free || object.isOnHeap))
        holds = either(holds, regionAllows(*region, use, address, operands[1]));
    }
    for (const Region& region : grants)
      holds = either(holds, regionAllows(region, use, address, operands[1]));
    if (isVolatile(use) && targets.isDevice)
      holds = either(holds, between(nullPageBytes, address, farBytes));
    if (isComplete)
      return holds;
    ExprNode rest = node;
    rest.operands = operands;
    rest.name = "whether " + unknownIn(targets) + " is valid";
    return either(holds, makeExpr(std::move(rest)));
  }

  [[nodiscard]] std::string unknownIn(const Targets& targets) const {
    for (const auto& [id, offsets] : targets.objects) {
      const Object& object = program_->objects[id];
      if (object.kind == Object::Kind::Pointee)
        return "what '" + object.name + "' points to, beyond what a '\\valid' states,";
      if (object.kind == Object::Kind::Allocations)
        return "memory that a loop allocated before its last round";
      if (object.hasUnknownSize)
        return "an element of '" + object.name + "', whose size is not declared,";
    }
    return targets.isOutside ? "a pointer of unknown target" : "memory at a fixed address";
  }

  Program* program_;
  PointsTo pointsTo_;
  Regions regions_;
};

/// Unrolling leaves many checks that plainly hold. One of each property shows that it is reached.
void dropRepeatedTruths(Program& program) {
  for (Block& block : program.blocks) {
    std::set<PropertyId> seen;
    std::erase_if(block.statements, [&](const Statement& statement) {
      const auto* check = std::get_if<Assert>(&statement);
      return check != nullptr && isTrue(check->condition) && !seen.insert(check->property).second;
    });
  }
}

} // namespace

bool resolveValidity(Lowered& lowered) {
  if (!lowered.program.checksMemory)
    return false;
  ValidityResolver(lowered).run();
  propagateConstants(lowered.program);
  dropRepeatedTruths(lowered.program);
  return true;
}

} // namespace invgen::frontend
