#pragma once

#include "check/Emptiness.h"

namespace invgen::sos {

/// How "nonnegative on a set" is relaxed to "in the set's quadratic module":
///
///     p = s0 + sum of s_i * g_i + sum of q_j * e_j
///
/// for sums of squares s_i, the set's inequalities g_i (its box among them, and the product of
/// each two opposite linear ones), and any multiples of its equations e_j. Strict inequalities
/// count as weak ones, and integers as reals.
struct Relaxation {
  /// Of each summand. It is raised to that of p and rounded up to even, and constraints of a higher
  /// degree go unused. Degree 2 is the S-procedure.
  unsigned degree = 2;
  /// Also use the products g_i * g_j that fit the degree.
  bool products = false;
  /// Let each square have only unknowns that occur together. Smaller, but weaker.
  bool sparse = false;
  /// Map the unknowns that the set's box does not bound onto a sphere.
  bool homogenise = false;
  /// Where the set lies. Scaling decides success: pass what simulation shows. For the unknowns that
  /// it lacks, it is guessed from the box and the constraints.
  Scaling scaling;
};

/// A summand s * g of a relaxation, with s = basis^T Q basis still unknown.
struct Summand {
  std::vector<std::size_t> factors;
  /// The product of those inequalities, times `unit`.
  Polynomial generator;
  /// The power of two that brings its coefficients near 1.
  Rational unit;
  std::vector<Monomial> basis;
};

/// A summand q * e, with q an unknown combination of the basis.
struct Multiple {
  std::size_t equation = 0;
  Polynomial generator;
  Rational unit;
  std::vector<Monomial> basis;
};

/// A quadratic module, cut off at a degree and split into small blocks.
struct QuadraticModule {
  std::vector<Summand> summands;
  std::vector<Multiple> multiples;
};

/// The part of the constraints' module in which to look for a polynomial with this support.
/// Nothing if it is too large for the solver.
std::optional<QuadraticModule> truncate(const Constraints& constraints, const Polynomial& support,
                                        const Relaxation& relaxation);

/// The power of two that brings the largest coefficient into [1, 2).
Rational unitOf(const Polynomial& polynomial);

} // namespace invgen::sos
