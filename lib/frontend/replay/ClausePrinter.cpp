#include "frontend/replay/ClausePrinter.h"

#include "frontend/replay/Host.h"

#include <fmt/format.h>

#include <utility>

namespace invgen::frontend::replay {

using Kind = Node::Kind;

namespace {

bool isExact(const CType& type) { return &type == &CType::integer() || &type == &CType::real(); }

std::string exactInteger(const Rational& value) {
  if (value.toInt64())
    return fmt::format("invgen_signed({})", literal(value, Type::signedInt(64)));
  const std::string size = fmt::format("invgen_decimal(\"{}\")", value.abs().toString());
  return value < 0 ? "invgen_negate(" + size + ")" : size;
}

} // namespace

std::string ClausePrinter::condition(const Clause& clause) {
  return "(invgen_digits_used = 0, " + print(*clause.condition) + ")";
}

std::string ClausePrinter::constant(const Node& node) {
  if (!isExact(*node.type))
    return node.value.toString();
  if (node.value.isInteger())
    return exactInteger(node.value);
  return fmt::format("invgen_divide({}, {})", exactInteger(node.value.numerator()),
                     exactInteger(node.value.denominator()));
}

std::string ClausePrinter::conversion(const Node& node) {
  const CType& from = *node.child(0).type;
  const CType& to = *node.type;
  std::string operand = print(node.child(0));
  if (isExact(to)) {
    if (!isExact(from))
      operand = (from.isFloating                            ? "invgen_real("
                 : from.scalar.kind == Type::Kind::Unsigned ? "invgen_unsigned("
                                                            : "invgen_signed(") +
                operand + ")";
    const bool truncates = to.scalar.isIntegral() && !from.scalar.isIntegral();
    return truncates ? "invgen_truncate(" + operand + ")" : operand;
  }
  if (isExact(from))
    operand = to.scalar == Type::boolean() ? operand + ".sign"
              : to.isFloating              ? "invgen_approximate(" + operand + ")"
                                           : "invgen_bits(" + operand + ")";
  return fmt::format("(({}){})", hostType(*unit_, to), operand);
}

std::string ClausePrinter::test(const Node& node) {
  static const std::map<Op, std::string_view> symbols = {{Op::Less, "<"},   {Op::LessEqual, "<="},
                                                         {Op::Equal, "=="}, {Op::NotEqual, "!="},
                                                         {Op::And, "&&"},   {Op::Or, "||"}};
  const std::string a = print(node.child(0));
  if (node.op == Op::Not)
    return "!" + a;
  const std::string b = print(node.child(1));
  if (node.op == Op::Select)
    return fmt::format("({} ? {} : {})", a, b, print(node.child(2)));
  const std::string_view symbol = symbols.at(node.op);
  return isExact(*node.child(0).type) ? fmt::format("(invgen_compare({}, {}) {} 0)", a, b, symbol)
                                      : fmt::format("({} {} {})", a, symbol, b);
}

std::string ClausePrinter::arithmetic(const Node& node) {
  static const std::map<Op, std::string_view> patterns = {
      {Op::Negate, "invgen_negate({0})"},
      {Op::Add, "invgen_add({0}, {1})"},
      {Op::Subtract, "invgen_subtract({0}, {1})"},
      {Op::Multiply, "invgen_multiply({0}, {1})"},
      {Op::Divide, "invgen_divide({0}, {1})"},
      {Op::Remainder, "invgen_remainder({0}, {1})"},
      {Op::ShiftLeft, "invgen_multiply({0}, invgen_pow(invgen_signed(2), {1}))"},
      {Op::ShiftRight, "invgen_floor(invgen_divide({0}, invgen_pow(invgen_signed(2), {1})))"},
      {Op::BitAnd, "invgen_signed(invgen_bits({0}) & invgen_bits({1}))"},
      {Op::BitOr, "invgen_signed(invgen_bits({0}) | invgen_bits({1}))"},
      {Op::BitXor, "invgen_signed(invgen_bits({0}) ^ invgen_bits({1}))"},
      {Op::Abs, "invgen_abs({0})"},
      {Op::Min, "invgen_min({0}, {1})"},
      {Op::Max, "invgen_max({0}, {1})"},
      {Op::Floor, "invgen_floor({0})"},
      {Op::Ceil, "invgen_ceil({0})"},
      {Op::Sqrt, "invgen_real(__builtin_sqrt(invgen_approximate({0})))"},
      {Op::Apply, "invgen_signed(0)"}};
  std::vector<std::string> operands;
  for (const Node* child : node.children)
    operands.push_back(print(*child));
  if (node.op == Op::Library && node.name == "pow")
    return fmt::format("invgen_pow({})", fmt::join(operands, ", "));
  if (node.op == Op::Library)
    return fmt::format("invgen_real(__builtin_{}(invgen_approximate({})))", node.name,
                       fmt::join(operands, "), invgen_approximate("));
  operands.resize(2);
  const std::string text =
      fmt::format(fmt::runtime(patterns.at(node.op)), operands[0], operands[1]);
  return node.op == Op::Divide && node.type == &CType::integer() ? "invgen_truncate(" + text + ")"
                                                                 : text;
}

std::string ClausePrinter::old(const Node& node) {
  if (std::exchange(isAtStart, true))
    return print(node.child(0));
  std::string name = fmt::format("invgen_old{}", olds_++);
  captures += fmt::format("__auto_type {} = {} + 0; ", name, print(node.child(0)));
  isAtStart = false;
  return name;
}

std::string ClausePrinter::print(const Node& node) {
  switch (node.kind) {
  case Kind::Variable:
    return names.contains(node.declaration) ? names[node.declaration] : node.declaration->name;
  case Kind::Result:
    return "invgen_result";
  case Kind::Dereference:
    return "(*" + print(node.child(0)) + ")";
  case Kind::Member:
    return print(node.child(0)) + (node.name.empty() ? "" : "." + node.name);
  case Kind::Element:
    return fmt::format("{}[invgen_bits({})]", print(node.child(0)), print(node.child(1)));
  case Kind::Constant:
    return constant(node);
  case Kind::Read:
    return print(node.child(0));
  case Kind::AddressOf:
    return node.type->element == node.child(0).type ? "(&" + print(node.child(0)) + ")"
                                                    : print(node.child(0));
  case Kind::Cast:
    return conversion(node);
  case Kind::Advance:
    return fmt::format("({} {} invgen_bits({}))", print(node.child(0)),
                       node.op == Op::Add ? '+' : '-', print(node.child(1)));
  case Kind::Distance:
    return fmt::format("invgen_signed({} - {})", print(node.child(0)), print(node.child(1)));
  case Kind::Separated:
    return fmt::format("invgen_separated(&{}, &{} + 1, &{}, &{} + 1)", print(node.child(0)),
                       print(node.child(1)), print(node.child(2)), print(node.child(3)));
  case Kind::Old:
    return old(node);
  case Kind::Operation:
    if (node.op == Op::Valid)
      return fmt::format("invgen_valid({}, invgen_bits({}))", print(node.child(0)),
                         print(node.child(1)));
    if (node.op >= Op::Less && node.op <= Op::Select)
      return test(node);
    if (isExact(*node.type))
      return arithmetic(node);
    [[fallthrough]];
  default:
    // No counterexample depends on what is not modelled.
    return isExact(*node.type) ? "invgen_signed(0)" : "((" + hostType(*unit_, *node.type) + ")0)";
  }
}

} // namespace invgen::frontend::replay
