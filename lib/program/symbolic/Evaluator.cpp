#include "program/symbolic/Evaluator.h"

#include "logic/BasicSet.h"
#include "program/symbolic/Arithmetic.h"
#include "program/symbolic/Binders.h"
#include "program/symbolic/Elements.h"

#include <algorithm>

namespace invgen::symbolic {
namespace {

Relation relationOf(Op op) {
  if (op == Op::Less)
    return Relation::Positive;
  return op == Op::LessEqual ? Relation::NonNegative : Relation::Zero;
}

/// Without the conversions of a float that are exact.
Expr unwidened(const Expr& expr) {
  if (expr->op != Op::Convert || expr->type.isIntegral())
    return expr;
  const Expr& operand = expr->operands[0];
  const bool isExact =
      !expr->type.isFloat() || (operand->type.isFloat() && operand->type.bits <= expr->type.bits);
  return isExact ? unwidened(operand) : expr;
}

/// The operand of an absolute value that is no integer.
const Expr* insideAbs(const Expr& expr) {
  const Expr inner = unwidened(expr);
  return inner->op == Op::Abs && !inner->type.isIntegral() ? inner->operands.data() : nullptr;
}

bool isLeaf(const Expr& expr) {
  return expr->op == Op::Variable || expr->op == Op::Constant || expr->op == Op::Indeterminate;
}

/// Adds the factors of a floating product, but takes out each variable that comes twice.
void addOddFactors(const Expr& expr, std::vector<Expr>& factors, int depth = 4) {
  const Expr inner = unwidened(expr);
  const auto isSame = [&](const Expr& other) {
    return inner->op == Op::Variable && other->op == Op::Variable && other->id == inner->id;
  };
  if (inner->op == Op::Multiply && inner->type.isFloat() && depth > 0) {
    for (const Expr& operand : inner->operands)
      addOddFactors(operand, factors, depth - 1);
  } else if (std::erase_if(factors, isSame) == 0) {
    factors.push_back(inner);
  }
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
  if (result.nan.isFalse() && !result.range.isNonpositive() && !result.range.isNonnegative() &&
      isScaledSquare(expr))
    result.range = intersect(result.range, {0, std::nullopt});
  if (result.truth)
    result.truth = facts_->abbreviate(*result.truth);
  return values_[expr.get()] = std::move(result);
}

/// A value with a rounding error does not show that `gain * x * x` has one factor twice.
bool Evaluator::isScaledSquare(const Expr& expr) {
  const Expr& product = expr->op == Op::Unrounded && expr->id == 0 ? expr->operands[0] : expr;
  if (product->op != Op::Multiply || !product->type.isFloat())
    return false;
  std::vector<Expr> factors;
  addOddFactors(product, factors);
  return std::ranges::all_of(
      factors, [&](const Expr& factor) { return value(factor).range.isNonnegative(); });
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
    if (expr->op == (holds ? Op::Less : Op::LessEqual))
      narrowToNeighbour(unwidened(expr->operands[holds ? 0 : 1]),
                        unwidened(expr->operands[holds ? 1 : 0]));
  }
}

/// A float that is less than a constant is at most the float before that.
void Evaluator::narrowToNeighbour(const Expr& lesser, const Expr& greater) {
  const bool isUpper = greater->op == Op::Constant;
  const Expr& number = isUpper ? lesser : greater;
  const Expr& limit = isUpper ? greater : lesser;
  if (number->op != Op::Variable || limit->op != Op::Constant)
    return;
  if (const Value known = facts_->refresh(value(number)); known.isSettled() && known.nan.isFalse())
    assumeBelow(*facts_, number->type, isUpper ? known.term : -known.term,
                isUpper ? limit->value : -limit->value);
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
  case Op::Bound:
  case Op::Recur:
    return anyValue(*facts_, node.type);
  case Op::Exists:
  case Op::Sum:
  case Op::Recursion:
    return binderValue(*facts_, *store_, makeExpr(node));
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
    if (std::optional<Value> cell = lookUp(node))
      return std::move(*cell);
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
  const auto [left, right] = operandsOf(node);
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

/// What is nonlinear knows its operands only by their ranges, so those are worth narrowing.
std::pair<Value, Value> Evaluator::operandsOf(const ExprNode& node) {
  Value left = value(node.operands[0]);
  Value right = node.operands.size() > 1 ? value(node.operands[1]) : Value::constant(0);
  if (node.op == Op::Sqrt ||
      (!node.type.isIntegral() && !right.term.isConstant() &&
       (node.op == Op::Divide || (node.op == Op::Multiply && !left.term.isConstant()))))
    return {narrowedByLemmas(*facts_, std::move(left)),
            narrowedByLemmas(*facts_, std::move(right))};
  return {std::move(left), std::move(right)};
}

/// If `id` is 0, the operand is the Multiply or Divide itself. Otherwise it may hold a product that
/// was rounded to `id` bits.
Value Evaluator::unrounded(const ExprNode& node) {
  const Expr& operand = node.operands[0];
  if (node.id != 0)
    return unroundedValue(*facts_, Type::floating(node.id), value(operand));
  const auto [left, right] = operandsOf(*operand);
  return unroundedOperation(*facts_, operand->op, node.type, left, right);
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
    arguments.push_back(facts_->settle(narrowedByLemmas(*facts_, value(operand))));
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
  result.nan = a.nan && b.nan;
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

/// `p == a ? x : p == b ? y : z` with nothing to evaluate in its arms, as a read of an array's
/// cells is. It needs no copy of the facts for each arm.
std::optional<Value> Evaluator::lookUp(const ExprNode& node) {
  const Expr& test = node.operands[0];
  if (test->op != Op::Equal || !test->operands[0]->type.isIntegral())
    return std::nullopt;
  const Expr& place = test->operands[0];
  std::vector<const ExprNode*> chain;
  std::set<Rational> keys;
  for (const ExprNode* link = &node; link->op == Op::Select; link = link->operands[2].get()) {
    const ExprNode& each = *link->operands[0];
    if (each.op != Op::Equal || each.operands[0] != place || each.operands[1]->op != Op::Constant ||
        !isLeaf(link->operands[1]) ||
        !(isLeaf(link->operands[2]) || link->operands[2]->op == Op::Select))
      return std::nullopt;
    if (!keys.insert(each.operands[1]->value).second)
      return std::nullopt;
    chain.push_back(link);
  }
  const Polynomial key = facts_->settle(value(place)).term;
  std::vector<std::pair<Formula, Expr>> arms;
  std::vector<Formula> misses;
  Bounds missed;
  bool mayMiss = missed.assume(key, facts_->path().bounds.range(key));
  for (const Var var : key.variables())
    mayMiss = mayMiss && missed.assume(var, facts_->path().bounds.range(var));
  for (const ExprNode* link : chain) {
    const Formula hit = facts_->simplify(equal(key, link->operands[0]->operands[1]->value));
    if (mayMiss && !hit.isFalse()) {
      arms.emplace_back(hit, link->operands[1]);
      mayMiss = missed.assume(misses.emplace_back(!hit));
    }
  }
  if (mayMiss)
    arms.emplace_back(Formula::all(std::move(misses)), chain.back()->operands[2]);
  if (arms.size() == 1)
    return value(arms.front().second);
  std::vector<Value> values;
  for (const auto& [guard, arm] : arms) {
    values.push_back(facts_->settle(value(arm)));
    // There a test says something of its arm.
    if (std::ranges::any_of(key.variables(),
                            [&](Var var) { return values.back().term.degreeIn(var) > 0; }))
      return std::nullopt;
  }
  Value result = facts_->arbitrary(node.type.sort());
  std::vector<Formula> cases;
  for (std::size_t i = 0; i < arms.size(); ++i) {
    cases.push_back(arms[i].first && equal(result.term, values[i].term));
    result.range = i == 0 ? values[i].range : hull(result.range, values[i].range);
    result.nan = result.nan || (arms[i].first && values[i].nan);
  }
  facts_->constrain(Formula::any(std::move(cases)));
  facts_->assume(within(result.term, result.range));
  result.nan = facts_->abbreviate(result.nan);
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
    // "NaN or at most 1" gives a bound only once an inner test has ruled out the NaN.
    branch.assumeLemma(guard_);
    Evaluator evaluator(branch, *store_);
    evaluator.values_ = values_;
    evaluator.guard_ = guard;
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
