#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

Expr call(Context& context, const Node& node);
/// Whether a call of it is an operation and no more: it is of <math.h>, with no body or contract.
bool isModelledExactly(const Context& context, const Function& named);

/// A call whose arguments are evaluated, and whose target is known.
struct Invocation {
  const Node& site;
  const Function& callee;
  /// Each has the type of its parameter, if there is one.
  const std::vector<Expr>& arguments;
  /// The declarations whose contracts bind the callee.
  std::vector<const Function*> contracts;

  [[nodiscard]] std::string name() const { return "'" + callee.name + "'"; }
  [[nodiscard]] const CType& typeOf(std::size_t argument) const {
    return *(argument < callee.parameters.size() ? callee.parameters[argument]->type
                                                 : site.child(argument).type);
  }
};

/// Makes an activation the current one for as long as it lives.
class ActiveCall {
public:
  /// For the entry point, or an earlier call of its Module. Its parameters are left to the caller.
  ActiveCall(Context& context, const Function& entry);
  /// Binds the arguments, and checks the `requires`.
  ActiveCall(Context& context, const Invocation& invocation);
  ~ActiveCall() { context_->activation = outer_; }
  ActiveCall(const ActiveCall&) = delete;
  ActiveCall& operator=(const ActiveCall&) = delete;

  /// Lets the contracts of other declarations name the parameters too, once those are bound.
  void shareParameters();
  void runBody();
  /// Those of the locals, and of what `alloca` gave.
  void endLives();
  /// Ends the lives, and gives the result.
  Expr finish();

private:
  ActiveCall(Context& context, const Function& function, const Node* site,
             std::vector<const Function*> contracts);

  Context* context_;
  Activation* outer_;
  Activation activation_;
  /// What `alloca` gives in this call comes after it.
  ObjectId firstObject_;
};

} // namespace invgen::frontend
