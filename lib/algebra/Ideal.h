#pragma once

#include "algebra/Polynomial.h"

namespace invgen {

/// The consequences of some polynomial equations, over the rationals or modulo an integer.
/// Buchberger's algorithm runs within a budget, so a member may be missed but is never invented.
class Ideal {
public:
  /// With a modulus, the generators must have integer coefficients and unknowns.
  explicit Ideal(const std::vector<Polynomial>& generators = {}, Rational modulus = 0);

  void add(const Polynomial& generator);
  /// Treats up to `pairs` more critical pairs. False if none was left.
  bool complete(std::size_t pairs);
  /// A polynomial with the same value, or residue, wherever the generators vanish. The quotients
  /// of the division certify that, and are multiplied out to confirm it.
  [[nodiscard]] Polynomial reduce(const Polynomial& polynomial) const;
  [[nodiscard]] const std::vector<Polynomial>& basis() const { return basis_; }

private:
  [[nodiscard]] Polynomial residues(const Polynomial& polynomial) const;

  Rational modulus_;
  /// Each has leading coefficient 1.
  std::vector<Polynomial> basis_;
  /// By the least common multiple of the two leading monomials.
  std::multimap<Monomial, std::pair<std::size_t, std::size_t>> pairs_;
};

} // namespace invgen
