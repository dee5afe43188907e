#include "plot/Shadow.h"

#include "sos/Coordinates.h"
#include "sos/Sampling.h"

#include <algorithm>
#include <cmath>

namespace invgen::plot {
namespace {

/// The grid has nodes 0 to `cells` each way.
constexpr int cells = 160;
/// Every so many nodes, the fill looks for a part that it has not met yet.
constexpr int seedSpacing = 8;

Spot fractionAt(const std::array<int, 2>& node) {
  return {static_cast<double>(node[0]) / cells, static_cast<double>(node[1]) / cells};
}

bool isOnGrid(const std::array<int, 2>& node) {
  return std::ranges::all_of(node, [](int k) { return k >= 0 && k <= cells; });
}

} // namespace

Spot View::at(const Spot& fraction) const {
  return {std::lerp(low[0], high[0], fraction[0]), std::lerp(low[1], high[1], fraction[1])};
}

Spot View::fractionOf(const Spot& spot) const {
  return {(spot[0] - low[0]) / (high[0] - low[0]), (spot[1] - low[1]) / (high[1] - low[1])};
}

View View::magnified(double factor) const {
  const double beyond = (factor - 1) / 2;
  return {at({-beyond, -beyond}), at({1 + beyond, 1 + beyond})};
}

void View::include(const Spot& spot) {
  low = {std::min(low[0], spot[0]), std::min(low[1], spot[1])};
  high = {std::max(high[0], spot[0]), std::max(high[1], spot[1])};
}

Shadow::Shadow(const std::vector<BasicSet>& cases, const std::array<Var, 2>& axes,
               const Scaling& hint) {
  for (BasicSet set : cases) {
    for (const Var var : axes)
      set.box.try_emplace(var);
    const Scaling scaling = sos::chooseScaling(set, hint);
    std::vector<Var> vars(axes.begin(), axes.end());
    for (const auto& [var, scale] : scaling)
      if (std::ranges::count(axes, var) == 0)
        vars.push_back(var);
    const std::vector<Point> points = sos::samplePoints(set, scaling, 120, 80);
    const std::optional<Constraints> scaled = constraintsOf(set, {.scaling = scaling});
    if (!scaled)
      continue;

    const Scale& x = scaling.at(axes[0]);
    const Scale& y = scaling.at(axes[1]);
    Case& added = cases_.emplace_back(Case{{*scaled, vars},
                                           {x.centre.toDouble(), y.centre.toDouble()},
                                           {x.radius.toDouble(), y.radius.toDouble()}});
    if (!points.empty())
      samples_.emplace_back();
    for (const Point& point : points) {
      samples_.back().push_back({point.at(axes[0]).toDouble(), point.at(axes[1]).toDouble()});
      std::vector<double>& start = added.starts.emplace_back();
      for (const Var var : vars)
        start.push_back(
            ((point.at(var) - scaling.at(var).centre) / scaling.at(var).radius).toDouble());
    }
    if (added.starts.empty())
      added.starts.emplace_back(vars.size(), 0.1);
    // An axis that the set fixes leaves no area, although its constraints no longer show that.
    if (set.box[axes[0]].isPoint() || set.box[axes[1]].isPoint())
      cases_.pop_back();
  }
}

std::vector<Spot> Shadow::samples() const {
  std::vector<Spot> all;
  for (const std::vector<Spot>& some : samples_)
    all.insert(all.end(), some.begin(), some.end());
  return all;
}

std::optional<Shadow::Witness> Shadow::above(const Spot& spot, const Witness* nearby) const {
  const auto descend = [&](Witness start) -> std::optional<Witness> {
    const Case& own = cases_[start.index];
    for (const std::size_t k : {0, 1})
      start.values[k] = (spot[k] - own.centre[k]) / own.radius[k];
    return own.descent.run(start.values, 2) ? std::optional(std::move(start)) : std::nullopt;
  };
  if (std::optional<Witness> found = nearby != nullptr ? descend(*nearby) : std::nullopt)
    return found;
  for (std::size_t index = 0; index < cases_.size(); ++index) {
    const Case& own = cases_[index];
    const auto distance = [&](const std::vector<double>& start) {
      return std::hypot(start[0] - ((spot[0] - own.centre[0]) / own.radius[0]),
                        start[1] - ((spot[1] - own.centre[1]) / own.radius[1]));
    };
    if (std::optional<Witness> found =
            descend({index, *std::ranges::min_element(own.starts, {}, distance)}))
      return found;
  }
  return std::nullopt;
}

bool Shadow::touchesBorderOf(const View& view) const {
  for (int k = 0; k <= cells; k += 2)
    for (const Node& node : {Node{k, 0}, Node{k, cells}, Node{0, k}, Node{cells, k}})
      if (above(view.at(fractionAt(node)), nullptr))
        return true;
  return false;
}

/// A descent that fails is slow, so this floods outward from seeds instead of visiting every node.
std::map<Shadow::Node, Shadow::Witness> Shadow::fill(const View& view) const {
  std::vector<std::pair<Node, const Witness*>> pending;
  for (int i = 0; i <= cells; i += seedSpacing)
    for (int j = 0; j <= cells; j += seedSpacing)
      pending.push_back({{i, j}, nullptr});
  for (const Spot& sample : samples())
    if (const auto [x, y] = view.fractionOf(sample); x >= 0 && x <= 1 && y >= 0 && y <= 1)
      pending.push_back({{static_cast<int>(x * cells), static_cast<int>(y * cells)}, nullptr});

  std::map<Node, Witness> inside;
  while (!pending.empty()) {
    const auto [node, nearby] = pending.back();
    pending.pop_back();
    if (!isOnGrid(node) || inside.contains(node))
      continue;
    if (std::optional<Witness> found = above(view.at(fractionAt(node)), nearby)) {
      const Witness* witness = &(inside[node] = std::move(*found));
      const auto [i, j] = node;
      for (const Node& next : {Node{i + 1, j}, Node{i - 1, j}, Node{i, j + 1}, Node{i, j - 1}})
        pending.emplace_back(next, witness);
    }
  }
  return inside;
}

Spot Shadow::crossing(const View& view, Node inside, Node outside, const Witness& witness) const {
  Spot in = fractionAt(inside);
  Spot out = fractionAt(outside);
  if (!isOnGrid(outside))
    return out;
  for (int step = 0; step < 5; ++step) {
    const Spot middle{(in[0] + out[0]) / 2, (in[1] + out[1]) / 2};
    (above(view.at(middle), &witness) ? in : out) = middle;
  }
  return in;
}

/// Marching squares: going round each cell, the edge that leaves the shadow leads to the next one
/// that enters it.
std::vector<Outline> Shadow::outlines(const View& view) const {
  using Edge = std::pair<Node, Node>;
  const std::map<Node, Witness> inside = fill(view);
  std::map<Edge, Edge> next;
  for (int i = -1; i <= cells; ++i)
    for (int j = -1; j <= cells; ++j) {
      const std::array<Node, 4> corners{{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}}};
      const auto corner = [&](std::size_t k) { return corners[k % 4]; };
      for (std::size_t k = 0; k < 4; ++k) {
        if (!inside.contains(corner(k)) || inside.contains(corner(k + 1)))
          continue;
        std::size_t entry = k + 2;
        while (!inside.contains(corner(entry)))
          ++entry;
        next[{corner(k), corner(k + 1)}] = {corner(entry), corner(entry - 1)};
      }
    }

  std::vector<Outline> result;
  while (!next.empty()) {
    Outline& outline = result.emplace_back();
    for (auto link = next.extract(next.begin()); link; link = next.extract(link.mapped())) {
      const auto& [in, out] = link.key();
      outline.push_back(crossing(view, in, out, inside.at(in)));
    }
  }
  return result;
}

} // namespace invgen::plot
