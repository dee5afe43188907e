#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

void checkClause(Context& context, const Clause& clause, PropertyId property);
void assumeClause(Context& context, const Clause& clause, bool isPrecondition);

/// Whether an lvalue has the value of its function's start throughout.
bool isUnchangedParameter(const Node& lvalue);
/// Saves the values of the Old nodes in the body of the current activation, and in its `ensures`.
void captureOlds(Context& context, bool inBody, bool inPostconditions);

/// Of an annotation, or of the call of an assertion, or of a function with a `requires`.
PropertyId propertyOf(Context& context, const Node& site, const Function* callee = nullptr);
PropertyId propertyOf(Context& context, const Node& loop, const Clause& invariant);
/// `loop` is null for a function.
PropertyId propertyOf(Context& context, const Node* loop, const AssignsClause& assigns);
PropertyId propertyOf(Context& context, const Clause& postcondition);

/// Whether a statement or call states something to prove.
bool statesProperty(const Node& node);
/// Gives the program each property in the code, even where no run can come.
void declareProperties(Context& context);

} // namespace invgen::frontend
