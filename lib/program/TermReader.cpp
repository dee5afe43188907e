#include "program/TermReader.h"

#include "program/Memory.h"

namespace invgen {
namespace {

using Number = TermReader::Number;
using TermKind = terms::Application::Kind;

Polynomial floorQuotient(const Polynomial& value, const Rational& divisor) {
  return terms::choice(atLeast(value, 0), terms::quotient(value, divisor),
                       terms::quotient(value - divisor + 1, divisor));
}

bool isPowerOfTwo(const Polynomial& value) {
  const Rational number = value.constantTerm();
  return value.isConstant() && number >= 1 && Rational::powerOfTwo(number.floorLog2()) == number;
}

/// That a number is not 0, with no detour over a term for a truth value.
Formula isNonzero(const Polynomial& value) {
  const std::optional<Var> var = value.asVariable();
  const terms::Application* choice = var ? terms::applicationOf(*var) : nullptr;
  if (choice == nullptr || choice->kind != TermKind::Choice || !choice->arguments[0].isConstant() ||
      !choice->arguments[1].isConstant())
    return !equal(value, 0);
  return (choice->condition && !equal(choice->arguments[0], 0)) ||
         (!choice->condition && !equal(choice->arguments[1], 0));
}

/// The same, but `x % 2 == 0` is a divisibility.
Formula isZero(const Polynomial& value) {
  for (const Var var : value.variables()) {
    const terms::Application* ratio = terms::applicationOf(var);
    if (ratio == nullptr || ratio->kind != TermKind::Quotient)
      continue;
    const Polynomial& divisor = ratio->arguments[1];
    if (divisor.isConstant() && !divisor.isZero() && value == ratio->arguments[0] - var * divisor)
      return divisible(ratio->arguments[0], divisor.constantTerm().abs());
  }
  return !isNonzero(value);
}

} // namespace

Number TermReader::number(const Expr& expr) {
  if (const auto known = scopes_.back().known.find(expr.get()); known != scopes_.back().known.end())
    return known->second;
  Number result = compute(*expr);
  return scopes_.back().known[expr.get()] = std::move(result);
}

Formula TermReader::truth(const Expr& expr) {
  const Number value = number(expr);
  return value.nan || !isZero(value.term);
}

Number TermReader::compute(const ExprNode& node) {
  if (const std::optional<Formula> holds = predicate(node))
    return {terms::choice(*holds, 1, 0)};
  const Scope& scope = scopes_.back();
  switch (node.op) {
  case Op::Constant:
    return {leaves_.guess ? leaves_.guess(node) : node.value};
  case Op::Variable:
    return leaves_.variable(node);
  case Op::Explained:
    return number(node.operands[1]);
  case Op::Element:
    return node.operands.size() == 1 ? element(node) : unspecified(node.type);
  case Op::Bound:
    return scope.bound.contains(node.id) ? Number{scope.bound.at(node.id)} : unspecified(node.type);
  case Op::Sum:
    return node.type == Type::integer() ? Number{sum(node)} : unspecified(node.type);
  case Op::Recursion:
  case Op::Recur:
    return node.type.isIntegral() && (node.op == Op::Recursion || scope.function == node.id)
               ? Number{recursion(node)}
               : unspecified(node.type);
  case Op::Select: {
    const Formula test = truth(node.operands[0]);
    const Number a = number(node.operands[1]);
    const Number b = number(node.operands[2]);
    return {terms::choice(test, a.term, b.term), (test && a.nan) || (!test && b.nan)};
  }
  default:
    break;
  }
  std::optional<Number> result = node.op == Op::Convert ? convert(node) : arithmetic(node);
  return result ? std::move(*result) : unspecified(node.type);
}

std::optional<Formula> TermReader::predicate(const ExprNode& node) {
  const std::vector<Expr>& operands = node.operands;
  if (node.op == Op::Not || (node.op == Op::Convert && node.type == Type::boolean()))
    return node.op == Op::Not ? !truth(operands[0]) : truth(operands[0]);
  if (node.op == Op::And || node.op == Op::Or) {
    const Formula left = truth(operands[0]);
    return node.op == Op::And ? left && truth(operands[1]) : left || truth(operands[1]);
  }
  if (node.op == Op::Exists)
    return exists(node);
  if ((node.op == Op::Equatable || node.op == Op::Ordered) && node.id == settledId)
    return Formula();
  if (node.op < Op::Less || node.op > Op::NotEqual)
    return std::nullopt;
  const Number a = number(operands[0]);
  const Number b = number(operands[1]);
  const Formula holds = !a.nan && !b.nan &&
                        (node.op == Op::Less        ? less(a.term, b.term)
                         : node.op == Op::LessEqual ? atMost(a.term, b.term)
                                                    : isZero(a.term - b.term));
  return node.op == Op::NotEqual ? !holds : holds;
}

std::optional<Number> TermReader::arithmetic(const ExprNode& node) {
  if (node.op == Op::Unrounded && leaves_.guess)
    return number(node.operands[0]);
  const bool rounds = node.type.isFloat() && !leaves_.guess;
  const bool isKnown = (node.op >= Op::Negate && node.op <= Op::BitXor) ||
                       (node.op >= Op::Abs && node.op <= Op::Max);
  if (!isKnown || node.type == Type::boolean() ||
      (rounds && node.op != Op::Negate && node.op != Op::Abs))
    return std::nullopt;
  const Number a = number(node.operands.front());
  const Number b = number(node.operands.back());
  std::optional<Polynomial> result;
  if (node.op == Op::Negate)
    result = -a.term;
  else if (node.op == Op::Abs)
    result = terms::choice(less(a.term, 0), -a.term, a.term);
  else if (node.op == Op::Add || node.op == Op::Subtract)
    result = node.op == Op::Add ? a.term + b.term : a.term - b.term;
  else if (node.op == Op::Multiply)
    result = a.term * b.term;
  else if ((node.op == Op::Min || node.op == Op::Max) && (a.nan || b.nan).isFalse())
    result = terms::choice(node.op == Op::Min ? less(a.term, b.term) : greater(a.term, b.term),
                           a.term, b.term);
  else if (node.type.isIntegral())
    result = integerOperation(node, a.term, b.term);
  else if (node.op == Op::Divide && b.term.isConstant() && !b.term.isZero())
    result = a.term * (1 / b.term.constantTerm());
  if (!result)
    return std::nullopt;
  return Number{node.type.kind == Type::Kind::Unsigned ? wrapped(*result, node.type) : *result,
                a.nan || b.nan};
}

std::optional<Polynomial> TermReader::integerOperation(const ExprNode& node, const Polynomial& a,
                                                       const Polynomial& b) {
  constexpr unsigned widest = 64;
  const unsigned width = node.type.bits > 0 ? node.type.bits : widest;
  // A remainder by 0 is unspecified too.
  if (node.op == Op::Divide ||
      (node.op == Op::Remainder &&
       (node.type != Type::integer() || leaves_.guess || (b.isConstant() && !b.isZero()))))
    return node.op == Op::Divide ? terms::quotient(a, b) : a - terms::quotient(a, b) * b;
  if (node.op == Op::Remainder)
    return terms::choice(equal(b, 0), unspecified(node.type).term, a - terms::quotient(a, b) * b);
  if (node.op == Op::BitNot)
    return -a - 1;
  if (node.op == Op::BitAnd && isPowerOfTwo(b + 1))
    return a - floorQuotient(a, b.constantTerm() + 1) * (b + 1);
  if (!b.isConstant() || !Interval{0, width - 1}.contains(b.constantTerm()))
    return std::nullopt;
  const Rational factor = Rational::powerOfTwo(b.constantTerm().toInt64().value_or(0));
  if (node.op == Op::ShiftRight)
    return floorQuotient(a, factor);
  if (node.op == Op::ShiftLeft && (node.type.kind != Type::Kind::Signed || leaves_.guess))
    return a * factor;
  return std::nullopt;
}

std::optional<Number> TermReader::convert(const ExprNode& node) {
  const Type from = node.operands[0]->type;
  const Type to = node.type;
  if (to.isIntegral() && !from.isIntegral())
    return std::nullopt;
  if (to.isFloat() && !leaves_.guess && !(from.isFloat() && from.bits <= to.bits))
    return std::nullopt;
  const Number value = number(node.operands[0]);
  // No valid index comes near the end of the addresses.
  const bool fits = !to.isIntegral() || to.range().contains(from.range()) ||
                    (scopes_.back().isIndex && to == addressType() && from == Type::integer());
  return fits ? value : Number{wrapped(value.term, to)};
}

Polynomial TermReader::wrapped(const Polynomial& value, Type type) const {
  const Interval range = type.range();
  const Rational modulus = Rational::powerOfTwo(type.bits);
  if (!range.low || (leaves_.guess && !value.isConstant()))
    return value;
  return value - floorQuotient(value - *range.low, modulus) * modulus;
}

Number TermReader::element(const ExprNode& node) {
  scopes_.push_back({scopes_.back().bound, scopes_.back().function, true});
  const Polynomial index = number(node.operands[0]).term;
  scopes_.pop_back();
  Number result{leaves_.element(node.id, index)};
  if (node.type.isFloat() && !leaves_.guess)
    result.nan = atLeast(result.term, infinityAsReal()) && unspecified(node.type).nan;
  return result;
}

std::vector<Var> TermReader::bind(std::uint32_t id, std::size_t count) {
  Scope inner{scopes_.back().bound, scopes_.back().function};
  std::vector<Var> binders;
  for (std::uint32_t i = 0; i < count; ++i)
    inner.bound[id + i] = binders.emplace_back(terms::bound(nextBound_++));
  scopes_.push_back(std::move(inner));
  return binders;
}

/// Quantifiers of one kind that follow each other are one.
Formula TermReader::exists(const ExprNode& node) {
  std::vector<Var> binders = bind(node.id, 1);
  std::vector<Formula> parts = truth(node.operands[0]).conjuncts();
  scopes_.pop_back();
  for (Formula& part : parts) {
    const std::vector<Var> vars = part.variables();
    const terms::Application* inner = vars.size() == 1 ? terms::applicationOf(vars[0]) : nullptr;
    if (inner == nullptr || inner->kind != TermKind::Some || part != atLeast(vars[0], 1))
      continue;
    Substitution names;
    for (const Var binder : inner->binders)
      names[binder] = binders.emplace_back(terms::bound(nextBound_++));
    part = terms::rewrite(inner->condition, names);
  }
  return terms::some(std::move(binders), Formula::all(std::move(parts)));
}

Polynomial TermReader::sum(const ExprNode& node) {
  const Polynomial first = number(node.operands[1]).term;
  const Polynomial last = number(node.operands[2]).term;
  const Var binder = bind(node.id, 1).front();
  const Polynomial body = number(node.operands[0]).term;
  scopes_.pop_back();
  return terms::choice(atMost(first, last),
                       terms::total(binder, body, last + 1) - terms::total(binder, body, first), 0);
}

Polynomial TermReader::recursion(const ExprNode& node) {
  terms::Application call{.kind = TermKind::Recur};
  for (std::size_t i = node.op == Op::Recur ? 0 : 2; i < node.operands.size(); ++i)
    call.arguments.push_back(number(node.operands[i]).term);
  if (node.op == Op::Recursion) {
    call.kind = TermKind::Recursion;
    call.name = node.name;
    call.binders = bind(node.id, call.arguments.size());
    scopes_.back().function = node.id;
    call.body = number(node.operands[0]).term;
    call.measure = number(node.operands[1]).term;
    if (terms::symbolsOf(call.measure).hasRecur)
      call.measure = -1;
    scopes_.pop_back();
  }
  return terms::make(std::move(call));
}

Number TermReader::unspecified(Type type) {
  const auto any = [&](Type values) {
    terms::Application call{.function = leaves_.function(values)};
    // Every scope counts, since an inner one may hide a name.
    std::set<Var> around;
    for (const Scope& scope : scopes_)
      for (const auto& [id, var] : scope.bound)
        around.insert(var);
    call.arguments.assign(around.begin(), around.end());
    return terms::make(std::move(call));
  };
  Number result{any(type)};
  if (!type.isIntegral() && !leaves_.guess)
    result.nan = atLeast(any(Type::boolean()), 1);
  return result;
}

} // namespace invgen
