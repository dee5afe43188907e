#include "smt/SmtLibValues.h"

#include <algorithm>
#include <fmt/core.h>

namespace invgen::smt {
namespace {

enum class Family : std::uint8_t { Constant, Connective, Comparison, Choice, Arithmetic };

struct Signature {
  Family family;
  std::size_t fewest;
  std::size_t most = SIZE_MAX;
};

const std::map<std::string_view, Signature>& signatures() {
  using enum Family;
  static const std::map<std::string_view, Signature> table{
      {"true", {Constant, 0, 0}},    {"false", {Constant, 0, 0}}, {"not", {Connective, 1, 1}},
      {"and", {Connective, 0}},      {"or", {Connective, 0}},     {"=>", {Connective, 2}},
      {"xor", {Connective, 2}},      {"=", {Comparison, 2}},      {"<", {Comparison, 2}},
      {"distinct", {Comparison, 2}}, {"<=", {Comparison, 2}},     {">", {Comparison, 2}},
      {">=", {Comparison, 2}},       {"ite", {Choice, 3, 3}},     {"+", {Arithmetic, 1}},
      {"-", {Arithmetic, 1}},        {"*", {Arithmetic, 1}},      {"/", {Arithmetic, 2}},
      {"^", {Arithmetic, 2, 2}},     {"abs", {Arithmetic, 1, 1}}, {"to_real", {Arithmetic, 1, 1}}};
  return table;
}

Real constant(const Rational& value) { return {{{}, value}}; }

/// A term with long coefficients counts as several.
std::size_t weightOf(const Polynomial& polynomial) {
  std::size_t weight = 1;
  for (const Term& term : polynomial.terms())
    weight += 1 + (term.coefficient.bitSize() / 128);
  return weight;
}

Formula signOf(std::string_view name, const Polynomial& difference) {
  if (name == "=")
    return equal(difference, 0);
  if (name.starts_with('<'))
    return name == "<" ? less(difference, 0) : atMost(difference, 0);
  return name == ">" ? greater(difference, 0) : atLeast(difference, 0);
}

} // namespace

const Boolean& Argument::boolean() const {
  if (const auto* result = std::get_if<Boolean>(&value))
    return *result;
  throw InputError(position, "expected a Bool term, but this one is Real");
}

const Real& Argument::real() const {
  if (const auto* result = std::get_if<Real>(&value))
    return *result;
  throw InputError(position, "expected a Real term, but this one is Bool");
}

bool Theory::defines(std::string_view name) { return signatures().contains(name); }

void Theory::spend(std::size_t work, Position position) {
  work_ += work;
  checkLimit(work_, limits::work, "steps to expand the terms", position);
}

Value Theory::apply(std::string_view name, const std::vector<Argument>& arguments,
                    Position position) {
  position_ = position;
  const Signature& signature = signatures().at(name);
  if (arguments.size() < signature.fewest || arguments.size() > signature.most)
    throw InputError(position, fmt::format("'{}' takes {}{} argument{}", name,
                                           signature.fewest == signature.most ? "" : "at least ",
                                           signature.fewest, signature.fewest == 1 ? "" : "s"));
  switch (signature.family) {
  case Family::Constant:
    return Boolean{Formula::constant(name == "true")};
  case Family::Connective:
    return connect(name, arguments);
  case Family::Comparison:
    return compare(name, arguments);
  case Family::Choice:
    return choose(arguments[0].boolean(), arguments[1], arguments[2]);
  case Family::Arithmetic:
    break;
  }
  return calculate(name, arguments);
}

Boolean Theory::join(Formula::Kind kind, const std::vector<Boolean>& operands) {
  Boolean result;
  std::vector<Formula> formulas;
  for (const Boolean& operand : operands) {
    formulas.push_back(operand.formula);
    result.size += operand.size;
    result.depth = std::max(result.depth, operand.depth + 1);
    spend(1 + (operand.formula.isAtom() ? 0 : operand.formula.operands().size()), position_);
  }
  checkLimit(result.size, limits::formulaSize, "terms in a formula", position_);
  checkLimit(result.depth, limits::nesting, "levels of nesting", position_);
  result.formula = kind == Formula::Kind::And ? Formula::all(std::move(formulas))
                                              : Formula::any(std::move(formulas));
  return result.formula.isTrue() || result.formula.isFalse() ? Boolean{result.formula} : result;
}

Boolean Theory::negate(const Boolean& operand) {
  spend(operand.size, position_);
  return {!operand.formula, operand.size, operand.depth};
}

Boolean Theory::connect(std::string_view name, Arguments arguments) {
  std::vector<Boolean> operands;
  for (const Argument& argument : arguments)
    operands.push_back(argument.boolean());
  if (name == "not")
    return negate(operands[0]);
  if (name == "xor") {
    Boolean result = operands[0];
    for (const Argument& argument : arguments.subspan(1))
      result = negate(relate("=", {result}, argument));
    return result;
  }
  for (std::size_t i = 0; name == "=>" && i + 1 < operands.size(); ++i)
    operands[i] = negate(operands[i]);
  return join(name == "and" ? Formula::Kind::And : Formula::Kind::Or, operands);
}

Boolean Theory::compare(std::string_view name, Arguments arguments) {
  std::vector<Boolean> links;
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    if (name != "distinct")
      links.push_back(relate(name, arguments[i - 1], arguments[i]));
    for (std::size_t j = 0; name == "distinct" && j < i; ++j)
      links.push_back(negate(relate("=", arguments[j], arguments[i])));
  }
  return join(Formula::Kind::And, links);
}

