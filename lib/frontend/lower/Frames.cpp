#include "frontend/lower/Frames.h"

#include "frontend/lower/Contracts.h"
#include "frontend/lower/Expressions.h"
#include "frontend/lower/Lvalues.h"
#include "frontend/lower/Variables.h"
#include "frontend/syntax/Layout.h"

namespace invgen::frontend {

ByteRange bytesOf(Context& context, const Node& first, const Node& last) {
  const Ghost ghost(context);
  const Expr begin = takeAddress(context, first);
  const Expr lastBegin = &first == &last ? begin : takeAddress(context, last);
  if (!begin)
    return {};
  const auto [factor, unit] = sizeOf(context, *last.type);
  return {begin, advance(lastBegin, factor, last.type->bitWidth > 0 ? bytesOf(*last.type) : unit)};
}

Frame::Frame(Context& context, const AssignsClause& clause, const Node* loop)
    : context_(&context), clause_(&clause), check_{propertyOf(context, loop, clause), truth(true)} {
  Builder& builder = context.builder;
  if (clause.guard != nullptr) {
    const Ghost ghost(context);
    check_.guard = builder.snapshot(evaluateCondition(context, *clause.guard));
  }
  if (loop != nullptr)
    unlisted_ = assignedIn(*loop);
  for (const AssignsClause::Range& range : clause.ranges)
    addRange(range, loop);
  for (const Declaration* local = loop != nullptr ? loop->scope : nullptr; local != nullptr;
       local = local->previous) {
    if (local->isStatic() || !unlisted_.contains(local))
      continue;
    if (const std::optional<VariableId> variable = homeOf(context, *local).variable) {
      watched_.emplace_back(builder.read(*variable), builder.snapshot(builder.read(*variable)));
      context.result.properties[check_.property].unlisted.insert({local, "", local->type});
    }
  }
  check_.blocks.first = builder.split();
  builder.split();
}

void Frame::addRange(const AssignsClause::Range& range, const Node* loop) {
  const std::set<const Declaration*> assigned =
      loop != nullptr ? assignedIn(*loop) : std::set<const Declaration*>();
  const auto varies = [&](const Node& node) {
    if (loop == nullptr || node.kind != Node::Kind::Read)
      return false;
    const Declaration* root = rootOf(node.child(0));
    return root == nullptr || root->isStatic() || root->isAddressTaken || assigned.contains(root);
  };
  // The bytes of a bit-field also hold its neighbours.
  if (range.last->type->bitWidth > 0)
    check_.isPartial = true;
  else if (contains(*range.first, varies) || contains(*range.last, varies))
    moving_.push_back(range);
  else if (const ByteRange bytes = heldBytesOf(range); bytes.begin)
    check_.listed.push_back(bytes);
  else
    unlisted_.erase(range.first->declaration);
}

ByteRange Frame::heldBytesOf(const AssignsClause::Range& range) {
  const auto held = [&](const Expr& address) {
    return withPartsHeld(address,
                         [&](const Expr& part) { return context_->builder.snapshot(part); });
  };
  const ByteRange bytes = bytesOf(*context_, *range.first, *range.last);
  return bytes.begin ? ByteRange{held(bytes.begin), held(bytes.end)} : bytes;
}

void Frame::beginRound() {
  if (moving_.empty())
    return;
  for (const AssignsClause::Range& range : moving_)
    check_.beforeRound.push_back(heldBytesOf(range));
  check_.round = context_->builder.split();
  context_->builder.split();
}

void Frame::check() {
  Builder& builder = context_->builder;
  for (const AssignsClause::Range& range : moving_)
    check_.afterRound.push_back(heldBytesOf(range));
  builder.setPlace(clause_->extent);
  check_.blocks.end = check_.last = builder.split();
  builder.split();
  for (const auto& [now, before] : watched_)
    builder.check(isUnchanged(now, before), check_.property);
  context_->result.assignsChecks.push_back(check_);
}

} // namespace invgen::frontend
