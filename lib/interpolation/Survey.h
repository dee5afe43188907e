#pragma once

#include "interpolation/Interpolant.h"

namespace invgen::interpolation {

/// Where the cases of a problem lie, as far as sample points show.
class Survey {
public:
  struct Region {
    enum class Side : std::uint8_t { A, B };
    Side side = Side::A;
    /// Its number among the cases of that side.
    std::size_t index = 0;
    /// The case, narrowed by `bounds`.
    BasicSet set;
    Formula bounds;
    std::vector<Point> points;
    /// For the unknowns that the case seems to bound.
    Scaling scaling;
  };

  explicit Survey(const Sides& sides);

  [[nodiscard]] const std::vector<Region>& regions() const { return regions_; }
  /// Scalings of the shared unknowns, the most promising first. There is at least one.
  [[nodiscard]] const std::vector<Scaling>& frames() const { return frames_; }
  [[nodiscard]] bool isBounded() const;
  /// Whether no sample of A is clearly negative, and none of B clearly positive.
  [[nodiscard]] bool allows(const Polynomial& separator) const;

  /// Has Z3 confirm a box around the samples of each case, where interval propagation found none.
  /// A box makes the quadratic module Archimedean, and absorbs the rounding of a certificate.
  void confineCases(const smt::Budget& budget);

private:
  void chooseFrames();

  std::vector<Var> shared_;
  std::vector<Region> regions_;
  std::vector<Scaling> frames_;
};

} // namespace invgen::interpolation
