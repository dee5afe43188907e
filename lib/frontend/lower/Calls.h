#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

Value call(Context& context, const Node& node);

/// A call whose arguments are evaluated, and whose target is known.
struct Invocation {
  const Node& site;
  const Function& callee;
  const std::vector<Value>& arguments;

  [[nodiscard]] std::string name() const { return "'" + callee.name + "'"; }
};

/// Makes an activation the current one for as long as it lives.
class ActiveCall {
public:
  /// `site` is null for the entry point.
  ActiveCall(Context& context, const Function& function, const Node* site);
  ~ActiveCall();
  ActiveCall(const ActiveCall&) = delete;
  ActiveCall& operator=(const ActiveCall&) = delete;

  void bindArguments(const Invocation& invocation);
  /// Checks the `requires` at a call.
  void checkPreconditions(const Invocation& invocation);
  void runBody();
  [[nodiscard]] Object* resultObject() const { return activation_.result; }
  Value result();

private:
  Context* context_;
  Activation* outer_;
  Activation activation_;
};

} // namespace invgen::frontend
