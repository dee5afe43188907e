#include "algebra/Polynomial.h"

#include <algorithm>
#include <array>

#include "algebra/Ring.h"

namespace invgen {

Polynomial::Polynomial(std::vector<Term> sortedTerms) {
  if (!sortedTerms.empty())
    terms_ = std::make_shared<const std::vector<Term>>(std::move(sortedTerms));
}

Polynomial::Polynomial(const Monomial& monomial, const Rational& coefficient) {
  if (!coefficient.isZero())
    terms_ = std::make_shared<const std::vector<Term>>(1, Term{coefficient, monomial});
}

Polynomial::Polynomial(const Rational& constant) : Polynomial(Monomial(), constant) {}
Polynomial::Polynomial(Var var) : Polynomial(Monomial(var)) {}

Polynomial Polynomial::sum(std::vector<Term> terms) {
  std::ranges::sort(terms, std::greater(), &Term::monomial);
  std::vector<Term> combined;
  for (Term& term : terms) {
    if (!combined.empty() && combined.back().monomial == term.monomial)
      combined.back().coefficient += term.coefficient;
    else
      combined.push_back(std::move(term));
  }
  std::erase_if(combined, [](const Term& term) { return term.coefficient.isZero(); });
  return Polynomial(std::move(combined));
}

const std::vector<Term>& Polynomial::terms() const {
  static const std::vector<Term> none;
  return terms_ ? *terms_ : none;
}

unsigned Polynomial::degree() const { return isZero() ? 0 : terms().front().monomial.degree(); }

unsigned Polynomial::degreeIn(Var var) const {
  unsigned result = 0;
  for (const Term& term : terms())
    result = std::max(result, term.monomial.degreeIn(var));
  return result;
}

Rational Polynomial::coefficient(const Monomial& monomial) const {
  const auto found = std::ranges::lower_bound(terms(), monomial, std::greater(), &Term::monomial);
  return found != terms().end() && found->monomial == monomial ? found->coefficient : Rational();
}

Rational Polynomial::constantTerm() const {
  return !isZero() && terms().back().monomial.degree() == 0 ? terms().back().coefficient : 0;
}

std::vector<Var> Polynomial::variables() const {
  std::vector<Var> vars;
  for (const Term& term : terms())
    for (const Power& power : term.monomial.powers())
      vars.push_back(power.var);
  std::ranges::sort(vars);
  vars.erase(std::unique(vars.begin(), vars.end()), vars.end());
  return vars;
}

std::optional<Var> Polynomial::asVariable() const {
  if (terms().size() != 1 || degree() != 1 || terms().front().coefficient != 1)
    return std::nullopt;
  return terms().front().monomial.powers().front().var;
}

bool Polynomial::hasIntegerVariables() const {
  for (const Term& term : terms())
    for (const Power& power : term.monomial.powers())
      if (power.var.sort != Sort::Integer)
        return false;
  return true;
}

bool Polynomial::isLongRealSum() const {
  return terms().size() > 12 && degree() == 1 && !hasIntegerVariables();
}

Rational Polynomial::content() const {
  Rational result;
  for (const Term& term : terms())
    result = gcd(result, term.coefficient);
  return result;
}

Polynomial Polynomial::pow(unsigned exponent) const {
  if (exponent <= 1)
    return exponent == 0 ? Polynomial(1) : *this;
  const Polynomial root = pow(exponent / 2);
  return exponent % 2 == 0 ? root * root : root * root * *this;
}

Polynomial Polynomial::derivative(Var var) const {
  std::vector<Term> result;
  for (const auto& [coefficient, monomial] : terms())
    if (const auto lower = monomial.dividedBy(Monomial(var)))
      result.push_back({coefficient * monomial.degreeIn(var), *lower});
  return Polynomial(std::move(result));
}

Polynomial Polynomial::substitute(const Substitution& values) const {
  std::vector<Term> result;
  bool changed = false;
  for (const auto& [coefficient, monomial] : terms()) {
    Monomial kept;
    std::optional<Polynomial> product;
    for (const auto& [var, exponent] : monomial.powers()) {
      const auto found = values.find(var);
      if (found == values.end() || found->second.asVariable() == var)
        kept = kept * Monomial(var, exponent);
      else
        product = product ? *product * found->second.pow(exponent) : found->second.pow(exponent);
    }
    if (!product) {
      result.push_back({coefficient, std::move(kept)});
      continue;
    }
    changed = true;
    for (const Term& term : product->terms())
      result.push_back({term.coefficient * coefficient, term.monomial * kept});
  }
  return changed ? sum(std::move(result)) : *this;
}

Rational Polynomial::evaluate(const Point& point) const {
  Rational total;
  for (const auto& [coefficient, monomial] : terms()) {
    Rational product = coefficient;
    for (const auto& [var, exponent] : monomial.powers()) {
      const auto found = point.find(var);
      if (found == point.end())
        product = 0;
      else
        product *= exponent == 1 ? found->second : found->second.pow(exponent);
    }
    total += product;
  }
  return total;
}

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
  if (a.isZero() || b.isZero())
    return a.isZero() ? b : a;
  std::vector<Term> result;
  result.reserve(a.terms().size() + b.terms().size());
  auto right = b.terms().begin();
  for (const Term& left : a.terms()) {
    while (right != b.terms().end() && right->monomial > left.monomial)
      result.push_back(*right++);
    if (right == b.terms().end() || right->monomial != left.monomial)
      result.push_back(left);
    else if (Rational total = left.coefficient + (right++)->coefficient; !total.isZero())
      result.push_back({std::move(total), left.monomial});
  }
  result.insert(result.end(), right, b.terms().end());
  return Polynomial(std::move(result));
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  if (a.terms().size() > b.terms().size())
    return b * a;
  if (a.isZero())
    return a;
  if (a.terms().size() == 1) {
    const Term& factor = a.terms().front();
    if (a.isConstant() && factor.coefficient == 1)
      return b;
    std::vector<Term> result;
    result.reserve(b.terms().size());
    for (const auto& [coefficient, monomial] : b.terms())
      result.push_back({coefficient * factor.coefficient, monomial * factor.monomial});
    return Polynomial(std::move(result));
  }
  Ring ring(std::array{a, b});
  fmpq_mpoly_struct* product = ring.element();
  fmpq_mpoly_mul(product, ring.element(a), ring.element(b), ring.context());
  return Polynomial(ring.termsOf(product));
}

