#include "Expressions.h"

#include <array>

namespace invgen::differential {
namespace {

/// The parts in order. Unlike the operands of `+`, a list's are evaluated in a fixed order, so a
/// seed gives the same program with every compiler.
std::string group(std::initializer_list<std::string> parts) {
  std::string text = "(";
  for (const std::string& part : parts)
    text += part;
  return text + ")";
}

const std::vector<CType>& integerTypes() {
  static const std::vector<CType> types{{"int", "int"},
                                        {"int", "int"},
                                        {"unsigned", "uint", 4, false, false},
                                        {"long long", "longlong", 8},
                                        {"unsigned long long", "ulonglong", 8, false, false},
                                        {"long", "long", 8},
                                        {"short", "short", 2},
                                        {"unsigned short", "ushort", 2, false, false},
                                        {"signed char", "char", 1},
                                        {"unsigned char", "uchar", 1, false, false},
                                        {"_Bool", "bool", 1, false, false}};
  return types;
}

} // namespace

CType Expressions::integerType() {
  return integerTypes()[dice_->below(style_.allTypes ? integerTypes().size() : 3)];
}

CType Expressions::type() {
  if (!style_.floats || dice_->oneIn(4))
    return integerType();
  return dice_->oneIn(2) ? CType{"float", "float", 4, true} : CType{"double", "double", 8, true};
}

std::string Expressions::constant(bool isFloat) {
  constexpr std::array plain{"0.5",  "0.25f", "0.1",  "0.1f", "1.0",
                             "2.0f", "0.9",   "-0.7", "3.0",  "0.0"};
  constexpr std::array extreme{"1e30f", "1e300", "1e-40f", "16777216.0f", "1e-320", "1e15"};
  constexpr std::array edges{"127",
                             "255",
                             "256",
                             "32767",
                             "65535u",
                             "2147483647",
                             "2147483648",
                             "4294967295u",
                             "(-2147483647 - 1)",
                             "0x80000000",
                             "1000000007LL",
                             "'a'",
                             "9223372036854775807LL",
                             "18446744073709551615ULL",
                             "3u",
                             "$High"};
  if (isFloat)
    return group({style_.allTypes && dice_->oneIn(10) ? dice_->pick(extreme) : dice_->pick(plain)});
  if (style_.allTypes && dice_->oneIn(7))
    return dice_->pick(edges);
  const std::string digits =
      std::to_string(dice_->scale(dice_->oneIn(3) ? 100 : 5) - dice_->below(2));
  return dice_->oneIn(6) ? "(-" + digits + ")" : digits;
}

Object Expressions::element(const Object& object) {
  if (object.length == 0)
    return object;
  std::string index = std::to_string(dice_->below(object.length));
  const Object& other = dice_->pick(scope);
  if (!other.type.isFloat && other.length == 0)
    index = other.text + " & " + std::to_string(object.length - 1);
  return {object.text + "[" + index + "]", object.type, object.writable, 0, object.addressable};
}

Object Expressions::target() {
  for (;;)
    if (const Object& object = dice_->pick(scope); object.writable)
      return element(object);
}

std::string Expressions::leaf(bool isFloat) {
  for (int tries = 0; tries < 3 && !scope.empty() && !dice_->oneIn(5); ++tries)
    if (const Object& object = dice_->pick(scope); object.type.isFloat == isFloat)
      return element(object).text;
  return constant(isFloat);
}

std::string Expressions::value(bool isFloat, int depth) {
  if (depth <= 0 || dice_->oneIn(5))
    return leaf(isFloat);
  if (dice_->oneIn(12))
    return group(
        {condition(depth - 1), " ? ", value(isFloat, depth - 1), " : ", value(isFloat, depth - 1)});
  return isFloat ? floating(depth - 1) : integer(depth - 1);
}

std::string Expressions::integer(int depth) {
  const auto operand = [&] { return value(false, depth); };
  switch (dice_->below(style_.allOperators ? 14 : 8)) {
  case 0:
  case 1:
  case 2:
    return group({operand(), " + ", operand()});
  case 3:
  case 4:
    return group({operand(), " - ", operand()});
  case 5:
    return group({operand(), " * ", dice_->oneIn(3) ? operand() : constant(false)});
  case 6:
    return group({operand(), dice_->oneIn(2) ? " / " : " % ", dice_->oneIn(5) ? "-" : "",
                  std::to_string(dice_->scale(16))});
  case 7:
    return group({"(", integerType().name, ")", value(style_.floats && dice_->oneIn(2), depth)});
  case 8:
    return condition(depth);
  case 9:
    return dice_->oneIn(2) ? group({"-", operand()}) : "abs" + group({"(int)", operand()});
  case 10:
    return group({operand(), dice_->oneIn(2) ? " / " : " % ", group({operand(), " | 1"})});
  default:
    return bitOperation(depth);
  }
}

std::string Expressions::bitOperation(int depth) {
  constexpr std::array operators{" & ", " | ", " ^ "};
  const auto operand = [&] { return value(false, depth); };
  const auto count = [&] {
    return dice_->oneIn(4) ? group({operand(), " & 7"}) : std::to_string(dice_->scale(32) - 1);
  };
  switch (dice_->below(6)) {
  case 0:
    return group({operand(), " >> ", count()});
  case 1:
    return group({dice_->oneIn(3) ? "" : "(unsigned)", operand(), " << ", count()});
  case 2:
    return group({"~", operand()});
  case 3:
    return group({operand(), " & ", std::to_string((1U << dice_->scale(16)) - 1)});
  default:
    return group(
        {operand(), dice_->pick(operators), dice_->oneIn(2) ? operand() : constant(false)});
  }
}

std::string Expressions::floating(int depth) {
  constexpr std::array unary{"fabs", "fabsf", "sqrt", "sqrtf", "floor", "ceil", "sin", "cos", "-"};
  constexpr std::array binary{"fmin", "fmax", "fminf", "fmaxf"};
  const auto operand = [&] { return value(true, depth); };
  switch (dice_->below(style_.allOperators ? 12 : 8)) {
  case 0:
  case 1:
    return group({operand(), " + ", operand()});
  case 2:
    return group({operand(), " - ", dice_->oneIn(3) ? value(false, depth) : operand()});
  case 3:
  case 4:
    return group({constant(true), " * ", operand()});
  case 5:
    return group({operand(), " * ", operand()});
  case 6:
    return group({operand(), " / ", dice_->oneIn(3) ? operand() : constant(true)});
  case 7:
    return group({dice_->oneIn(2) ? "(float)" : "(double)", value(dice_->oneIn(2), depth)});
  case 8:
  case 9:
    return group({dice_->pick(unary), group({operand()})});
  default:
    // Adding 0 makes -0 into 0, between which these may choose freely.
    return group({dice_->pick(binary), group({operand(), ", ", operand()}), " + 0"});
  }
}

std::string Expressions::condition(int depth) {
  constexpr std::array relations{" < ", " <= ", " > ", " >= ", " == ", " != "};
  if (depth > 0 && dice_->oneIn(4))
    return group({condition(depth - 1), dice_->oneIn(2) ? " && " : " || ", condition(depth - 1)});
  if (dice_->oneIn(8))
    return group({"!", dice_->oneIn(2) ? leaf(false) : condition(depth - 1)});
  const bool isFloat = style_.floats && dice_->oneIn(2);
  return group({value(isFloat, depth), dice_->pick(relations), value(isFloat, depth - 1)});
}

} // namespace invgen::differential
