#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// The value of an expression, or null for void. For a type that stays in memory it is an address,
/// and for an lvalue what `locate` gives. It may read variables and memory, so it must be used
/// before they can change.
Expr evaluate(Context& context, const Node& node);
/// For its effects alone.
void discard(Context& context, const Node& node);
/// Keeps any overflow in a value that nothing uses from going unseen.
void discard(Context& context, const Expr& value);

/// Whether evaluating a node changes nothing, checks nothing that needs a statement, and consumes
/// no input.
bool isPure(const Context& context, const Node& node);

/// Nothing is known of it, and as a pointer it may lead to whatever outside code can know.
Expr approximateValue(Context& context, const CType& type, const std::string& what);
/// A scalar of the type `from` in another type, or an approximation of a value that is no scalar.
Expr scalarOf(Context& context, const Expr& value, const CType& from, Type type);
Expr convertValue(Context& context, const Expr& value, const CType& from, const CType& to);
Expr evaluateCondition(Context& context, const Node& node);
void branchOn(Context& context, const Node& condition, BlockId ifTrue, BlockId ifFalse);

/// One value for several paths that meet.
class Join {
public:
  Join(Context& context, const CType& type);

  /// Gives the value on the current path.
  void add(const Expr& value);
  /// Once the paths have met.
  [[nodiscard]] Expr result() const;

private:
  Context* context_;
  /// It holds the address of a value that stays in memory.
  std::optional<VariableId> variable_;
};

} // namespace invgen::frontend
