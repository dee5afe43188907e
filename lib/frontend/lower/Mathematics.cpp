// The part of the library that <math.h> declares.

#include "frontend/lower/Arithmetic.h"
#include "frontend/lower/Checks.h"
#include "frontend/lower/Library.h"
#include "frontend/syntax/Conventions.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

Expr classified(std::string_view name, const Expr& x) {
  if (name.ends_with("isnan"))
    return compare(Op::NotEqual, x, x);
  if (!x->type.isFloat())
    return truth(name == "isfinite");
  return compare(name == "isfinite" ? Op::Less : Op::Equal, fold(Op::Abs, x->type, {x}),
                 infinityAsReal());
}

/// Null if the function is no test.
Expr mathTest(Context& context, std::string_view name, const Expr& x, const Expr& y, Type result) {
  if (name == "isinf_sign" || name.ends_with("isinf")) {
    const Expr tellsSign =
        name == "isinf_sign" ? truth(true)
                             : context.builder.approximate(Type::boolean(), "the sign of 'isinf'");
    return choose(classified(name, x),
                  choose(both(compareWithZero(Op::Less, x), tellsSign), constantExpr(result, -1),
                         constantExpr(result, 1)),
                  constantExpr(result, 0));
  }
  if (isOneOf(name, "isnan __isnan isfinite"))
    return convert(result, classified(name, x));
  if (name == "isunordered")
    return convert(result, either(classified("isnan", x), classified("isnan", y)));
  if (!name.starts_with("is"))
    return nullptr;
  const Op op = name.ends_with("equal") ? Op::LessEqual : Op::Less;
  return convert(result, name.starts_with("isless") ? compare(op, x, y) : compare(op, y, x));
}

} // namespace

Expr callMath(Context& context, const Invocation& invocation) {
  static const std::map<std::string_view, Op> operations = {
      {"abs", Op::Abs},     {"fabs", Op::Abs},  {"fmin", Op::Min}, {"fmax", Op::Max},
      {"floor", Op::Floor}, {"ceil", Op::Ceil}, {"sqrt", Op::Sqrt}};
  const std::string_view name = *mathFunction(invocation.callee.name);
  const CType& type = *invocation.site.type;
  const bool isBinary = isOneOf(name, "fmin fmax hypot pow atan2 fmod copysign isgreater "
                                      "isgreaterequal isless islessequal isunordered");
  const std::vector<Expr>& operands = invocation.arguments;
  for (std::size_t i = 0; i < operands.size(); ++i)
    if (!invocation.typeOf(i).isNumber())
      return nullptr;
  const bool isTest = name.starts_with("is") || name.starts_with("__is");
  if (!type.isNumber() || operands.size() != (isBinary ? 2 : 1) ||
      type.isFloating == (isTest || name == "abs") ||
      std::ranges::any_of(operands, [&](const Expr& operand) {
        return operand->type != (isTest ? operands[0]->type : type.scalar);
      }))
    return nullptr;
  const Expr x = operands.front();
  if (isTest)
    return mathTest(context, name, x, operands.back(), type.scalar);
  if (const auto known = operations.find(name); known != operations.end())
    return operate(context, invocation.site, known->second, type.scalar, operands);
  if (name == "trunc")
    return choose(compareWithZero(Op::Less, x), fold(Op::Ceil, x->type, {x}),
                  fold(Op::Floor, x->type, {x}));
  ExprNode call{
      .op = Op::Library, .type = type.scalar, .operands = operands, .name = std::string(name)};
  checkOperation(context, invocation.site, call);
  return makeExpr(std::move(call));
}

} // namespace invgen::frontend
