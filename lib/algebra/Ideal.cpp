#include "algebra/Ideal.h"

#include <algorithm>
#include <stdexcept>

#include "algebra/Flint.h"

namespace invgen {
namespace {

/// A longer remainder of a critical pair is dropped: it would slow every later division.
constexpr std::size_t mostTermsToKeep = 120;

std::optional<Rational> inverse(const Rational& value, const Rational& modulus) {
  if (modulus.isZero())
    return 1 / value;
  Rational result;
  if (fmpz_invmod(fmpq_numref(asFlint(result)), fmpq_numref(asFlint(value)),
                  fmpq_numref(asFlint(modulus))) == 0)
    return std::nullopt;
  return result;
}

const Monomial& leading(const Polynomial& polynomial) {
  return polynomial.terms().front().monomial;
}

} // namespace

Ideal::Ideal(const std::vector<Polynomial>& generators, Rational modulus)
    : modulus_(std::move(modulus)) {
  std::vector<Polynomial> sorted = generators;
  std::ranges::stable_sort(sorted, {}, &Polynomial::degree);
  for (const Polynomial& generator : sorted)
    add(generator);
}

Polynomial Ideal::residues(const Polynomial& polynomial) const {
  if (modulus_.isZero())
    return polynomial;
  std::vector<Term> terms = polynomial.terms();
  for (Term& term : terms)
    term.coefficient = term.coefficient.mod(modulus_);
  return Polynomial::sum(std::move(terms));
}

void Ideal::add(const Polynomial& generator) {
  const Polynomial reduced = reduce(generator);
  if (reduced.isZero())
    return;
  // Modulo an integer, only a unit can be divided out; without one the generator is of no use here.
  const auto scale = inverse(reduced.terms().front().coefficient, modulus_);
  if (!scale)
    return;
  basis_.push_back(residues(reduced * *scale));
  const Monomial& head = leading(basis_.back());
  for (std::size_t i = 0; i + 1 < basis_.size(); ++i)
    if (Monomial common = lcm(leading(basis_[i]), head); common != leading(basis_[i]) * head)
      pairs_.emplace(std::move(common), std::pair(i, basis_.size() - 1));
}

bool Ideal::complete(std::size_t pairs) {
  const bool hadWork = !pairs_.empty();
  for (; pairs > 0 && !pairs_.empty(); --pairs) {
    const auto pair = pairs_.extract(pairs_.begin());
    const auto raised = [&](std::size_t index) {
      return basis_[index] * Polynomial(*pair.key().dividedBy(leading(basis_[index])));
    };
    const Polynomial remainder = reduce(raised(pair.mapped().first) - raised(pair.mapped().second));
    if (remainder.terms().size() <= mostTermsToKeep)
      add(remainder);
  }
  return hadWork;
}

Polynomial Ideal::reduce(const Polynomial& polynomial) const {
  const auto isReducible = [&](const Term& term) {
    return std::ranges::any_of(basis_, [&](const Polynomial& divisor) {
      return term.monomial.dividedBy(leading(divisor)).has_value();
    });
  };
  if (std::ranges::none_of(polynomial.terms(), isReducible))
    return residues(polynomial);
  const auto [quotients, remainder] = divide(polynomial, basis_);
  Polynomial total = remainder;
  for (std::size_t i = 0; i < basis_.size(); ++i)
    total += quotients[i] * basis_[i];
  if (total != polynomial)
    throw std::logic_error("a polynomial division does not multiply out");
  return residues(remainder);
}

} // namespace invgen
