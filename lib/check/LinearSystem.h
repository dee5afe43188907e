#pragma once

#include "check/Linearisation.h"

namespace invgen::check {

/// The states that x' = A x + w can reach, where w is in one of a few zonotopes, and x stays in a
/// known box.
///
/// Let r_0 = c, and let r_(k+1) be r_k A as doubles give it. After n steps,
///
///     c x_n = sum over k < n of (r_k w + d_k x) + r_n x_0,    with d_k = r_k A - r_(k+1).
///
/// So the bound is the l1 norm of the impulse response, and no sound one is lower. The rows are
/// followed until they have died away, and the box bounds the rest.
class LinearSystem {
public:
  /// A start gives a state, and a move the next one. `sizes` bound the magnitudes of the state.
  LinearSystem(const std::vector<std::vector<AffineForm>>& starts,
               const std::vector<std::vector<AffineForm>>& moves, std::vector<double> sizes);

  /// Holds the value of a form in every state.
  [[nodiscard]] Interval rangeOf(const AffineForm& form) const;

private:
  using Row = std::vector<double>;
  using SparseRow = std::vector<std::pair<std::size_t, double>>;
  struct Span {
    double low = 0;
    double high = 0;
  };
  /// The centre, plus each generator times a number in [-1, 1], plus a box.
  struct Zonotope {
    Row centre;
    std::vector<SparseRow> generators;
    Row radii;
  };

  /// What the forms add to A x, or with `isMove` false to nothing.
  [[nodiscard]] Zonotope zonotopeOf(const std::vector<AffineForm>& forms, bool isMove) const;
  [[nodiscard]] static Span spanOf(const std::vector<Zonotope>& sets, const Row& row);
  [[nodiscard]] double sizeOf(const Row& row) const;
  [[nodiscard]] Interval peakOf(Row row) const;

  Row sizes_;
  std::vector<SparseRow> matrix_;
  std::vector<Zonotope> starts_;
  std::vector<Zonotope> moves_;
  mutable std::map<Row, Interval> peaks_;
};

} // namespace invgen::check
