#pragma once

#include "sos/Descent.h"

#include <array>

namespace invgen::plot {

using Spot = std::array<double, 2>;
using Outline = std::vector<Spot>;

/// A rectangle of the plane.
struct View {
  Spot low{0, 0};
  Spot high{0, 0};

  /// The spot at these fractions of the width and height.
  [[nodiscard]] Spot at(const Spot& fraction) const;
  [[nodiscard]] Spot fractionOf(const Spot& spot) const;
  [[nodiscard]] View magnified(double factor) const;
  void include(const Spot& spot);
};

/// The projection of a union of sets onto two unknowns. A spot is in it if a descent over the other
/// unknowns finds a point above it.
class Shadow {
public:
  /// The scaling says where to look for the unknowns that the sets do not confine.
  Shadow(const std::vector<BasicSet>& cases, const std::array<Var, 2>& axes, const Scaling& hint);

  /// Some spots in it.
  [[nodiscard]] std::vector<Spot> samples() const;
  /// The same, for each of the sets that has any.
  [[nodiscard]] const std::vector<std::vector<Spot>>& samplesBySet() const { return samples_; }
  [[nodiscard]] bool touchesBorderOf(const View& view) const;
  /// Closed curves around the part in view, for the even-odd rule, as fractions of the view.
  [[nodiscard]] std::vector<Outline> outlines(const View& view) const;

private:
  struct Case {
    sos::Descent descent;
    /// Of the two axes, which are its first unknowns.
    Spot centre;
    Spot radius;
    /// Values of its unknowns from which to start.
    std::vector<std::vector<double>> starts;
  };
  /// A point of a case. It is the best start for the spots nearby.
  struct Witness {
    std::size_t index = 0;
    std::vector<double> values;
  };
  using Node = std::array<int, 2>;

  [[nodiscard]] std::optional<Witness> above(const Spot& spot, const Witness* nearby) const;
  [[nodiscard]] std::map<Node, Witness> fill(const View& view) const;
  [[nodiscard]] Spot crossing(const View& view, Node inside, Node outside,
                              const Witness& witness) const;

  std::vector<Case> cases_;
  std::vector<std::vector<Spot>> samples_;
};

} // namespace invgen::plot
