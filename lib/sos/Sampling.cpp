#include "sos/Sampling.h"

#include "sos/Coordinates.h"
#include "sos/Descent.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace invgen::sos {

std::vector<Point> samplePoints(const BasicSet& set, const Scaling& scaling, std::size_t attempts,
                                std::size_t wanted) {
  const Coordinates coordinates = chooseCoordinates(set, {}, {.degree = 8, .scaling = scaling});
  const std::optional<Constraints> moved = constraintsOf(set, coordinates);
  if (!moved)
    return {};
  std::vector<Var> vars;
  for (const auto& [var, scale] : coordinates.scaling)
    vars.push_back(var);
  const Descent descent(*moved, vars);

  std::vector<Point> points;
  std::mt19937 random(1);
  for (std::size_t attempt = 0; attempt < attempts && points.size() < wanted; ++attempt) {
    std::vector<double> x(vars.size());
    for (double& coordinate : x)
      coordinate =
          (std::ldexp(static_cast<double>(random()), -31) - 1) * (attempt % 4 == 3 ? 2 : 1);
    if (!descent.run(x))
      continue;
    Point scaled;
    for (std::size_t k = 0; k < vars.size(); ++k)
      scaled[vars[k]] = Rational::fromDouble(x[k]);
    Point& point = points.emplace_back();
    for (const auto& [var, value] : moved->substitution)
      point[var] = value.evaluate(scaled);
  }
  return points;
}

Scaling scalingOf(const std::vector<Point>& points) {
  std::map<Var, std::pair<Rational, Rational>> extents;
  for (const Point& point : points)
    for (const auto& [var, value] : point) {
      auto& [low, high] = extents.try_emplace(var, value, value).first->second;
      low = std::min(low, value);
      high = std::max(high, value);
    }
  Scaling scaling;
  for (const auto& [var, extent] : extents)
    if (extent.first < extent.second)
      scaling[var] = scaleAround(extent.first, extent.second);
  return scaling;
}

} // namespace invgen::sos
