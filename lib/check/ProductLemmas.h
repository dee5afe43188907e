#pragma once

#include "smt/Solver.h"

#include <set>

namespace invgen::check {

/// Facts of multiplication, for a solver that takes each product as an unknown of its own. Each
/// says that a product of factors with known signs has the sign that they give it.
class ProductLemmas {
public:
  explicit ProductLemmas(const std::vector<Formula>& formulas);

  /// Some that the solver's model breaks.
  [[nodiscard]] std::vector<Formula> brokenBy(const smt::Solver& solver) const;

private:
  std::set<Monomial> products_;
  /// Those of the atoms that are linear in the factors of products.
  std::set<Polynomial> linear_;
};

} // namespace invgen::check
