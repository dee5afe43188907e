#include "interpolation/Picture.h"

#include "plot/Plot.h"

#include <algorithm>

namespace invgen::interpolation {

std::optional<std::string> drawProblem(const smt::InterpolationProblem& problem, const Sides& sides,
                                       const std::optional<Formula>& interpolant,
                                       const std::vector<std::string>& axisNames) {
  std::vector<plot::Axis> axes;
  for (const std::string& name : axisNames) {
    const auto found = std::ranges::find(problem.names, name);
    if (found == problem.names.end())
      return std::nullopt;
    axes.push_back({{static_cast<std::uint32_t>(found - problem.names.begin())}, name});
  }
  for (const Var var : sides.shared)
    if (axisNames.empty())
      axes.push_back({var, problem.names[var.index]});
  if (axes.empty())
    return std::nullopt;

  using Role = plot::Region::Role;
  plot::Figure figure{.title = "A and B",
                      .x = axes[0],
                      .regions = {{Role::Initial, "A", sides.a}, {Role::Bad, "B", sides.b}}};
  if (axes.size() > 1 && axes[1].var != axes[0].var)
    figure.y = axes[1];
  if (auto cases = interpolant ? disjunctiveNormalForm(*interpolant, maxCases) : std::nullopt) {
    figure.title = "An interpolant that holds on A and fails on B";
    figure.regions.push_back({Role::Separator, "interpolant", std::move(*cases)});
  }
  if (sides.shared.size() > (figure.y ? 2 : 1))
    figure.title += ", projected";
  return plot::toSvg(figure);
}

} // namespace invgen::interpolation
