#include "sos/Expression.h"

#include <set>

namespace invgen::sos {

Polynomial Expression::support() const {
  std::set<Monomial> monomials;
  for (const Term& term : known_.terms())
    monomials.insert(term.monomial);
  for (const auto& [decision, part] : parts_)
    for (const Term& term : part.terms())
      monomials.insert(term.monomial);
  std::vector<Term> terms;
  terms.reserve(monomials.size());
  for (const Monomial& monomial : monomials)
    terms.push_back({1, monomial});
  return Polynomial::sum(std::move(terms));
}

Expression Expression::map(const std::function<Polynomial(const Polynomial&)>& linear) const {
  Expression result = linear(known_);
  for (const auto& [decision, part] : parts_)
    result.parts_.emplace(decision, linear(part));
  return result;
}

/// Parts share their monomials, so each is expanded once.
Expression Expression::substitute(const Substitution& values) const {
  std::map<Monomial, Polynomial> images;
  return map([&](const Polynomial& part) {
    std::vector<Term> terms;
    for (const Term& term : part.terms()) {
      const auto [image, isNew] = images.try_emplace(term.monomial);
      if (isNew)
        image->second = Polynomial(term.monomial).substitute(values);
      for (const Term& inner : image->second.terms())
        terms.push_back({term.coefficient * inner.coefficient, inner.monomial});
    }
    return Polynomial::sum(std::move(terms));
  });
}

Expression& Expression::operator+=(const Expression& other) {
  known_ += other.known_;
  for (const auto& [decision, part] : other.parts_)
    parts_[decision] += part;
  return *this;
}

} // namespace invgen::sos
