#include "sos/Descent.h"

#include "sdp/Dense.h"
#include "sos/Relaxation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace invgen::sos {
namespace {

using Vector = std::vector<double>;

constexpr int maxIterations = 40;

double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Takes the shortest step s with gradients[i] * s = deficits[i], or a part of it if it is long.
bool advance(Vector& x, const std::vector<Vector>& gradients, const Vector& deficits) {
  sdp::Symmetric normal(gradients.size());
  for (std::size_t i = 0; i < gradients.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j)
      normal[i].push_back(dot(gradients[i], gradients[j]));
    normal[i][i] *= 1 + 1e-7;
  }
  const std::optional<Vector> weights = sdp::solveDefinite(normal, deficits);
  if (!weights)
    return false;
  Vector step(x.size());
  for (std::size_t i = 0; i < gradients.size(); ++i)
    for (std::size_t k = 0; k < x.size(); ++k)
      step[k] += (*weights)[i] * gradients[i][k];
  const double reach = (1 + std::sqrt(dot(x, x))) / 2;
  const double damping = std::min(1.0, reach / std::sqrt(dot(step, step)));
  for (std::size_t k = 0; k < x.size(); ++k)
    x[k] += damping * step[k];
  return std::isfinite(dot(x, x));
}

} // namespace

Descent::Descent(const Constraints& constraints, const std::vector<Var>& vars) {
  for (const Polynomial& inequality : constraints.inequalities)
    add(inequality, false, vars);
  for (const Polynomial& equation : constraints.equations)
    add(equation, true, vars);
}

void Descent::add(const Polynomial& polynomial, bool isEquation, const std::vector<Var>& vars) {
  if (polynomial.isZero())
    return;
  Constraint& constraint = constraints_.emplace_back(Constraint{isEquation});
  const Rational unit = unitOf(polynomial);
  for (const Term& term : polynomial.terms()) {
    Product product{(term.coefficient * unit).toDouble()};
    for (const Power& power : term.monomial.powers())
      product.factors.insert(product.factors.end(), power.exponent,
                             std::ranges::find(vars, power.var) - vars.begin());
    constraint.products.push_back(std::move(product));
  }
}

double Descent::Constraint::deficit(const Vector& x) const {
  double sum = 0;
  for (const Product& product : products) {
    double value = product.coefficient;
    for (const std::size_t factor : product.factors)
      value *= x[factor];
    sum += value;
  }
  if (isEquation)
    return std::abs(sum) < 1e-12 ? 0 : -sum;
  // Aiming a little inside lets the descent end, and the point survive rounding.
  return sum > 1e-13 ? 0 : 1e-10 - (1.001 * sum);
}

Vector Descent::Constraint::gradient(const Vector& x, std::size_t fixed) const {
  Vector result(x.size());
  for (const Product& product : products)
    for (std::size_t skipped = 0; skipped < product.factors.size(); ++skipped) {
      double value = product.factors[skipped] < fixed ? 0 : product.coefficient;
      for (std::size_t i = 0; i < product.factors.size(); ++i)
        value *= i == skipped ? 1 : x[product.factors[i]];
      result[product.factors[skipped]] += value;
    }
  return result;
}

/// A constraint that the last step repaired is held for one more, or the descent would zigzag.
bool Descent::run(Vector& x, std::size_t fixed) const {
  std::vector<bool> wasViolated(constraints_.size());
  for (int iteration = 0; iteration < maxIterations; ++iteration) {
    std::vector<Vector> gradients;
    Vector deficits;
    for (std::size_t i = 0; i < constraints_.size(); ++i) {
      const double deficit = constraints_[i].deficit(x);
      if (deficit != 0 || wasViolated[i]) {
        deficits.push_back(deficit);
        gradients.push_back(constraints_[i].gradient(x, fixed));
      }
      wasViolated[i] = deficit != 0;
    }
    if (std::ranges::count(wasViolated, true) == 0)
      return true;
    if (!advance(x, gradients, deficits))
      return false;
  }
  return false;
}

} // namespace invgen::sos
