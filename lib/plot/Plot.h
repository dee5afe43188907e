#pragma once

#include "logic/BasicSet.h"

namespace invgen::plot {

struct Axis {
  Var var;
  std::string name;
};

/// A union of sets. Its picture is its shadow: all other unknowns may take any value.
struct Region {
  /// Decides the colour. Regions are drawn in this order.
  enum class Role : std::uint8_t { Separator, Bad, Initial };
  Role role = Role::Separator;
  std::string label;
  std::vector<BasicSet> cases;
};

struct Figure {
  std::string title;
  Axis x;
  /// Without it, each region is a bar along the one axis.
  std::optional<Axis> y;
  std::vector<Region> regions;
  /// Drawn as dots.
  std::vector<Point> states;
  std::string statesLabel;
};

/// An SVG document with axes and a legend, framed around what there is to see. The shapes are found
/// numerically: they illustrate a proof, and are no part of it.
std::string toSvg(const Figure& figure);

} // namespace invgen::plot
