#pragma once

#include "check/Emptiness.h"
#include "interpolation/Queries.h"

namespace invgen::interpolation {

/// The most cases that the disjunctive normal form of either formula may have.
constexpr std::size_t maxCases = 256;

/// Two formulas, each as a union of cases.
struct Sides {
  std::vector<BasicSet> a;
  std::vector<BasicSet> b;
  /// The unknowns that an interpolant may have. Sorted.
  std::vector<Var> shared;

  [[nodiscard]] Formula both() const { return formulaOf(a) && formulaOf(b); }
};

/// Nothing if either formula has more than `maxCases`.
std::optional<Sides> sidesOf(const Formula& a, const Formula& b);

/// Why one case has no point on the wrong side of a separator.
struct Reason {
  /// Without one, Z3 decides.
  std::optional<EmptinessCertificate> certificate;
  /// Bounds on the case that the certificate needs beside those of interval propagation.
  /// Z3 confirms them.
  Formula bounds;
};

/// A formula that holds on some cases of A, and fails on some cases of B.
struct Separator {
  /// By the number of the case.
  using Evidence = std::map<std::size_t, Reason>;

  Formula formula;
  Evidence a;
  Evidence b;
};

/// A disjunction of conjunctions. Mostly it is one separator for all cases.
struct Interpolant {
  std::vector<std::vector<Separator>> disjuncts;

  [[nodiscard]] Formula formula() const;
};

/// The part of a case where a polynomial is nonnegative: what a separator's certificates are about.
BasicSet whereNonnegative(BasicSet set, const Polynomial& polynomial);

/// Checks exactly that A implies the interpolant, that B contradicts it, and that it has only
/// shared unknowns. Returns the first thing that it could not confirm.
std::optional<std::string> findFlaw(const Interpolant& interpolant, const Sides& sides,
                                    const Deadline& deadline);

} // namespace invgen::interpolation
