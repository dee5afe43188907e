#include "interpolation/Survey.h"

#include "sos/Coordinates.h"
#include "sos/Sampling.h"

#include <algorithm>
#include <cmath>

namespace invgen::interpolation {
namespace {

using Region = Survey::Region;

/// A second round of samples, around those of the first, corrects a poor guess of the scale.
void explore(Region& region) {
  region.points = sos::samplePoints(region.set, {}, 24, 12);
  if (region.points.empty())
    return;
  const std::vector<Point> more =
      sos::samplePoints(region.set, sos::scalingOf(region.points), 40, 28);
  region.points.insert(region.points.end(), more.begin(), more.end());
  region.scaling = sos::scalingOf(region.points);
  Box box = sos::estimateBox(region.set);
  std::erase_if(region.scaling, [&](const auto& entry) { return !box[entry.first].isBounded(); });
}

/// Boxes that hold all samples of a case, with those that say the most first. A sign that the
/// samples approach is worth having on its own: y >= 0 is a far better generator than y^3 >= 0.
std::vector<Formula> guessBounds(const Region& region) {
  Formula signs;
  Formula near;
  Formula far;
  Box box = region.set.box;
  // Descents from far around come to the case from all sides.
  Scaling around = sos::scalingOf(region.points);
  for (auto& [var, scale] : around)
    scale.radius *= 4;
  std::vector<Point> points = sos::samplePoints(region.set, around, 40, 40);
  points.insert(points.end(), region.points.begin(), region.points.end());
  for (const auto& [var, scale] : sos::scalingOf(points)) {
    if (box[var].isBounded())
      continue;
    near = near && within(Polynomial(var) - scale.centre, Interval::around(scale.radius * 2));
    far = far && within(Polynomial(var) - scale.centre, Interval::around(scale.radius * 8));
    for (const int sign : {1, -1}) {
      Rational least = scale.radius;
      for (const Point& point : points)
        least = std::min(least, point.at(var) * sign);
      if (least.sign() >= 0 && least * 50 < scale.radius &&
          !(sign > 0 ? box[var].low : box[var].high))
        signs = signs && atLeast(sign * Polynomial(var), 0);
    }
  }
  std::vector<Formula> guesses{near && signs, near, far, signs};
  guesses.erase(std::unique(guesses.begin(), guesses.end()), guesses.end());
  std::erase(guesses, Formula());
  return guesses;
}

/// Samples of unbounded cases are uneven, so a frame that has the origin well inside is centred on
/// it.
Scaling frameOf(const std::vector<Point>& points, const std::vector<Var>& shared) {
  Scaling all = sos::scalingOf(points);
  Scaling frame;
  for (const Var var : shared) {
    const auto holder = std::ranges::find_if(points, [&](auto& p) { return p.contains(var); });
    Scale& scale = frame[var];
    scale =
        all.contains(var) || holder == points.end() ? all[var] : Scale{holder->at(var).toDigits(6)};
    if (scale.centre.abs() * 3 <= scale.radius * 2)
      scale.centre = 0;
  }
  return frame;
}

/// The value over the sum of the terms' sizes, which is what rounding errors are relative to.
double relativeValue(const Polynomial& polynomial, const Point& point) {
  double value = 0;
  double size = 1e-3 * sos::unitOf(polynomial).pow(-1).toDouble();
  for (const Term& term : polynomial.terms()) {
    double product = term.coefficient.toDouble();
    for (const Power& power : term.monomial.powers()) {
      const auto found = point.find(power.var);
      product *= found == point.end() ? 0 : std::pow(found->second.toDouble(), power.exponent);
    }
    value += product;
    size += std::abs(product);
  }
  return value / size;
}

} // namespace

Survey::Survey(const Sides& sides) : shared_(sides.shared) {
  for (std::size_t i = 0; i < sides.a.size(); ++i)
    regions_.push_back({Region::Side::A, i, sides.a[i]});
  for (std::size_t i = 0; i < sides.b.size(); ++i)
    regions_.push_back({Region::Side::B, i, sides.b[i]});
  std::ranges::for_each(regions_, explore);
  chooseFrames();
}

/// Around all samples; around those of the bounded cases; and then ever closer.
void Survey::chooseFrames() {
  std::vector<Point> all;
  std::vector<Point> bounded;
  for (const Region& region : regions_) {
    all.insert(all.end(), region.points.begin(), region.points.end());
    if (sos::isBounded(region.set, shared_))
      bounded.insert(bounded.end(), region.points.begin(), region.points.end());
  }
  frames_ = {frameOf(all, shared_)};
  if (!bounded.empty() && frameOf(bounded, shared_) != frames_[0])
    frames_.push_back(frameOf(bounded, shared_));
  while (frames_.size() < 3)
    for (auto& [var, scale] : frames_.emplace_back(Scaling(frames_.back())))
      scale.radius /= 2;

  // A case that is flat in some direction must not be magnified without end.
  for (Region& region : regions_)
    for (auto& [var, scale] : region.scaling)
      if (frames_[0].contains(var))
        scale.radius = std::max(scale.radius, frames_[0][var].radius / 65536);
}

bool Survey::isBounded() const {
  return std::ranges::all_of(regions_, [&](auto& r) { return sos::isBounded(r.set, shared_); });
}

bool Survey::allows(const Polynomial& separator) const {
  return std::ranges::all_of(regions_, [&](const Region& region) {
    return std::ranges::all_of(region.points, [&](const Point& point) {
      return relativeValue(separator, point) * (region.side == Region::Side::A ? 1 : -1) > -1e-8;
    });
  });
}

void Survey::confineCases(const smt::Budget& budget) {
  for (Region& region : regions_) {
    // An ellipsoid is Archimedean as it is, and leaves its Gram matrices room for rounding.
    if (region.set.toFormula().degree() <= 2 && sos::isBounded(region.set))
      continue;
    for (const Formula& bounds : guessBounds(region))
      if (std::optional<BasicSet> confined = confine(region.set, bounds, budget)) {
        region.set = std::move(*confined);
        region.bounds = bounds;
        explore(region);
        break;
      }
  }
  chooseFrames();
}

} // namespace invgen::interpolation