Boolean Theory::relate(std::string_view name, const Argument& left, const Argument& right) {
  if (name == "=" && std::holds_alternative<Boolean>(left.value))
    return either(both(left.boolean(), right.boolean()),
                  both(negate(left.boolean()), negate(right.boolean())));
  std::vector<Boolean> cases;
  for (const Case& difference : combine('-', left.real(), right.real()))
    cases.push_back(
        both(difference.condition, {signOf(name, difference.value), weightOf(difference.value)}));
  return join(Formula::Kind::Or, cases);
}

Value Theory::choose(const Boolean& condition, const Argument& ifTrue, const Argument& ifFalse) {
  if (std::holds_alternative<Boolean>(ifTrue.value))
    return either(both(condition, ifTrue.boolean()), both(negate(condition), ifFalse.boolean()));
  Real result;
  for (const auto& [guard, branch] :
       {std::pair(condition, &ifTrue), std::pair(negate(condition), &ifFalse)})
    for (const Case& option : branch->real())
      if (Boolean joint = both(guard, option.condition); !joint.formula.isFalse())
        result.push_back({std::move(joint), option.value});
  checkLimit(result.size(), limits::iteCases, "cases of 'ite' in a term", position_);
  return result;
}

Real Theory::calculate(std::string_view name, Arguments arguments) {
  Real result = arguments[0].real();
  if (name == "^")
    return power(result, arguments[1]);
  if (name == "abs")
    return std::get<Real>(choose(relate(">=", arguments[0], {constant(0)}), arguments[0],
                                 {combine('-', constant(0), result)}));
  if (name == "-" && arguments.size() == 1)
    return combine('-', constant(0), result);
  for (const Argument& argument : arguments.subspan(1))
    result = combine(name.front(), result, argument.real());
  return result;
}

Real Theory::power(const Real& base, const Argument& exponent) {
  const Real& cases = exponent.real();
  const std::optional<std::int64_t> count = cases.size() == 1 && cases[0].value.isConstant()
                                                ? cases[0].value.constantTerm().toInt64()
                                                : std::nullopt;
  if (!count || *count < 1)
    throw InputError(exponent.position, "an exponent must be a positive integer constant");
  Real result = base;
  for (Case& option : result) {
    const Polynomial factor = option.value;
    for (std::int64_t i = 1; i < *count; ++i)
      option.value = combine('*', option.value, factor);
  }
  return result;
}

Real Theory::combine(char operation, const Real& left, const Real& right) {
  checkLimit(left.size() * right.size(), limits::iteCases, "cases of 'ite' in a term", position_);
  Real result;
  for (const Case& a : left)
    for (const Case& b : right)
      if (Boolean joint = both(a.condition, b.condition); !joint.formula.isFalse())
        result.push_back({std::move(joint), combine(operation, a.value, b.value)});
  return result;
}

Polynomial Theory::combine(char operation, const Polynomial& left, const Polynomial& right) {
  const bool additive = operation == '+' || operation == '-';
  spend(additive ? weightOf(left) + weightOf(right) : weightOf(left) * weightOf(right), position_);
  if (operation == '/' && (!right.isConstant() || right.isZero()))
    throw InputError(position_, "only division by a nonzero constant is supported");
  const Polynomial result =
      additive ? left + (operation == '+' ? right : -right)
               : left * (operation == '*' ? right : Polynomial(1 / right.constantTerm()));
  checkLimit(result.degree(), limits::degree, "for the degree of a polynomial", position_);
  checkLimit(result.terms().size(), limits::terms, "terms in a polynomial", position_);
  for (const Term& term : result.terms())
    checkLimit(term.coefficient.bitSize(), limits::numberBits, "bits in a number", position_);
  return result;
}

} // namespace invgen::smt
