#pragma once

#include "frontend/lower/Context.h"

#include <utility>

namespace invgen::frontend {

/// While it lives, reads belong to an annotation.
class Ghost {
public:
  explicit Ghost(Context& context)
      : context_(&context), wasGhost_(std::exchange(context.isGhost, true)) {}
  ~Ghost() { context_->isGhost = wasGhost_; }
  Ghost(const Ghost&) = delete;
  Ghost& operator=(const Ghost&) = delete;

private:
  Context* context_;
  bool wasGhost_;
};

void checkClause(Context& context, const Clause& clause, PropertyId property);
void assumeClause(Context& context, const Clause& clause, bool isPrecondition);
/// Assumes the `requires` of the entry point.
void assumePreconditions(Context& context);
/// Checks those of the current activation at its call.
void checkPreconditions(Context& context);
void assumePostconditions(Context& context);
/// A `Pre:` in a body: assumed in the entry point, and elsewhere a property of the call.
void paperPrecondition(Context& context, const Node& node);
Expr areSeparated(Context& context, const Node& node);

/// Keeps what the Old nodes need from the start of the current activation: those in its body, and
/// those in its `ensures`.
void captureOlds(Context& context, bool inBody, bool inPostconditions);

/// Of an annotation, or of the call of an assertion.
PropertyId propertyOf(Context& context, const Node& site, const Function* callee = nullptr);
PropertyId propertyOf(Context& context, const Node& loop, const Clause& invariant);
/// `loop` is null for a function.
PropertyId propertyOf(Context& context, const Node* loop, const AssignsClause& assigns);
PropertyId propertyOf(Context& context, const Clause& postcondition);

} // namespace invgen::frontend
