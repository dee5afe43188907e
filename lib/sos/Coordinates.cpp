#include "sos/Coordinates.h"

#include "logic/Bounds.h"
#include "sdp/Dense.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace invgen::sos {
namespace {

Interval aroundDouble(double centre, double radius) {
  if (!std::isfinite(centre) || !std::isfinite(radius))
    return {};
  return Interval::point(Rational::fromDouble(centre)) +
         Interval::around(Rational::fromDouble(radius));
}

/// If g = c + b^T x - x^T Q x with Q positive definite, then g >= 0 is an ellipsoid with centre
/// m = Q^-1 b / 2, on which |x_i - m_i| <= sqrt(g(m) * Q^-1_ii).
bool narrowToEllipsoid(const Polynomial& g, Box& box) {
  const std::vector<Var> vars = g.variables();
  const Rational unit = unitOf(g - g.constantTerm());
  sdp::Symmetric form(vars.size());
  std::vector<double> half;
  for (std::size_t i = 0; i < vars.size(); ++i) {
    half.push_back((g.coefficient(Monomial(vars[i])) * unit).toDouble() / 2);
    for (std::size_t j = 0; j <= i; ++j)
      form[i].push_back((g.coefficient(Monomial(vars[i]) * Monomial(vars[j])) * unit).toDouble() /
                        (i == j ? -1 : -2));
  }
  const std::optional<std::vector<double>> centre = sdp::solveDefinite(form, half);
  if (!centre)
    return false;
  Point middle;
  for (std::size_t i = 0; i < vars.size(); ++i)
    middle[vars[i]] = Rational::fromDouble((*centre)[i]);
  const double height = (g.evaluate(middle) * unit).toDouble();
  for (std::size_t i = 0; i < vars.size() && height > 0; ++i) {
    std::vector<double> axis(vars.size());
    axis[i] = 1;
    if (const auto column = sdp::solveDefinite(form, axis)) {
      const Interval range = aroundDouble((*centre)[i], std::sqrt(height * (*column)[i]));
      const Interval both = intersect(box[vars[i]], range);
      box[vars[i]] = both.isEmpty() ? hull(range, Interval::point(*both.low)) : both;
    }
  }
  return true;
}

/// If g is positive at the origin and falls along every axis, it likely describes a region around
/// the origin, whose extent is about that of the roots on the axes.
void narrowToSublevelSet(const Polynomial& g, Box& box) {
  if (g.constantTerm().sign() <= 0)
    return;
  Box narrowed = box;
  for (const Var var : g.variables()) {
    unsigned degree = g.degreeIn(var);
    while (degree > 0 && g.coefficient(Monomial(var, degree)).isZero())
      --degree;
    if (degree == 0 || degree % 2 == 1 || g.coefficient(Monomial(var, degree)).sign() > 0)
      return;
    const Rational leading = g.coefficient(Monomial(var, degree));
    double radius = 0;
    for (unsigned k = 0; k < degree; ++k) {
      const Rational ratio = g.coefficient(k == 0 ? Monomial() : Monomial(var, k)) / leading;
      radius = std::max(radius, std::pow(ratio.abs().toDouble(), 1.0 / (degree - k)));
    }
    narrowed[var] = intersect(narrowed[var], aroundDouble(0, 1.5 * radius));
    if (narrowed[var].isEmpty())
      return;
  }
  box = std::move(narrowed);
}

/// Prefers a definition of low degree, since substitution multiplies degrees, and an unknown that
/// the constrained polynomial does not have.
std::optional<Var> definedBy(const Polynomial& equation, const std::vector<Var>& others) {
  std::optional<Var> best;
  Rational bestSlope;
  for (const Var var : equation.variables()) {
    const Polynomial slope = equation.derivative(var);
    if (!slope.isConstant())
      continue;
    const Rational size = slope.constantTerm().abs();
    // A small slope would make the other unknowns carry a near cancellation.
    const Rational weight = std::ranges::binary_search(others, var) ? size : size * 2;
    if (!best || weight >= bestSlope) {
      best = var;
      bestSlope = weight;
    }
  }
  return best;
}

unsigned degreeAfter(const Polynomial& polynomial, Var var, unsigned degreeOfValue) {
  unsigned degree = 0;
  for (const Term& term : polynomial.terms())
    degree = std::max(degree,
                      term.monomial.degree() + (term.monomial.degreeIn(var) * (degreeOfValue - 1)));
  return degree;
}

std::vector<Coordinates::Elimination> eliminationsOf(BasicSet set, const std::vector<Var>& others,
                                                     unsigned degree) {
  std::vector<Coordinates::Elimination> steps;
  const auto substitute = [&](const Substitution& values) {
    for (auto* polynomials : {&set.zero, &set.nonnegative})
      for (Polynomial& polynomial : *polynomials)
        polynomial = polynomial.substitute(values);
  };
  if (set.zero.empty())
    return steps;
  set.nonnegative.insert(set.nonnegative.end(), set.positive.begin(), set.positive.end());
  for (const auto& [var, range] : set.box)
    if (range.low && range.isPoint())
      substitute({{var, *range.low}});

  for (std::size_t i = 0; i < set.zero.size(); ++i) {
    const Polynomial equation = set.zero[i];
    const std::optional<Var> var = definedBy(equation, others);
    if (!var)
      continue;
    const auto fits = [&](const Polynomial& polynomial) {
      return degreeAfter(polynomial, *var, equation.degree()) <=
             std::max({degree, polynomial.degree(), equation.degree()});
    };
    if (!std::ranges::all_of(set.zero, fits) || !std::ranges::all_of(set.nonnegative, fits))
      continue;
    steps.push_back({i, *var});
    substitute({{*var, *var - equation * (1 / equation.derivative(*var).constantTerm())}});
  }
  return steps;
}

Scale guessScale(const Interval& range) {
  if (range.low && range.high && *range.low < *range.high)
    return scaleAround(*range.low, *range.high);
  const Rational end = range.low.value_or(range.high.value_or(0));
  const Rational radius = std::max(Rational(1), end.abs());
  return scaleAround(-radius, radius);
}

} // namespace

