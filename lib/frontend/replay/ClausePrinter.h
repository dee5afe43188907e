#pragma once

#include "frontend/syntax/Tree.h"

namespace invgen::frontend::replay {

/// Prints the predicate of an annotation as C, with its arithmetic in the exact numbers of
/// `numberRuntime`.
class ClausePrinter {
public:
  explicit ClausePrinter(const TranslationUnit& unit) : unit_(&unit) {}

  /// An int expression.
  std::string condition(const Clause& clause);

  /// For the variables that are not spelt by their names.
  std::map<const Declaration*, std::string> names;
  /// Whether the predicate is evaluated at the function's start.
  bool isAtStart = false;
  /// What must run at the function's start, for the conditions printed so far.
  std::string captures;
  /// And the expression that must run at each label.
  std::map<const Label*, std::string> atLabels;

private:
  std::string print(const Node& node);
  std::string constant(const Node& node);
  std::string conversion(const Node& node);
  std::string test(const Node& node);
  std::string arithmetic(const Node& node);
  std::string old(const Node& node);
  std::string recalled(const Node& old);
  void runAt(const Label& label, const std::string& expression);
  std::string binding(const Node& node);
  std::string recursion(const Node& node);
  /// An array of the children from `first` on.
  std::string arguments(const Node& node, std::size_t first);

  const TranslationUnit* unit_;
  std::size_t olds_ = 0;
  /// The label at which the term is evaluated, if any.
  const Label* passing_ = nullptr;
  /// The variable that keeps memory for each label. Null stands for the start.
  std::map<const Label*, std::string> moments_;
};

} // namespace invgen::frontend::replay
