#include "algebra/Ring.h"

#include <algorithm>

namespace invgen {

Ring::Ring(std::span<const Polynomial> polynomials) {
  for (const Polynomial& polynomial : polynomials)
    std::ranges::copy(polynomial.variables(), std::back_inserter(vars_));
  std::ranges::sort(vars_, std::greater());
  vars_.erase(std::unique(vars_.begin(), vars_.end()), vars_.end());
  if (vars_.empty())
    vars_.emplace_back();
  fmpq_mpoly_ctx_init(&context_, std::ssize(vars_), ORD_DEGLEX);
}

Ring::~Ring() {
  for (fmpq_mpoly_struct& element : elements_)
    fmpq_mpoly_clear(&element, &context_);
  fmpq_mpoly_ctx_clear(&context_);
}

fmpq_mpoly_struct* Ring::element(const Polynomial& value) {
  fmpq_mpoly_struct* result = &elements_.emplace_back();
  fmpq_mpoly_init(result, &context_);
  std::vector<mp_limb_t> exponents;
  for (const auto& [coefficient, monomial] : value.terms()) {
    exponents.assign(vars_.size(), 0);
    for (const auto& [var, exponent] : monomial.powers())
      exponents[std::ranges::lower_bound(vars_, var, std::greater()) - vars_.begin()] = exponent;
    fmpq_mpoly_push_term_fmpq_ui(result, asFlint(coefficient), exponents.data(), &context_);
  }
  fmpq_mpoly_combine_like_terms(result, &context_);
  return result;
}

std::vector<Term> Ring::termsOf(const fmpq_mpoly_struct* element) const {
  std::vector<Term> terms(fmpq_mpoly_length(element, &context_));
  std::vector<mp_limb_t> exponents(vars_.size());
  slong index = 0;
  for (auto& [coefficient, monomial] : terms) {
    fmpq_mpoly_get_term_coeff_fmpq(asFlint(coefficient), element, index, &context_);
    fmpq_mpoly_get_term_exp_ui(exponents.data(), element, index++, &context_);
    for (std::size_t i = 0; i < vars_.size(); ++i)
      if (exponents[i] > 0)
        monomial = monomial * Monomial(vars_[i], static_cast<unsigned>(exponents[i]));
  }
  return terms;
}

} // namespace invgen