Scale scaleAround(const Rational& low, const Rational& high) {
  const Rational middle = (low + high) / 2;
  Rational radius = (high - low) / 2;
  if (radius.sign() <= 0)
    return {middle, 1};
  const Rational grid = Rational::powerOfTwo(radius.floorLog2() - 2);
  const auto onGrid = [&](const Rational& value) {
    return (value / grid + Rational(1, 2)).floor() * grid;
  };
  if (middle.abs() < radius / 4)
    return {0, onGrid(radius + middle.abs())};
  return {onGrid(middle), onGrid(radius)};
}

Box estimateBox(const BasicSet& set) {
  Box box = set.box;
  for (const auto* polynomials : {&set.nonnegative, &set.positive})
    for (const Polynomial& g : *polynomials)
      if (g.degree() > 2)
        narrowToSublevelSet(g, box);
      else if (g.degree() == 2)
        narrowToEllipsoid(g, box);
  if (box == set.box)
    return box;

  Bounds bounds;
  for (const auto& [var, range] : box)
    if (!bounds.assume(var, range))
      return box;
  // On a set that is nearly empty, inequalities would narrow to nothing the unknowns that have a
  // scale.
  for (const Polynomial& equation : set.zero)
    if (!bounds.assume(equation, Interval::point(0)))
      return box;
  box = bounds.box();
  for (const Polynomial& g : set.nonnegative)
    if (!bounds.assume(g, {.low = 0}))
      return box;
  for (const auto& [var, range] : bounds.box())
    if (!box[var].isBounded())
      box[var] = range;
  return box;
}

bool isBounded(const BasicSet& set, const std::vector<Var>& others) {
  Box box = estimateBox(set);
  const auto hasBounds = [&](Var var) { return box[var].isBounded(); };
  return std::ranges::all_of(others, hasBounds) && std::ranges::all_of(set.variables(), hasBounds);
}

Scaling chooseScaling(const BasicSet& set, const Scaling& hint) {
  Box box = estimateBox(set);
  for (const Var var : set.variables())
    box.try_emplace(var);
  Scaling scaling;
  for (const auto& [var, range] : box) {
    const Scale own = guessScale(range);
    const auto given = hint.find(var);
    const bool vague =
        given != hint.end() && (!range.isBounded() || own.radius > 1000 * given->second.radius);
    scaling[var] = vague ? given->second : own;
  }
  return scaling;
}

Coordinates chooseCoordinates(const BasicSet& set, const std::vector<Var>& others,
                              const Relaxation& relaxation) {
  Coordinates result{eliminationsOf(set, others, relaxation.degree)};
  const std::vector<Var> own = set.variables();
  std::set<Var> vars(own.begin(), own.end());
  vars.insert(others.begin(), others.end());
  for (const auto& [var, range] : set.box)
    vars.insert(var);
  if (vars.empty())
    return result;
  Coordinates::Homogenisation change{.weight = {vars.rbegin()->index + 1}};
  for (const Coordinates::Elimination& step : result.eliminations)
    vars.erase(step.var);

  const bool given =
      std::ranges::all_of(vars, [&](Var v) { return relaxation.scaling.contains(v); });
  Box box = given ? Box() : estimateBox(set);
  for (const Var var : vars) {
    const auto found = relaxation.scaling.find(var);
    result.scaling[var] = found != relaxation.scaling.end() ? found->second : guessScale(box[var]);
  }

  // If only some unknowns of a polynomial went onto the sphere, its degree could double.
  const auto isOpen = [&](Var var) {
    return !set.box.contains(var) || !set.box.at(var).isBounded();
  };
  const bool all = std::ranges::any_of(others, isOpen);
  std::ranges::copy_if(vars, std::back_inserter(change.unbounded),
                       [&](Var var) { return all || isOpen(var); });
  if (relaxation.homogenise && !change.unbounded.empty())
    result.homogenisation = std::move(change);
  return result;
}

} // namespace invgen::sos
