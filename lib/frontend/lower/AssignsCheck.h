#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// Checks an `assigns` or `loop assigns` of the code that is lowered while it lives: each variable
/// that the clause does not list must have the value that it had at the start. Memory that is not
/// modelled by variables is checked where it is written.
class AssignsCheck {
public:
  /// `loop` is null for a function. A range that depends on a variable in `varying` lists nothing
  /// for certain.
  AssignsCheck(Context& context, const AssignsClause& clause, const Node* loop,
               const std::set<const Declaration*>& varying = {});
  ~AssignsCheck();
  AssignsCheck(const AssignsCheck&) = delete;
  AssignsCheck& operator=(const AssignsCheck&) = delete;

  void check();

private:
  [[nodiscard]] Expr lists(const Expr& address, const Expr& size) const;

  Context* context_;
  const AssignsClause* clause_;
  PropertyId property_;
  Expr guard_;
  /// The first byte, and the one after the last.
  std::vector<std::pair<Expr, Expr>> ranges_;
  bool hasVaryingRange_ = false;
  BlockId start_ = 0;
  std::map<VariableId, Expr> before_;
  Watch watch_;
};

} // namespace invgen::frontend
