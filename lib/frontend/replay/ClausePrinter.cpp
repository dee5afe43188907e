#include "frontend/replay/ClausePrinter.h"

#include "frontend/replay/Host.h"
#include "frontend/syntax/Bindings.h"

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
      {Op::Apply, "invgen_signed(0)"},
      {Op::Indeterminate, "invgen_signed(0)"}};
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

void ClausePrinter::runAt(const Label& label, const std::string& expression) {
  atLabels.try_emplace(&label, "invgen_digits_used = 0").first->second += ", " + expression;
}

std::string ClausePrinter::old(const Node& node) {
  if (node.label != nullptr ? node.label == passing_ : isAtStart)
    return print(node.child(0));
  if (!hasFixedPlace(node))
    return recalled(node);
  const Label* outer = std::exchange(passing_, node.label);
  isAtStart = node.label == nullptr;
  std::string name = fmt::format("invgen_old{}", olds_++);
  const std::string value = print(node.child(0));
  isAtStart = false;
  passing_ = outer;
  if (node.label == nullptr) {
    captures += fmt::format("__auto_type {} = {} + 0; ", name, value);
    return name;
  }
  // A pointer's own type may be declared later, or be const.
  const std::string type = node.type->isPointer() ? "void *" : numberType(*node.type);
  captures += fmt::format("{} {} = 0; ", type, name);
  runAt(*node.label, fmt::format("{} = ({}){}", name, type, value));
  return fmt::format("(({}){})", hostType(*unit_, *node.type), name);
}

std::string ClausePrinter::recalled(const Node& old) {
  const auto [entry, isNew] =
      moments_.try_emplace(old.label, fmt::format("invgen_moment{}", moments_.size()));
  const std::string& moment = entry->second;
  const std::string remembers = "invgen_remember(&" + moment + ")";
  if (isNew)
    captures += fmt::format("invgen_moment {} __attribute__((cleanup(invgen_forget))) = {{0}}; {}",
                            moment, old.label == nullptr ? remembers + "; " : "");
  if (isNew && old.label != nullptr)
    runAt(*old.label, remembers);
  // A bit-field has no address.
  const Node& lvalue = old.child(0).child(0);
  const bool isField = lvalue.type->bitWidth > 0;
  const std::string whole = print(isField ? lvalue.child(0) : lvalue);
  return fmt::format("({{ __auto_type invgen_place{0} = &{1}; (*(__typeof__(invgen_place{0}))"
                     "invgen_recall(&{2}, invgen_place{0}, sizeof *invgen_place{0})){3}; }})",
                     olds_++, whole, moment, isField ? "." + lvalue.name + " + 0" : "");
}

std::string ClausePrinter::arguments(const Node& node, std::size_t first) {
  std::string text = "(invgen_number[]){";
  for (std::size_t i = first; i < node.children.size(); ++i)
    text += print(node.child(i)) + ", ";
  return text + "{0}}";
}

std::string ClausePrinter::recursion(const Node& node) {
  const std::size_t count = node.children.size() - firstArgument;
  std::string parameters;
  for (std::size_t i = 0; i < count; ++i)
    parameters += fmt::format("invgen_number invgen_k{} = invgen_calls{}.pending->argument[{}]; ",
                              node.offset + i, node.offset, i);
  const std::string given = arguments(node, firstArgument);
  return fmt::format("({{ __label__ invgen_again{0}; invgen_calls invgen_calls{0} = {{{1}}}; "
                     "invgen_look_up(&invgen_calls{0}, {2}); "
                     "invgen_again{0}: while (invgen_calls{0}.pending) {{ "
                     "{3}invgen_return(&invgen_calls{0}, {4}); }} "
                     "invgen_finish(&invgen_calls{0}); }})",
                     node.offset, count, given, parameters, print(node.child(0)));
}

std::string ClausePrinter::binding(const Node& node) {
  if (node.op == Op::Bound)
    return fmt::format("invgen_k{}", node.offset);
  if (node.op == Op::Recursion)
    return recursion(node);
  if (node.op == Op::Recur)
    return fmt::format("({{ invgen_call *invgen_known = invgen_look_up(&invgen_calls{0}, {1}); "
                       "if (!invgen_known) goto invgen_again{0}; invgen_known->value; }})",
                       node.offset, arguments(node, 0));
  // No counterexample depends on a quantifier without limits.
  if (node.children.size() == 1)
    return "0";
  const bool sums = node.op == Op::Sum;
  const std::string low = print(node.child(1));
  const std::string high = print(node.child(2));
  const std::string round = fmt::format(
      fmt::runtime(
          sums ? "invgen_all{0} = invgen_keep(invgen_mark{0}, invgen_add(invgen_all{0}, {1}));"
               : "if ((invgen_all{0} = {1})) break; invgen_digits_used = invgen_mark{0};"),
      node.offset, print(node.child(0)));
  return fmt::format(
      "({{ {3} invgen_all{0} = {4}; "
      "long long invgen_i{0} = invgen_bits({1}), invgen_last{0} = invgen_bits({2}); "
      "for (unsigned invgen_mark{0} = invgen_digits_used; invgen_i{0} <= invgen_last{0}; "
      "invgen_i{0}++) {{ invgen_number invgen_k{0} = invgen_signed(invgen_i{0}); {5} }} "
      "invgen_all{0}; }})",
      node.offset, low, high, sums ? "invgen_number" : "int", sums ? "invgen_signed(0)" : "0",
      round);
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
  case Kind::Binding:
    return binding(node);
  case Kind::Operation:
    if (node.op == Op::Explained)
      return print(node.child(0));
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
