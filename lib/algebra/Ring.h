#pragma once

// Include this last, and only from source files: see algebra/Flint.h.

#include "algebra/Polynomial.h"

#include <deque>

#include "algebra/Flint.h"

#include <flint/fmpq_mpoly.h>

namespace invgen {

/// FLINT's polynomial ring over the unknowns of one computation, in the order of Monomial.
/// It owns the polynomials that it hands out.
class Ring {
public:
  /// The smallest ring that holds these.
  explicit Ring(std::span<const Polynomial> polynomials);
  Ring(const Ring&) = delete;
  Ring& operator=(const Ring&) = delete;
  ~Ring();

  fmpq_mpoly_struct* element(const Polynomial& value = {});
  /// The leading term first.
  [[nodiscard]] std::vector<Term> termsOf(const fmpq_mpoly_struct* element) const;
  [[nodiscard]] const fmpq_mpoly_ctx_struct* context() const { return &context_; }

private:
  /// Falling, because FLINT's first unknown is its largest.
  std::vector<Var> vars_;
  fmpq_mpoly_ctx_struct context_{};
  std::deque<fmpq_mpoly_struct> elements_;
};

} // namespace invgen
