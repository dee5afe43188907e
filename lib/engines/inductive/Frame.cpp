#include "engines/inductive/Frame.h"

#include "logic/Bounds.h"
#include "sos/Coordinates.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

namespace invgen::engines {
namespace {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

/// 2^30 steps stand for the long run.
constexpr int doublings = 30;
/// No axis of a frame is shorter than this share of a variable's range.
constexpr double leastThickness = 1e-5;

/// A coordinate is real, and has the number of its variable.
Var coordinateOf(Var var) { return {var.index, Sort::Real}; }

Rational middleOf(const Interval& range) {
  return range.isBounded() ? (*range.low + *range.high) / 2
                           : range.low.value_or(range.high.value_or(0));
}

/// Only candidates come of these polynomials, so their coefficients need not outgrow doubles.
Polynomial trimmed(const Polynomial& polynomial) {
  std::vector<Term> terms = polynomial.terms();
  for (Term& term : terms)
    if (const double value = term.coefficient.toDouble(); std::isfinite(value))
      term.coefficient = Rational::fromDouble(value);
  return Polynomial::sum(std::move(terms));
}

/// x' = offset + jacobian * x + inputs * u, with x measured from the middle and u in the unit cube.
struct Linearisation {
  Vector offset;
  Matrix jacobian;
  Matrix inputs;

