#include "frontend/lower/AssignsCheck.h"

#include "frontend/lower/Contracts.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/Variables.h"

namespace invgen::frontend {

namespace {

/// An access through a null parameter is taken to go to its pointee, so a clause must list that.
Value addressInClause(Context& context, const Node& lvalue) {
  Value address = evaluate(context, lvalue);
  Expr fallback;
  for (const auto& [id, offsets] : address.baseTargets().objects)
    if (const Object* object = context.objects.find(id); object && object->isPointee && offsets)
      fallback = addressExpr(baseOf(id) + *offsets->rbegin());
  if (fallback)
    address.scalar = choose(compareWithZero(Op::Equal, address.scalar), fallback, address.scalar);
  return address;
}

} // namespace

AssignsCheck::AssignsCheck(Context& context, const AssignsClause& clause, const Node* loop,
                           const std::set<const Declaration*>& varying)
    : context_(&context), clause_(&clause), property_(propertyOf(context, loop, clause)),
      guard_(truth(true)), watch_{.start = loop != nullptr ? context.objects.clock() : 0} {
  Builder& builder = context.builder;
  if (clause.guard != nullptr)
    guard_ = builder.snapshot(evaluateCondition(context, *clause.guard));
  const auto varies = [&](const Node& node) {
    if (node.kind != Node::Kind::Read || loop == nullptr)
      return false;
    const Declaration* root = rootOf(node.child(0));
    return root == nullptr || varying.contains(root);
  };
  for (const AssignsClause::Range& range : clause.ranges) {
    if (contains(*range.first, varies) || contains(*range.last, varies)) {
      hasVaryingRange_ = true;
      continue;
    }
    const auto [factor, unit] = sizeOf(context, *range.last->type);
    const Expr begin = builder.snapshot(addressInClause(context, *range.first).address());
    const Expr end = addressInClause(context, *range.last).plus({factor, unit}).address();
    ranges_.emplace_back(begin, builder.snapshot(end));
  }
  start_ = builder.reserve();
  watch_.onLooseWrite = [this](const Object*, const Expr& address, const Expr& size) {
    Builder& target = context_->builder;
    const Expr listed = implies(guard_, address && size ? lists(address, size) : truth(false));
    if (!isTrue(listed))
      target.check(
          either(listed, target.approximate(Type::boolean(),
                                            "whether this write changes what is not listed")),
          property_);
  };
  context.objects.watches.push_back(&watch_);
}

AssignsCheck::~AssignsCheck() { std::erase(context_->objects.watches, &watch_); }

Expr AssignsCheck::lists(const Expr& address, const Expr& size) const {
  Expr listed = truth(false);
  for (const auto& [begin, end] : ranges_)
    listed = either(listed, both(compare(Op::LessEqual, begin, address),
                                 compare(Op::LessEqual, arithmetic(Op::Add, address, size), end)));
  return listed;
}

void AssignsCheck::check() {
  Builder& builder = context_->builder;
  builder.setPlace(clause_->extent);
  for (const auto& [variable, place] : watch_.written) {
    const Region& region = place.part->region;
    const Declaration* declaration = place.object->declaration;
    const Expr listed = lists(addressExpr(baseOf(place.object->id) + region.offsetOf(place.cell)),
                              addressExpr(region.type->size));
    if (isTrue(listed) || declaration == nullptr)
      continue;
    Expr& before = before_[variable];
    if (!before)
      builder.appendTo(start_, [&, id = variable] { before = builder.snapshot(builder.read(id)); });
    const Expr now = builder.read(variable);
    Expr isKept = compare(Op::Equal, now, before);
    if (now->type.isFloat())
      isKept = either(isKept,
                      both(compare(Op::NotEqual, now, now), compare(Op::NotEqual, before, before)));
    // No clause can name a static local, and no replay a bit-field's address.
    if (region.type->bitWidth > 0 || hasVaryingRange_ || declaration->name.empty() ||
        declaration->storage == Declaration::Storage::StaticLocal)
      isKept = either(isKept, builder.approximate(Type::boolean(), "what this clause lists"));
    else
      context_->result.properties[property_].unlisted.insert(
          place.object->cellName(*place.part, place.cell));
    builder.check(implies(guard_, either(listed, isKept)), property_);
  }
  builder.check(truth(true), property_);
}

} // namespace invgen::frontend