Polynomial operator-(const Polynomial& a) {
  static const Polynomial minusOne = -1;
  return minusOne * a;
}

Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + -b; }

bool operator==(const Polynomial& a, const Polynomial& b) {
  return &a.terms() == &b.terms() || a.terms() == b.terms();
}

std::strong_ordering operator<=>(const Polynomial& a, const Polynomial& b) {
  if (&a.terms() == &b.terms())
    return std::strong_ordering::equal;
  return std::lexicographical_compare_three_way(
      a.terms().begin(), a.terms().end(), b.terms().begin(), b.terms().end(),
      [](const Term& x, const Term& y) {
        const auto order = x.monomial <=> y.monomial;
        return order != 0 ? order : x.coefficient <=> y.coefficient;
      });
}

Division divide(const Polynomial& dividend, std::span<const Polynomial> divisors) {
  if (divisors.empty())
    return {{}, dividend};
  std::vector<Polynomial> all(divisors.begin(), divisors.end());
  all.push_back(dividend);
  Ring ring(all);
  std::vector<fmpq_mpoly_struct*> ideal;
  std::vector<fmpq_mpoly_struct*> quotients;
  for (const Polynomial& divisor : divisors) {
    ideal.push_back(ring.element(divisor));
    quotients.push_back(ring.element());
  }
  fmpq_mpoly_struct* remainder = ring.element();
  fmpq_mpoly_divrem_ideal(quotients.data(), remainder, ring.element(dividend), ideal.data(),
                          std::ssize(ideal), ring.context());
  Division result{{}, Polynomial::sum(ring.termsOf(remainder))};
  for (const fmpq_mpoly_struct* quotient : quotients)
    result.quotients.push_back(Polynomial::sum(ring.termsOf(quotient)));
  return result;
}

} // namespace invgen
