#pragma once

#include "logic/BasicSet.h"

namespace invgen {

/// x = centre + radius * x'. The new unknown x' keeps the number of x.
struct Scale {
  Rational centre;
  Rational radius = 1;
  bool operator==(const Scale&) const = default;
};
using Scaling = std::map<Var, Scale>;

/// A change of unknowns, in the order of its members. Before it, each unknown whose range is a
/// point is replaced by its value.
struct Coordinates {
  /// Solves `set.zero[equation]`, which must be linear in `var` with a constant coefficient.
  struct Elimination {
    std::size_t equation = 0;
    Var var;
  };
  /// Maps the `unbounded` unknowns y onto a half sphere: y' = y * w, where the new unknown
  /// w = 1 / sqrt(1 + |y|^2) is the `weight` (Wu et al., FM 2024).
  struct Homogenisation {
    Var weight;
    std::vector<Var> unbounded;

    [[nodiscard]] unsigned degreeOf(const Polynomial& polynomial) const;
    /// w^degree * p(y' / w), for a degree of at least degreeOf(p).
    [[nodiscard]] Polynomial apply(const Polynomial& polynomial, unsigned degree) const;
  };

  std::vector<Elimination> eliminations;
  Scaling scaling;
  std::optional<Homogenisation> homogenisation;
};

/// Constraints that every point of a set satisfies in other coordinates.
struct Constraints {
  /// Each is nonnegative. In order: the weight, if any; the finite ends of the set's box, by
  /// unknown, low before high; the set's positive polynomials; its nonnegative ones.
  std::vector<Polynomial> inequalities;
  /// Each is zero: those of the set, then the sphere, if any.
  std::vector<Polynomial> equations;
  Box box;
  /// The old unknowns in terms of the new, before homogenisation.
  Substitution substitution;
};

/// Nothing if the coordinates do not fit the set.
std::optional<Constraints> constraintsOf(const BasicSet& set, const Coordinates& coordinates);

/// A Positivstellensatz certificate. It stands for the polynomial
///
///     S = sum of (basis^T gram basis) * (product of inequalities) + sum of multiplier * equation
///
/// which is nonnegative on the set if each Gram matrix is positive semidefinite. So the set is
/// empty if S is negative on the whole box. S is a negative constant but for a residual, which
/// must be small on bounded unknowns and vanish on the others.
struct EmptinessCertificate {
  struct SumOfSquares {
    /// Indices into Constraints::inequalities.
    std::vector<std::size_t> factors;
    std::vector<Monomial> basis;
    /// The lower triangle: row i has i + 1 entries.
    std::vector<std::vector<Rational>> gram;
  };

  Coordinates coordinates;
  std::vector<SumOfSquares> squares;
  /// By index into Constraints::equations.
  std::map<std::size_t, Polynomial> multipliers;

  /// What those indices stood for when it was found, before the change of coordinates. Only hints,
  /// by which it can be fitted to the same set in another order.
  std::map<std::size_t, Polynomial> inequalities;
  std::map<std::size_t, Polynomial> equations;
};

/// S, or nothing if the certificate's indices and sizes do not fit.
std::optional<Polynomial> expand(const EmptinessCertificate& certificate,
                                 const Constraints& constraints);

/// Decides in exact arithmetic, for any certificate, whether it shows that the set has no real
/// point.
bool provesEmpty(const EmptinessCertificate& certificate, const BasicSet& set);

} // namespace invgen
