#include "logic/Printing.h"

#include <algorithm>
#include <fmt/format.h>

namespace invgen {
namespace {

std::string numberText(const Rational& value) {
  if (const auto decimal = value.toDecimal())
    return *decimal;
  return fmt::format("{}.0/{}", value.numerator().toString(), value.denominator().toString());
}

std::string productText(const Term& term, const Naming& name) {
  std::vector<std::string> factors;
  if (term.coefficient.abs() != 1 || term.monomial.degree() == 0)
    factors.push_back(numberText(term.coefficient.abs()));
  for (const auto& [var, exponent] : term.monomial.powers()) {
    const std::string text = name(var);
    factors.insert(factors.end(), exponent, text.starts_with('*') ? "(" + text + ")" : text);
  }
  return fmt::format("{}", fmt::join(factors, "*"));
}

/// Highest degree first, and otherwise in the order in which the unknowns were declared.
std::vector<Term> inReadingOrder(const Polynomial& polynomial) {
  std::vector<Term> terms(polynomial.terms().rbegin(), polynomial.terms().rend());
  std::ranges::stable_sort(terms, std::greater(),
                           [](const Term& term) { return term.monomial.degree(); });
  return terms;
}

/// `left` and `right` differ by the atom's polynomial, or by its negation if `flipped`.
struct Sides {
  Polynomial left;
  Polynomial right;
  bool flipped = false;
};

/// Terms move to where they are positive (`x <= y + 1`); a long sum stays whole, beside its bound.
Sides balance(const Polynomial& polynomial) {
  const Rational constant = polynomial.constantTerm();
  const Polynomial sum = polynomial - constant;
  const bool flipped = inReadingOrder(sum).front().coefficient.sign() < 0;
  Sides sides{flipped ? -sum : sum, flipped ? constant : -constant, flipped};
  if (sum.hasIntegerVariables() || sum.terms().size() <= 2) {
    std::vector<Term> negative = sides.left.terms();
    std::erase_if(negative, [](const Term& term) { return term.coefficient.sign() > 0; });
    const Polynomial moved = Polynomial::sum(std::move(negative));
    sides.left -= moved;
    sides.right -= moved;
  }
  return sides;
}

std::string atomText(const Atom& atom, const Naming& name) {
  if (atom.relation == Relation::Divisible || atom.relation == Relation::Indivisible) {
    const std::string sum = toText(atom.polynomial, name);
    if (!atom.polynomial.hasIntegerVariables()) {
      const std::string ratio = toText(atom.polynomial * (1 / atom.modulus), name);
      return fmt::format("\\floor({0}) {1} {0}", ratio,
                         atom.relation == Relation::Divisible ? "==" : "!=");
    }
    return fmt::format("{} % {} {} 0", atom.polynomial.asVariable() ? sum : "(" + sum + ")",
                       atom.modulus.toString(), atom.relation == Relation::Divisible ? "==" : "!=");
  }
  auto [left, right, flipped] = balance(atom.polynomial);
  std::string relation = atom.relation == Relation::Zero ? "==" : "!=";
  if (atom.relation == Relation::NonNegative || atom.relation == Relation::Positive) {
    bool strict = atom.relation == Relation::Positive;
    const Rational gap = flipped ? -1 : 1;
    if (atom.polynomial.hasIntegerVariables() && !right.isConstant() &&
        right.constantTerm() == gap) {
      right -= gap;
      strict = true;
    }
    if (!flipped)
      std::swap(left, right);
    relation = strict ? "<" : "<=";
  }
  return fmt::format("{} {} {}", toText(left, name), relation, toText(right, name));
}

std::string smtNumber(const Rational& value, bool real) {
  if (value.sign() < 0)
    return fmt::format("(- {})", smtNumber(-value, real));
  if (value.isInteger())
    return value.toString() + (real ? ".0" : "");
  return fmt::format("(/ {}.0 {}.0)", value.numerator().toString(), value.denominator().toString());
}

std::string smtApply(std::string_view function, const std::vector<std::string>& arguments) {
  if (arguments.size() == 1)
    return arguments.front();
  return fmt::format("({} {})", function, fmt::join(arguments, " "));
}

std::string smtSum(const Polynomial& polynomial, bool real, const Naming& name) {
  std::vector<std::string> summands;
  for (const auto& [coefficient, monomial] : inReadingOrder(polynomial)) {
    std::vector<std::string> factors;
    if (coefficient != 1 || monomial.degree() == 0)
      factors.push_back(smtNumber(coefficient, real));
    for (const auto& [var, exponent] : monomial.powers()) {
      const bool converts = real && var.sort == Sort::Integer;
      factors.insert(factors.end(), exponent,
                     converts ? fmt::format("(to_real {})", name(var)) : name(var));
    }
    summands.push_back(smtApply("*", factors));
  }
  return smtApply("+", summands);
}

std::string smtAtom(const Atom& atom, const Naming& name) {
  const bool real = !atom.polynomial.hasIntegerVariables();
  const std::string sum = smtSum(atom.polynomial, real, name);
  const std::string zero = smtNumber(0, real);
  if (atom.relation == Relation::NonNegative || atom.relation == Relation::Positive)
    return fmt::format("({} {} {})", atom.relation == Relation::Positive ? ">" : ">=", sum, zero);
  std::string holds = fmt::format("(= {} {})", sum, zero);
  if (atom.relation == Relation::Divisible || atom.relation == Relation::Indivisible) {
    const std::string modulus = smtNumber(atom.modulus, real);
    holds = real ? fmt::format("(is_int (/ {} {}))", sum, modulus)
                 : fmt::format("(= (mod {} {}) 0)", sum, modulus);
  }
  const bool negated = atom.relation == Relation::NonZero || atom.relation == Relation::Indivisible;
  return negated ? fmt::format("(not {})", holds) : holds;
}

} // namespace

std::string defaultName(Var var) { return "v" + std::to_string(var.index); }

std::string toText(const Polynomial& polynomial, const Naming& name) {
  std::string text;
  for (const Term& term : inReadingOrder(polynomial)) {
    const bool negative = term.coefficient.sign() < 0;
    if (!text.empty())
      text += negative ? " - " : " + ";
    else if (negative)
      text += "-";
    text += productText(term, name);
  }
  return text.empty() ? "0" : text;
}

std::string toText(const Formula& formula, const Naming& name) {
  if (formula.isAtom())
    return atomText(formula.atom(), name);
  if (formula.operands().empty())
    return formula.isTrue() ? "1" : "0";
  std::vector<std::string> parts;
  for (const Formula& operand : formula.operands())
    parts.push_back(operand.isAtom() ? toText(operand, name) : "(" + toText(operand, name) + ")");
  return fmt::format("{}",
                     fmt::join(parts, formula.kind() == Formula::Kind::And ? " && " : " || "));
}

std::string toSmtLib(const Formula& formula, const Naming& name) {
  if (formula.isAtom())
    return smtAtom(formula.atom(), name);
  if (formula.operands().empty())
    return formula.isTrue() ? "true" : "false";
  std::vector<std::string> parts;
  for (const Formula& operand : formula.operands())
    parts.push_back(toSmtLib(operand, name));
  return smtApply(formula.kind() == Formula::Kind::And ? "and" : "or", parts);
}

} // namespace invgen
