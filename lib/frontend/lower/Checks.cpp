#include "frontend/lower/Checks.h"

#include <fmt/format.h>

namespace invgen::frontend {
namespace {

/// That a signed operation has a defined result, or null if it always has.
Expr staysInRange(Op op, Type type, const std::vector<Expr>& operands) {
  const Interval range = type.range();
  const Expr& a = operands.front();
  const Expr& b = operands.back();
  if (op == Op::Divide || op == Op::Remainder)
    return isConstant(b) && b->value != -1
               ? nullptr
               : either(compare(Op::NotEqual, b, -1), compare(Op::NotEqual, a, *range.low));
  if (op == Op::ShiftLeft) {
    const Expr largest = fold(Op::ShiftRight, type, {constantExpr(type, *range.high), b});
    return both(between(0, convert(Type::integer(), b), type.bits - 1),
                both(negation(compareWithZero(Op::Less, a)), compare(Op::LessEqual, a, largest)));
  }
  if (!canWrap(op) && op != Op::Abs)
    return nullptr;
  std::vector<Expr> exact;
  for (const Expr& operand : operands)
    exact.push_back(convert(Type::integer(), operand));
  return between(*range.low, fold(op, Type::integer(), std::move(exact)), *range.high);
}

/// With `{0}` and `{1}` for the operands.
std::string patternOf(const ExprNode& operation) {
  static const std::map<Op, std::string> patterns{
      {Op::Convert, "{0}"},         {Op::Negate, "-({0})"},    {Op::Abs, "abs({0})"},
      {Op::Sqrt, "sqrt({0})"},      {Op::Add, "{0} + {1}"},    {Op::Subtract, "{0} - {1}"},
      {Op::Multiply, "{0} * {1}"},  {Op::Divide, "{0} / {1}"}, {Op::Remainder, "{0} / {1}"},
      {Op::ShiftLeft, "{0} << {1}"}};
  if (operation.op == Op::Library)
    return operation.name + (operation.operands.size() == 1 ? "({0})" : "({0}, {1})");
  return patterns.at(operation.op);
}

std::string misfit(const ExprNode& operation) {
  const Interval range = operation.type.range();
  return fmt::format("{} does not fit {} {}-bit integer, which holds {} to {}",
                     patternOf(operation),
                     operation.type.kind == Type::Kind::Signed ? "a signed" : "an unsigned",
                     operation.type.bits, range.low->toString(), range.high->toString());
}

class Checker {
public:
  Checker(Context& context, const Node& site, const ExprNode& operation)
      : context_(&context), site_(&site), operation_(&operation), op_(operation.op),
        type_(operation.type), first_(operation.operands.front()),
        last_(operation.operands.back()) {}

  void checkInteger() const {
    if ((op_ == Op::Divide || op_ == Op::Remainder) &&
        constantValue(*site_->children.back()).value_or(0).isZero())
      check(Property::Kind::DivisionByZero, compareWithZero(Op::NotEqual, last_),
            "{0} is divided by 0");
    if (type_.kind == Type::Kind::Signed &&
        !(context_->target().signedOverflowWraps && canWrap(op_)))
      if (const Expr condition = staysInRange(op_, type_, operation_->operands))
        check(Property::Kind::Overflow, condition,
              op_ == Op::ShiftLeft ? "C does not define {0} << {1} in a signed integer of " +
                                         std::to_string(type_.bits) + " bits"
                                   : misfit(*operation_));
  }

  void checkConversion() const {
    const Interval range = type_.range();
    const Expr value = convert(Type::real(), first_);
    check(Property::Kind::Conversion,
          both(compare(Op::Less, constantExpr(value->type, *range.low - 1), value),
               compare(Op::Less, value, *range.high + 1)),
          misfit(*operation_));
  }

  void checkFinite() const {
    const bool rounds =
        (op_ >= Op::Add && op_ <= Op::Divide) || op_ == Op::Sqrt || op_ == Op::Library ||
        (op_ == Op::Convert && first_->type.isFloat() && first_->type.bits > type_.bits);
    Expr condition;
    if (rounds && type_.isFloat())
      condition =
          compare(Op::Less, makeExpr(Op::Abs, type_, {makeExpr(*operation_)}), infinityAsReal());
    else if (op_ == Op::Divide)
      condition = compareWithZero(Op::NotEqual, last_);
    else if (op_ == Op::Sqrt || op_ == Op::Library)
      condition = compare(Op::Equal, makeExpr(*operation_), makeExpr(*operation_));
    if (condition)
      check(Property::Kind::Finite, condition,
            patternOf(*operation_) + " gives NaN or an infinity");
  }

private:
  void check(Property::Kind kind, const Expr& condition, std::string failure) const {
    Builder& builder = context_->builder;
    builder.check(
        condition,
        builder.property(kind, site_->extent, site_->extent.text(), {site_}, std::move(failure)),
        operation_->operands);
  }

  Context* context_;
  const Node* site_;
  const ExprNode* operation_;
  Op op_;
  Type type_;
  Expr first_;
  Expr last_;
};

} // namespace

bool canWrap(Op op) { return (op >= Op::Negate && op <= Op::Multiply) || op == Op::ShiftLeft; }

void checkOperation(Context& context, const Node& site, const ExprNode& operation) {
  const Type type = operation.type;
  const bool isWord = type.kind == Type::Kind::Signed || type.kind == Type::Kind::Unsigned;
  const bool checksWord = context.options.checkOverflow && isWord && operation.op != Op::Convert;
  const bool checksFloat =
      context.options.checkFloat && !context.isGhost && !operation.operands[0]->type.isIntegral();
  // The likes of `-1` and `x / 2` are not worth a line of the report.
  if (const std::optional<Rational> value =
          checksWord || checksFloat ? constantValue(site) : std::nullopt;
      value && value->abs() < infinityAsReal())
    return;
  const Checker checker(context, site, operation);
  if (checksWord)
    checker.checkInteger();
  else if (checksFloat && isWord)
    checker.checkConversion();
  else if (checksFloat && !type.isIntegral())
    checker.checkFinite();
}

void checkUnmodelledOperation(Context& context, const Node& site, Op op, const CType& type) {
  const bool isPartial = op >= Op::Convert && op <= Op::ShiftLeft;
  if (isPartial && (type.isFloating ? context.options.checkFloat
                                    : context.options.checkOverflow && op != Op::Convert))
    context.builder.check(
        context.builder.approximate(Type::boolean(), "an operation on '" + type.spelling + "'"),
        context.builder.property(type.isFloating ? Property::Kind::Finite
                                                 : Property::Kind::Overflow,
                                 site.extent, site.extent.text(), {&site}));
}

} // namespace invgen::frontend