  Linearisation(const Move& move, const std::vector<Var>& state, const Box& extent) {
    Point middle;
    std::vector<std::pair<Var, double>> radii;
    for (const auto& [var, range] : move.set.box) {
      middle[var] = middleOf(range);
      if (!extent.contains(var) && range.isBounded())
        radii.emplace_back(var, (*range.high - middle[var]).toDouble());
    }
    for (const Var var : state)
      middle[var] = middleOf(extent.at(var));
    const auto n = std::ssize(state);
    offset.resize(n);
    jacobian.resize(n, n);
    inputs.resize(n, std::ssize(radii));
    for (int i = 0; i < n; ++i) {
      const Polynomial& value = move.next.at(state[i]);
      offset(i) = (value.evaluate(middle) - middle[state[i]]).toDouble();
      for (int j = 0; j < n; ++j)
        jacobian(i, j) = value.derivative(state[j]).evaluate(middle).toDouble();
      for (int j = 0; j < inputs.cols(); ++j)
        inputs(i, j) =
            value.derivative(radii[j].first).evaluate(middle).toDouble() * radii[j].second;
    }
  }
};

/// The limit of |A^k|^(1/k), by repeated squaring.
double spectralRadius(Matrix power) {
  double logarithm = 0;
  for (int i = 0; i < doublings; ++i) {
    const double norm = power.norm();
    if (norm < 1e-150 || !std::isfinite(norm))
      return norm < 1 ? 0 : norm;
    logarithm += std::ldexp(std::log(norm), -i);
    power /= norm;
    power = power.lazyProduct(power).eval();
  }
  return std::exp(logarithm);
}

/// The ellipsoid x^T Q^-1 x <= 1 that holds all that a stable move makes of its inputs:
/// Q = A Q A^T / r + B B^T / (1 - r), with the spectral radius for r.
Matrix reachOf(const Linearisation& move, double radius) {
  const double rate = std::max(radius, 0.5);
  Matrix power = move.jacobian / std::sqrt(rate);
  Matrix sum = move.inputs.lazyProduct(move.inputs.transpose()) +
               move.offset.lazyProduct(move.offset.transpose());
  for (int i = 0; i < doublings && power.norm() > 1e-9; ++i) {
    sum += power.lazyProduct(sum).eval().lazyProduct(power.transpose());
    power = power.lazyProduct(power).eval();
  }
  return sum / (1 - rate);
}

Cloud rowsOf(const Matrix& matrix) {
  Cloud rows;
  for (const auto& row : matrix.rowwise())
    rows.emplace_back(row.begin(), row.end());
  return rows;
}

Interval entryRange(const Move& entry, Var var) {
  Bounds bounds;
  return bounds.assume(entry.set.toFormula()) ? bounds.range(entry.next.at(var)) : Interval();
}

} // namespace

std::optional<Box> extentOf(const System& system, const Cloud& samples) {
  const Rational largest = Rational(10).pow(30);
  Box extent;
  for (std::size_t i = 0; i < system.state.size(); ++i) {
    std::optional<Interval> range;
    const auto add = [&](const Interval& more) { range = hull(range.value_or(more), more); };
    for (const Move& entry : system.entries)
      add(entryRange(entry, system.state[i]));
    if (!samples.empty()) {
      const auto [low, high] =
          std::ranges::minmax_element(samples, {}, [&](auto& s) { return s[i]; });
      if (!std::isfinite((*low)[i]) || !std::isfinite((*high)[i]))
        return std::nullopt;
      add({Rational::fromDouble((*low)[i]), Rational::fromDouble((*high)[i])});
    }
    if (!range || !Interval::around(largest).contains(*range))
      return std::nullopt;
    extent[system.state[i]] = *range;
  }
  return extent;
}

Rate rateOf(const Move& move, const std::vector<Var>& state, const Box& extent) {
  const Matrix jacobian = Linearisation(move, state, extent).jacobian;
  return {spectralRadius(jacobian), spectralRadius(jacobian.cwiseAbs())};
}

Frame::Frame(const std::vector<Var>& state, const Box& box) : state_(state) {
  std::vector<double> centre;
  Vector radii(state.size());
  for (const Var var : state) {
    const Scale scale = sos::scaleAround(*box.at(var).low, *box.at(var).high);
    radii(std::ssize(centre)) = scale.radius.toDouble();
    centre.push_back(scale.centre.toDouble());
  }
  define(centre, rowsOf(radii.asDiagonal()), rowsOf(radii.cwiseInverse().asDiagonal()));
}

Frame::Frame(const System& system, const Box& extent, const Cloud& samples) : state_(system.state) {
  const auto n = std::ssize(state_);
  Box centred;
  Vector centre(n);
  Matrix shape = Matrix::Zero(n, n);
  for (int i = 0; i < n; ++i) {
    const Interval& range = extent.at(state_[i]);
    centred[state_[i]] = Interval::point(sos::scaleAround(*range.low, *range.high).centre);
    centre(i) = centred[state_[i]].low->toDouble();
    for (const Move& entry : system.entries)
      if (const Interval start = entryRange(entry, state_[i]); start.isBounded())
        shape(i, i) = std::max(shape(i, i), std::pow((*start.high - *start.low).toDouble() / 2, 2));
  }
  for (const std::vector<double>& sample : samples) {
    const Vector offset = Vector::Map(sample.data(), n) - centre;
    shape += offset.lazyProduct(offset.transpose()) * (3 / static_cast<double>(samples.size()));
  }
  for (const Move& move : system.moves) {
    const Linearisation linear(move, state_, centred);
    if (const double radius = spectralRadius(linear.jacobian); radius < 1 - 1e-6)
      shape += reachOf(linear, radius) / static_cast<double>(system.moves.size());
  }
  for (int i = 0; i < n; ++i)
    shape(i, i) += shape(i, i) > 0 ? shape(i, i) * leastThickness * leastThickness : 1;
  Matrix axes = shape.llt().matrixL();
  Matrix inverse = axes.triangularView<Eigen::Lower>().solve(Matrix::Identity(n, n));
  if (!axes.allFinite() || !inverse.allFinite())
    axes = inverse = Matrix::Identity(n, n);
  define({centre.begin(), centre.end()}, rowsOf(axes), rowsOf(inverse));
}

void Frame::define(const std::vector<double>& centre, const Cloud& axes, const Cloud& inverse) {
  for (std::size_t i = 0; i < state_.size(); ++i) {
    Polynomial value = Rational::fromDouble(centre[i]);
    Polynomial coordinate;
    for (std::size_t j = 0; j <= i; ++j) {
      value += Rational::fromDouble(axes[i][j]) * Polynomial(coordinateOf(state_[j]));
      coordinate += Rational::fromDouble(inverse[i][j]) *
                    (Polynomial(state_[j]) - Rational::fromDouble(centre[j]));
    }
    stateOfCoordinates_[state_[i]] = value;
    coordinatesOfState_[coordinateOf(state_[i])] = coordinate;
  }
}

Polynomial Frame::apply(const Polynomial& polynomial) const {
  return trimmed(polynomial.substitute(stateOfCoordinates_));
}

Polynomial Frame::undo(const Polynomial& polynomial) const {
  return trimmed(polynomial.substitute(coordinatesOfState_));
}

BasicSet Frame::apply(const BasicSet& set) const {
  BasicSet result = set;
  for (auto* group : {&result.nonnegative, &result.positive, &result.zero})
    for (Polynomial& polynomial : *group)
      polynomial = apply(polynomial);
  // The box only repeats what the constraints say.
  for (const Var var : state_)
    result.box.erase(var);
  return result;
}

System Frame::apply(const System& system) const {
  System result;
  const auto arrival = [&](const Substitution& next, bool fromState) {
    Substitution values;
    for (const auto& [coordinate, value] : coordinatesOfState_)
      values[coordinate] =
          fromState ? apply(value.substitute(next)) : trimmed(value.substitute(next));
    return values;
  };
  std::ranges::transform(state_, std::back_inserter(result.state), coordinateOf);
  for (const Move& entry : system.entries)
    result.entries.push_back({entry.set, arrival(entry.next, false)});
  for (const Move& move : system.moves)
    result.moves.push_back({apply(move.set), arrival(move.next, true)});
  for (const BasicSet& set : system.bad)
    result.bad.push_back(apply(set));
  return result;
}

Cloud Frame::apply(const Cloud& states) const {
  Cloud result(states.size(), std::vector<double>(state_.size()));
  for (std::size_t i = 0; i < state_.size(); ++i) {
    for (const Term& term : coordinatesOfState_.at(coordinateOf(state_[i])).terms()) {
      const double coefficient = term.coefficient.toDouble();
      const auto& powers = term.monomial.powers();
      const auto j = powers.empty() ? 0 : std::ranges::find(state_, powers[0].var) - state_.begin();
      for (std::size_t k = 0; k < states.size(); ++k)
        result[k][i] += coefficient * (powers.empty() ? 1 : states[k][j]);
    }
  }
  return result;
}

Box Frame::box() const {
  Box box;
  for (const auto& [var, value] : stateOfCoordinates_) {
    double square = 0;
    for (const Term& term : value.terms())
      square += term.monomial.degree() == 0 ? 0 : std::pow(term.coefficient.toDouble(), 2);
    box[var] = Interval::point(value.constantTerm()) +
               Interval::around(Rational::fromDouble(std::sqrt(square)));
  }
  return box;
}

} // namespace invgen::engines
