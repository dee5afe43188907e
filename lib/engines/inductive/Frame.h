#pragma once

#include "engines/inductive/System.h"

namespace invgen::engines {

/// States, each in the order of System::state.
using Cloud = std::vector<std::vector<double>>;

/// The hull of the samples and of the states in which the loop begins. Nothing if that is
/// unbounded.
std::optional<Box> extentOf(const System& system, const Cloud& samples);

/// How a move scales small distances around the middle of a box, in the long run.
struct Rate {
  /// The spectral radius of its Jacobian.
  double ofDistances = 0;
  /// That of the Jacobian's absolute values. If it is below 1, the move shrinks some box.
  double ofBoxes = 0;
};
Rate rateOf(const Move& move, const std::vector<Var>& state, const Box& extent);

/// Affine coordinates in which the reachable states fill about the unit ball or cube. An SDP loses
/// as many digits as its solution is eccentric, and filters with slow poles are very much so.
class Frame {
public:
  /// Maps the box onto the unit cube.
  Frame(const std::vector<Var>& state, const Box& box);
  /// Fits the samples and, for a linear system, all that its inputs can add to them.
  Frame(const System& system, const Box& extent, const Cloud& samples);

  /// The same system in these coordinates.
  [[nodiscard]] System apply(const System& system) const;
  [[nodiscard]] Cloud apply(const Cloud& states) const;
  [[nodiscard]] Polynomial apply(const Polynomial& polynomial) const;
  [[nodiscard]] Polynomial undo(const Polynomial& polynomial) const;
  /// The box around the unit ball.
  [[nodiscard]] Box box() const;

private:
  /// Row i of each is for variable i: x = centre + axes * z, and z = inverse * (x - centre).
  void define(const std::vector<double>& centre, const Cloud& axes, const Cloud& inverse);
  [[nodiscard]] BasicSet apply(const BasicSet& set) const;

  std::vector<Var> state_;
  Substitution stateOfCoordinates_;
  Substitution coordinatesOfState_;
};

} // namespace invgen::engines
