#pragma once

#include "algebra/Polynomial.h"

namespace invgen {

/// A basis of the combinations of `monomials` that vanish at all points. With the monomials rising,
/// each basis element has a leading monomial of its own, which no other element has a term in.
///
/// A large system is solved modulo a prime and checked exactly, which misses a polynomial whose
/// coefficients need more than 30 bits.
std::vector<Polynomial> vanishingPolynomials(std::span<const Monomial> monomials,
                                             std::span<const Point> points);

} // namespace invgen
