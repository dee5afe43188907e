#include "program/symbolic/Evaluator.h"

#include "logic/BasicSet.h"
#include "program/symbolic/Arithmetic.h"
#include "program/symbolic/Elements.h"

namespace invgen::symbolic {
namespace {

Relation relationOf(Op op) {
  if (op == Op::Less)
    return Relation::Positive;
  return op == Op::LessEqual ? Relation::NonNegative : Relation::Zero;
}

/// The operand of an absolute value that is no integer, under any conversions that are exact.
const Expr* insideAbs(const Expr& expr) {
  if (expr->type.isIntegral() || expr->operands.empty())
    return nullptr;
  const Expr& operand = expr->operands[0];
  if (expr->op == Op::Convert &&
      (!expr->type.isFloat() || (operand->type.isFloat() && operand->type.bits <= expr->type.bits)))
    return insideAbs(operand);
  return expr->op == Op::Abs ? &operand : nullptr;
}

/// A value with a rounding error does not show that both factors are the same.
bool isSquare(const Expr& expr) {
  if (expr->op == Op::Unrounded)
    return expr->id == 0 && isSquare(expr->operands[0]);
  return expr->op == Op::Multiply && expr->type.isFloat() &&
         expr->operands[0]->op == Op::Variable && expr->operands[1]->op == Op::Variable &&
         expr->operands[0]->id == expr->operands[1]->id;
}

} // namespace

Value anyValue(Facts& facts, Type type) {
  Value result = facts.arbitrary(type.sort(), type.range());
  if (type.isFloat())
    result.nan = facts.arbitraryTruth();
  return result;
}

Value Evaluator::value(const Expr& expr) {
  if (const auto known = values_.find(expr.get()); known != values_.end())
    return known->second;
  Value result = facts_->refresh(compute(*expr));
  if (isSquare(expr) && result.nan.isFalse() && !result.range.isNonpositive())
    result.range = intersect(result.range, {0, std::nullopt});
  if (result.truth)
    result.truth = facts_->abbreviate(*result.truth);
  return values_[expr.get()] = std::move(result);
}

Formula Evaluator::condition(const Expr& expr) { return isNonzero(value(expr)); }

void Evaluator::assume(const Expr& expr, bool holds) {
  if (expr->op == Op::Not) {
    assume(expr->operands[0], !holds);
  } else if (expr->op == (holds ? Op::And : Op::Or)) {
    for (const Expr& operand : expr->operands)
      assume(operand, holds);
  } else {
    facts_->assume(holds ? condition(expr) : !condition(expr));
  }
}

Formula Evaluator::isNonzero(const Value& value) {
  return value.truth ? *value.truth : compare(Op::NotEqual, value, Value::constant(0));
}

Value Evaluator::compute(const ExprNode& node) {
  const std::vector<Expr>& operands = node.operands;
  if ((node.op == Op::Equatable || node.op == Op::Ordered) && node.id == settledId)
    return Value::of(Formula());
  if (node.op >= Op::Address)
    return anyValue(*facts_, node.type);
  switch (node.op) {
  case Op::Constant:
    return Value::constant(node.value);
  case Op::NotANumber:
    return {.term = facts_->fresh(Sort::Real), .nan = Formula(), .isQuiet = true};
  case Op::Variable:
    return (*store_)[node.id] ? *(*store_)[node.id] : anyValue(*facts_, node.type);
  case Op::Load:
    return anyValue(*facts_, node.type);
  case Op::Explained:
    return value(operands[1]);
  case Op::Reinterpret:
    return reinterpret(*facts_, operands[0]->type, node.type, value(operands[0]));
  case Op::Element: {
    const Value first = facts_->settle(value(operands.front()));
    return elementBetween(*facts_, node.id, first.term,
                          operands.size() > 1 ? facts_->settle(value(operands[1])).term
                                              : first.term);
  }
  case Op::Convert:
    return convert(node);
  case Op::Less:
  case Op::LessEqual:
  case Op::Equal:
  case Op::NotEqual: {
    if (const auto twoSided = compareMagnitude(node))
      return Value::of(*twoSided);
    const Value left = value(operands[0]);
    return Value::of(compare(node.op, left, value(operands[1])));
  }
  case Op::Not:
    return Value::of(!condition(operands[0]));
  case Op::And: {
    const Formula left = condition(operands[0]);
    return Value::of(left && conditionWhere(left, operands[1]));
  }
  case Op::Or: {
    const Formula left = condition(operands[0]);
    return Value::of(left || conditionWhere(!left, operands[1]));
  }
  case Op::Select:
    return select(
        node.type, condition(operands[0]), [&](Evaluator& arm) { return arm.value(operands[1]); },
        [&](Evaluator& arm) { return arm.value(operands[2]); });
  case Op::Abs:
    return absolute(node);
  case Op::Min:
  case Op::Max:
    return extremum(node);
  case Op::Unrounded:
    return unrounded(node);
  case Op::Library:
  case Op::Apply:
    return call(node);
  default:
    break;
  }
  const Value left =
      node.op == Op::Sqrt ? narrowedByLemmas(*facts_, value(operands[0])) : value(operands[0]);
  const Value right = operands.size() > 1 ? value(operands[1]) : Value::constant(0);
  const bool isLeftUnrounded = operands.front()->op == Op::Unrounded;
  const bool isRightUnrounded = operands.back()->op == Op::Unrounded;
  Value result =
      isLeftUnrounded || isRightUnrounded
          ? floatSum(*facts_, node.type, {left, isLeftUnrounded},
                     {node.op == Op::Add ? right : exactNegation(right), isRightUnrounded})
          : arithmetic(node.op, node.type, left, right);
  // An operation makes a NaN quiet, but a compiler may drop one such as `x * 1`.
  result.isQuiet = !left.maySignal() && !right.maySignal();
  return result;
}

/// If `id` is 0, the operand is the Multiply or Divide itself. Otherwise it may hold a product that
/// was rounded to `id` bits.
Value Evaluator::unrounded(const ExprNode& node) {
  const Expr& operand = node.operands[0];
  if (node.id != 0)
    return unroundedValue(*facts_, Type::floating(node.id), value(operand));
  const Value left = value(operand->operands[0]);
  return unroundedOperation(*facts_, operand->op, node.type, left, value(operand->operands[1]));
}

Value Evaluator::arithmetic(Op op, Type type, const Value& a, const Value& b) {
  if (type.isIntegral())
    return integerOperation(*facts_, op, type, a, b);
  return type.isFloat() ? floatOperation(*facts_, op, type, a, b)
                        : realOperation(*facts_, op, a, b);
}

Value Evaluator::convert(const ExprNode& node) {
  const Expr& operand = node.operands[0];
  if (node.type == Type::boolean())
    return Value::of(condition(operand));
  return node.type.isIntegral()
             ? convertToInteger(*facts_, operand->type, node.type, value(operand))
             : convertToFloat(*facts_, operand->type, node.type, value(operand));
}

Value Evaluator::call(const ExprNode& node) {
  std::vector<Value> arguments;
  std::vector<Polynomial> terms;
  bool mayBeNan = node.type.isFloat();
  for (const Expr& operand : node.operands) {
    arguments.push_back(facts_->settle(value(operand)));
    terms.push_back(arguments.back().term);
    mayBeNan = mayBeNan || !arguments.back().nan.isFalse();
  }
  if (node.op == Op::Library)
    return libraryCall(*facts_, node.name, node.type, arguments);
  return mayBeNan ? anyValue(*facts_, node.type) : facts_->apply(node.name, terms, node.type);
}

Value Evaluator::absolute(const ExprNode& node) {
  const Value a = facts_->settle(value(node.operands[0]));
  const Value zero = Value::constant(0);
  return select(
      node.type, compare(Op::Less, a, zero),
      [&](Evaluator& arm) { return arm.arithmetic(Op::Negate, node.type, a, zero); },
      [&](Evaluator& /*arm*/) { return Value(a); });
}

Value Evaluator::extremum(const ExprNode& node) {
  const Value a = facts_->settle(value(node.operands[0]));
  const Value b = facts_->settle(value(node.operands[1]));
  const Formula first = node.op == Op::Min ? atMost(a.term, b.term) : atLeast(a.term, b.term);
  Value result = select(
      node.type, facts_->simplify(b.nan || (!a.nan && first)),
      [&](Evaluator& /*arm*/) { return Value(a); }, [&](Evaluator& /*arm*/) { return Value(b); });
  // C leaves open whether a signalling NaN is skipped, or gives a quiet one.
  for (const Value* operand : {&a, &b})
    if (node.type.isFloat() && operand->maySignal())
      result.nan = result.nan || (operand->nan && facts_->arbitraryTruth());
  result.isQuiet = a.nan.isFalse() || b.nan.isFalse() || (a.isQuiet && b.isQuiet);
  return result;
}

Formula Evaluator::compare(Op op, const Value& a, const Value& b) {
  if (op == Op::NotEqual)
    return !compare(Op::Equal, a, b);
  const Value one = Value::constant(1);
  const Value zero = Value::constant(0);
  if (a.truth && b.asConstant())
    return (*a.truth && compare(op, one, b)) || (!*a.truth && compare(op, zero, b));
  if (b.truth && a.asConstant())
    return (*b.truth && compare(op, a, one)) || (!*b.truth && compare(op, a, zero));
  // Equal after wrapping is congruent before, which keeps a polynomial identity in sight.
  if (op == Op::Equal && (a.wraps || b.wraps) && !a.truth && !b.truth &&
      (a.term - b.term).degree() > 1)
    return divisible(a.term - b.term, Rational::powerOfTwo((a.wraps ? a : b).wraps->bits));
  const Value left = facts_->settle(a);
  const Value right = facts_->settle(b);
  Formula holds = facts_->simplify(Atom{right.term - left.term, relationOf(op)});
  const Interval gap = right.range - left.range;
  if (!gap.contains(0))
    holds = Formula::constant(op != Op::Equal && gap.isNonnegative());
  else if (op == Op::LessEqual && gap.isNonnegative())
    holds = Formula();
  return !left.nan && !right.nan && holds;
}

/// |a| < b as a < b && -a < b, and the like. Unlike a case split, that bounds a.
std::optional<Formula> Evaluator::compareMagnitude(const ExprNode& node) {
  const Expr* left = insideAbs(node.operands[0]);
  const Expr* right = insideAbs(node.operands[1]);
  if ((node.op != Op::Less && node.op != Op::LessEqual) || (left == nullptr && right == nullptr))
    return std::nullopt;
  const Value a = facts_->settle(value(left != nullptr ? *left : node.operands[0]));
  const Value b = facts_->settle(value(left != nullptr ? node.operands[1] : *right));
  const Formula plain = compare(node.op, a, b);
  return left != nullptr ? plain && compare(node.op, exactNegation(a), b)
                         : plain || compare(node.op, a, exactNegation(b));
}

/// What evaluation adds to the facts is true only where the guard lets C evaluate the expression.
Formula Evaluator::conditionWhere(const Formula& guard, const Expr& expr) {
  Facts inside = *facts_;
  inside.assume(guard);
  if (!inside.feasible()) {
    facts_->assume(!guard);
    return {};
  }
  const Facts guarded = inside;
  Evaluator evaluator(inside, *store_);
  evaluator.values_ = values_;
  Formula result = evaluator.condition(expr);
  facts_->adopt(inside, guard);
  facts_->assume(implies(guard, guarded.gainedBy(inside)));
  return result;
}

Value Evaluator::select(Type type, const Formula& condition, const Arm& ifTrue,
                        const Arm& ifFalse) {
  if (condition.size() == 0)
    return condition.isTrue() ? ifTrue(*this) : ifFalse(*this);
  std::vector<std::tuple<Facts, Formula, Value>> arms;
  for (const bool taken : {true, false}) {
    Facts branch = *facts_;
    const Formula guard = taken ? condition : !condition;
    branch.assume(guard);
    Evaluator evaluator(branch, *store_);
    evaluator.values_ = values_;
    Value arm = branch.settle((taken ? ifTrue : ifFalse)(evaluator));
    arms.emplace_back(std::move(branch), guard, std::move(arm));
  }
  // It comes last, as each unknown does in its definition.
  Value result = facts_->arbitrary(type.sort());
  std::vector<Facts> branches;
  std::vector<Interval> ranges;
  for (auto& [branch, guard, arm] : arms) {
    branch.assume(equal(result.term, arm.term) && within(result.term, arm.range));
    if (!branch.feasible())
      continue;
    result.nan = result.nan || (guard && arm.nan);
    ranges.push_back(arm.range);
    branches.push_back(std::move(branch));
  }
  if (branches.empty()) {
    facts_->assume(Formula::constant(false));
    return result;
  }
  *facts_ = Facts::join(branches);
  result.range = hull(ranges.front(), ranges.back());
  result.nan = facts_->abbreviate(result.nan);
  return result;
}

} // namespace invgen::symbolic
