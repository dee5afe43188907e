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
///
/// A and w may go through phases, if each phase has just one that comes before it.
class LinearSystem {
public:
  struct Step {
    /// Nothing if it is a start, whose forms do not depend on the state.
    std::optional<unsigned> from;
    /// Nothing if it may lead to any phase.
    std::optional<unsigned> to;
    /// The next state.
    std::vector<AffineForm> forms;
  };

  /// `sizes` bound the magnitudes of the state.
  LinearSystem(const std::vector<Step>& steps, std::vector<double> sizes, unsigned period = 1);

  /// Holds the value of a form in every state, or in those of one phase.
  [[nodiscard]] Interval rangeOf(const AffineForm& form, std::optional<unsigned> phase = {}) const;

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
  /// The steps that lead to one phase.
  struct Stage {
    /// The phases that its moves come from.
    std::set<unsigned> before;
    std::vector<SparseRow> matrix;
    std::vector<Zonotope> starts;
    std::vector<Zonotope> moves;
  };

  [[nodiscard]] Stage stageOf(const std::vector<Step>& steps, unsigned phase) const;
  /// What the forms add to a matrix times x.
  [[nodiscard]] Zonotope zonotopeOf(const std::vector<AffineForm>& forms,
                                    const std::vector<SparseRow>& matrix) const;
  [[nodiscard]] static Span spanOf(const std::vector<Zonotope>& sets, const Row& row);
  [[nodiscard]] double sizeOf(const Row& row) const;
  [[nodiscard]] Interval peakOf(Row row, unsigned phase) const;

  Row sizes_;
  std::vector<Stage> stages_;
  mutable std::map<std::pair<Row, unsigned>, Interval> peaks_;
};

} // namespace invgen::check
