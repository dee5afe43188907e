#include "smt/Translation.h"

namespace invgen::smt {
namespace {

z3::expr freshConstant(const z3::sort& sort) {
  return {context(), Z3_mk_fresh_const(context(), "k", sort)};
}

z3::expr numeral(const Rational& value, bool real) {
  if (const auto small = value.toInt64())
    return real ? context().real_val(*small) : context().int_val(*small);
  const std::string text = value.toString();
  return real ? context().real_val(text.c_str()) : context().int_val(text.c_str());
}

bool isLong(const Rational& coefficient) { return coefficient.bitSize() > 8; }

z3::expr asSort(const z3::expr& term, bool real) {
  return real && term.is_int() ? z3::to_real(term) : term;
}

} // namespace

z3::context& context() {
  // Never destroyed: that takes longer than many a proof, and workers exit anyway.
  static auto* const instance = new z3::context;
  return *instance;
}

z3::expr Translation::monomial(const Monomial& monomial) {
  if (const auto known = monomials_.find(monomial); known != monomials_.end())
    return known->second;
  const bool real = !Polynomial(monomial).hasIntegerVariables();
  const z3::sort sort = real ? context().real_sort() : context().int_sort();
  z3::expr result(context());
  if (monomial.degree() == 1) {
    const int index = static_cast<int>(monomial.powers().front().var.index);
    result = context().constant(context().int_symbol(index), sort);
  } else {
    for (const auto& [var, exponent] : monomial.powers()) {
      const z3::expr factor = asSort(this->monomial(Monomial(var)), real);
      for (unsigned i = 0; i < exponent && !linearised_; ++i)
        result = static_cast<Z3_ast>(result) == nullptr ? factor : result * factor;
    }
    if (linearised_)
      result = freshConstant(sort);
  }
  return monomials_.emplace(monomial, result).first->second;
}

z3::expr Translation::sum(const Polynomial& polynomial, bool real) {
  z3::expr_vector summands(context());
  for (const auto& [coefficient, product] : polynomial.terms()) {
    const z3::expr term = asSort(monomial(product), real);
    hasLongCoefficients_ = hasLongCoefficients_ || (term.is_int() && isLong(coefficient));
    summands.push_back(coefficient == 1 ? term : numeral(coefficient, real) * term);
  }
  return summands.size() == 1 ? summands[0] : z3::sum(summands);
}

z3::expr Translation::atom(const Atom& atom) {
  const bool real = !atom.polynomial.hasIntegerVariables();
  const Rational constant = atom.polynomial.constantTerm();
  const z3::expr left = sum(atom.polynomial - constant, real);
  const z3::expr right = numeral(-constant, real);
  switch (atom.relation) {
  case Relation::NonNegative:
    return left >= right;
  case Relation::Positive:
    return left > right;
  case Relation::Zero:
    return left == right;
  case Relation::NonZero:
    return left < right || left > right;
  case Relation::Divisible:
  case Relation::Indivisible:
    break;
  }
  hasLongCoefficients_ = hasLongCoefficients_ || isLong(atom.modulus);
  const z3::expr modulus = numeral(atom.modulus, real);
  const z3::expr quotient = asSort(freshConstant(context().int_sort()), real);
  const z3::expr remainder = left - right - modulus * quotient;
  return atom.relation == Relation::Divisible ? remainder == 0
                                              : remainder > 0 && remainder < modulus;
}

z3::expr Translation::formula(const Formula& formula) {
  if (formula.isAtom())
    return atom(formula.atom());
  if (formula.operands().empty())
    return context().bool_val(formula.isTrue());
  z3::expr_vector operands(context());
  for (const Formula& operand : formula.operands())
    operands.push_back(this->formula(operand));
  return formula.kind() == Formula::Kind::And ? z3::mk_and(operands) : z3::mk_or(operands);
}

Rational numberOf(const z3::expr& value) {
  constexpr unsigned digits = 20;
  if (std::int64_t small = 0; value.is_int() && value.is_numeral_i64(small))
    return small;
  const z3::expr rational = value.is_algebraic() ? value.algebraic_lower(digits) : value;
  std::string text;
  return rational.is_numeral(text) ? Rational::parse(text).value_or(0) : 0;
}

} // namespace invgen::smt
