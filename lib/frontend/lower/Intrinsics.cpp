#include "frontend/lower/Intrinsics.h"

#include "frontend/lower/Checks.h"
#include "frontend/lower/Externals.h"
#include "frontend/lower/Lvalues.h"
#include "frontend/syntax/Conventions.h"

#include <algorithm>

namespace invgen::frontend {
namespace {

/// How many of the bits from `first` up to `end` pass a test, which gets the bit's value.
Expr countBits(unsigned first, unsigned end, const std::function<Expr(const Rational&)>& test) {
  Expr count = constantExpr(Type::signedInt(32), 0);
  for (unsigned bit = first; bit < end; ++bit)
    count = arithmetic(Op::Add, count, convert(count->type, test(Rational::powerOfTwo(bit))));
  return count;
}

/// `x` is unsigned. Null if the name is of no function of one word.
Expr ofWord(Builder& builder, std::string_view name, const Expr& x) {
  const unsigned width = x->type.bits;
  const auto digit = [&](const Rational& place, const Rational& base) {
    return arithmetic(Op::Remainder, arithmetic(Op::Divide, x, place), base);
  };
  const auto leading = [&] {
    return countBits(0, width, [&](const Rational& bit) { return compare(Op::Less, x, bit); });
  };
  const auto trailing = [&] {
    return countBits(
        1, width, [&](const Rational& bit) { return compareWithZero(Op::Equal, digit(1, bit)); });
  };
  const auto ones = [&] {
    return countBits(0, width, [&](const Rational& bit) { return digit(bit, 2); });
  };
  const Expr isZero = compareWithZero(Op::Equal, x);
  if (name == "arm_clz")
    return leading();
  if (name == "clz" || name == "ctz")
    return choose(
        isZero,
        builder.approximate(Type::signedInt(32), "the undefined '" + std::string(name) + "' of 0"),
        name == "clz" ? leading() : trailing());
  if (name == "ffs")
    return choose(isZero, constantExpr(Type::signedInt(32), 0), arithmetic(Op::Add, trailing(), 1));
  if (name == "popcount" || name == "parity")
    return name == "parity" ? arithmetic(Op::Remainder, ones(), 2) : ones();
  if (name != "bswap")
    return nullptr;
  Expr swapped = constantExpr(x->type, 0);
  for (unsigned bit = 0; bit < width; bit += 8)
    swapped = arithmetic(Op::Add, arithmetic(Op::Multiply, swapped, 256),
                         digit(Rational::powerOfTwo(bit), 256));
  return swapped;
}

Expr saturated(const Expr& value, const Rational& low, const Rational& high) {
  return choose(
      compare(Op::Less, value, low), constantExpr(value->type, low),
      choose(compare(Op::LessEqual, value, high), value, constantExpr(value->type, high)));
}

/// Null if the name is of none of Arm's saturating instructions.
Expr ofSaturation(std::string_view name, const Expr& a, const Expr& b) {
  const auto wide = [](const Expr& word) {
    return convert(Type::signedInt(64), convert(Type::signedInt(32), word));
  };
  if (name == "arm_qadd" || name == "arm_qsub")
    return saturated(arithmetic(name == "arm_qadd" ? Op::Add : Op::Subtract, wide(a), wide(b)),
                     INT32_MIN, INT32_MAX);
  if (!isOneOf(name, "arm_ssat arm_usat") || !isConstant(b))
    return nullptr;
  const Rational bits = b->value - (name == "arm_ssat" ? 1 : 0);
  if (!Interval{0, 31}.contains(bits))
    return nullptr;
  const Rational end = Rational::powerOfTwo(*bits.toInt64());
  return saturated(wide(a), name == "arm_ssat" ? -end : 0, end - 1);
}

/// Such as `add_overflow` or `umull_overflow`. Null if the name is of no such function.
Expr withOverflow(Context& context, const Invocation& invocation, std::string_view name) {
  const auto has = [&](const char* word) { return name.find(word) <= 1; };
  if (!name.ends_with("_overflow") || !(has("add") || has("sub") || has("mul")) ||
      !invocation.site.child(2).type->isPointer())
    return nullptr;
  const CType& type = *invocation.site.child(2).type->element;
  if (!type.isNumber() || type.isFloating)
    return nullptr;
  Builder& builder = context.builder;
  const Expr exact =
      builder.snapshot(arithmetic(has("add")   ? Op::Add
                                  : has("sub") ? Op::Subtract
                                               : Op::Multiply,
                                  convert(Type::integer(), invocation.arguments[0]),
                                  convert(Type::integer(), invocation.arguments[1])));
  store(context, {&type, std::nullopt, invocation.arguments[2]}, exact);
  const Interval range = type.scalar.range();
  return negation(between(*range.low, exact, *range.high));
}

void runAssembly(Context& context, const Invocation& invocation, bool clobbersMemory) {
  const std::string what = "what this inline assembly does";
  context.builder.addAssumption("inline assembly changes only what its operands and clobbers say");
  if (clobbersMemory)
    approximateCall(context, invocation.site, invocation.arguments, what);
  else
    context.builder.endRuns(what);
}

} // namespace

std::optional<Expr> callIntrinsic(Context& context, const Invocation& invocation,
                                  std::string_view name) {
  const std::vector<Expr>& arguments = invocation.arguments;
  if (name == assemblyName || name == memoryAssemblyName) {
    runAssembly(context, invocation, name == memoryAssemblyName);
    return nullptr;
  }
  const auto isWord = [&](std::size_t i) {
    return invocation.typeOf(i).isNumber() && !invocation.typeOf(i).isFloating;
  };
  Expr result;
  if (arguments.size() == 1 && isWord(0) && arguments[0]->type.bits >= 8)
    result = ofWord(context.builder, name.substr(0, name.find_last_not_of("l123468") + 1),
                    context.builder.snapshot(
                        convert(Type::unsignedInt(arguments[0]->type.bits), arguments[0])));
  else if (arguments.size() == 1 && invocation.typeOf(0).isNumber() &&
           isOneOf(name, "lround lroundf llround llroundf lrint lrintf llrint llrintf"))
    result = makeExpr({.op = Op::Library,
                       .type = arguments[0]->type,
                       .operands = arguments,
                       .name = name.find("round") != std::string_view::npos ? "round" : "rint"});
  else if (arguments.size() == 2 && isWord(0) && isWord(1))
    result = ofSaturation(name, arguments[0], arguments[1]);
  else if (arguments.size() == 3 && isWord(0) && isWord(1))
    result = withOverflow(context, invocation, name);
  if (!result || !invocation.callee.result->isNumber())
    return std::nullopt;
  checkOperation(context, invocation.site,
                 {Op::Convert, invocation.callee.result->scalar, {result}});
  return convert(invocation.callee.result->scalar, result);
}

} // namespace invgen::frontend
