#pragma once

#include "program/symbolic/Facts.h"

namespace invgen::symbolic {

/// The value of each variable. Copies of a value share it, so that it is settled once for all.
using Store = std::vector<std::shared_ptr<const Value>>;

/// Turns expressions into values, adding to the facts of one path.
class Evaluator {
public:
  Evaluator(Facts& facts, const Store& store) : facts_(&facts), store_(&store) {}

  Value value(const Expr& expr);
  /// That the value is not 0.
  Formula condition(const Expr& expr);
  void assume(const Expr& expr, bool holds);

private:
  Value compute(const ExprNode& node);
  bool isScaledSquare(const Expr& expr);
  void narrowToNeighbour(const Expr& lesser, const Expr& greater);
  std::pair<Value, Value> operandsOf(const ExprNode& node);
  Value arithmetic(Op op, Type type, const Value& a, const Value& b);
  Value unrounded(const ExprNode& node);
  Value convert(const ExprNode& node);
  Value call(const ExprNode& node);
  Value absolute(const ExprNode& node);
  Value extremum(const ExprNode& node);
  Formula compare(Op op, const Value& a, const Value& b);
  std::optional<Formula> compareMagnitude(const ExprNode& node);
  Formula isNonzero(const Value& value);
  Formula conditionWhere(const Formula& guard, const Expr& expr);
  std::optional<Value> lookUp(const ExprNode& node);
  using Arm = std::function<Value(Evaluator&)>;
  Value select(Type type, const Formula& condition, const Arm& ifTrue, const Arm& ifFalse);

  Facts* facts_;
  const Store* store_;
  std::map<const ExprNode*, Value> values_;
  /// If this evaluates an arm of a choice, its condition, which the facts have assumed.
  Formula guard_;
};

/// Any value of a type, NaN included.
Value anyValue(Facts& facts, Type type);

} // namespace invgen::symbolic
