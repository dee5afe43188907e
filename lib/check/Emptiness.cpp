#include "check/Emptiness.h"

#include <algorithm>

namespace invgen {
namespace {

using Triangle = std::vector<std::vector<Rational>>;

/// Makes `substitution` also replace the unknowns of `next`, in its results too.
void append(Substitution& substitution, const Substitution& next) {
  for (auto& [var, value] : substitution)
    value = value.substitute(next);
  substitution.insert(next.begin(), next.end());
}

bool eliminate(const BasicSet& set, const Coordinates::Elimination& step, Constraints& result) {
  if (step.equation >= set.zero.size())
    return false;
  const Polynomial equation = set.zero[step.equation].substitute(result.substitution);
  const Polynomial slope = equation.derivative(step.var);
  if (!slope.isConstant() || slope.isZero())
    return false;
  append(result.substitution, {{step.var, step.var - equation * (1 / slope.constantTerm())}});
  return true;
}

bool rescale(const Scaling& scaling, Constraints& result) {
  Substitution values;
  for (const auto& [var, scale] : scaling) {
    if (scale.radius.sign() <= 0)
      return false;
    values[var] = scale.centre + scale.radius * Polynomial(var);
    result.box[var] =
        (result.box[var] - Interval::point(scale.centre)) * Interval::point(1 / scale.radius);
  }
  append(result.substitution, values);
  return true;
}

bool homogenise(const Coordinates::Homogenisation& change, Constraints& result) {
  std::vector<Var> sphere = change.unbounded;
  sphere.push_back(change.weight);
  std::ranges::sort(sphere);
  if (std::ranges::adjacent_find(sphere) != sphere.end())
    return false;
  for (auto* polynomials : {&result.inequalities, &result.equations})
    for (Polynomial& polynomial : *polynomials) {
      if (polynomial.degreeIn(change.weight) > 0)
        return false;
      polynomial = change.apply(polynomial, change.degreeOf(polynomial));
    }
  Polynomial norm;
  for (const Var var : sphere) {
    norm += Polynomial(Monomial(var, 2));
    result.box[var] = Interval::around(1);
  }
  result.inequalities.insert(result.inequalities.begin(), change.weight);
  result.equations.push_back(norm - 1);
  return true;
}

/// LDL^T in Bareiss's form: on integers every division is exact, so entries grow only linearly.
bool isPositiveSemidefinite(Triangle matrix) {
  Rational unit;
  for (const auto& row : matrix)
    for (const Rational& entry : row)
      unit = gcd(unit, entry);
  if (unit.isZero())
    return true;
  for (auto& row : matrix)
    for (Rational& entry : row)
      entry /= unit.abs();

  Rational previous = 1;
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    const Rational& pivot = matrix[k][k];
    if (pivot.sign() < 0)
      return false;
    for (std::size_t i = k + 1; i < matrix.size(); ++i) {
      if (pivot.isZero() && !matrix[i][k].isZero())
        return false;
      for (std::size_t j = k + 1; j <= i && !pivot.isZero(); ++j)
        matrix[i][j] = (pivot * matrix[i][j] - matrix[i][k] * matrix[j][k]) / previous;
    }
    if (!pivot.isZero())
      previous = pivot;
  }
  return true;
}

std::optional<Polynomial> quadraticForm(const EmptinessCertificate::SumOfSquares& square) {
  if (square.gram.size() != square.basis.size())
    return std::nullopt;
  std::vector<Term> terms;
  for (std::size_t i = 0; i < square.basis.size(); ++i) {
    if (square.gram[i].size() != i + 1)
      return std::nullopt;
    for (std::size_t j = 0; j <= i; ++j)
      terms.push_back({square.gram[i][j] * (i == j ? 1 : 2), square.basis[i] * square.basis[j]});
  }
  return Polynomial::sum(std::move(terms));
}

unsigned degreeIn(const Monomial& monomial, const std::vector<Var>& vars) {
  unsigned degree = 0;
  for (const Var var : vars)
    degree += monomial.degreeIn(var);
  return degree;
}

} // namespace

unsigned Coordinates::Homogenisation::degreeOf(const Polynomial& polynomial) const {
  unsigned degree = 0;
  for (const Term& term : polynomial.terms())
    degree = std::max(degree, degreeIn(term.monomial, unbounded));
  return degree;
}

Polynomial Coordinates::Homogenisation::apply(const Polynomial& polynomial, unsigned degree) const {
  std::vector<Term> terms = polynomial.terms();
  for (Term& term : terms)
    if (const unsigned missing = degree - degreeIn(term.monomial, unbounded); missing > 0)
      term.monomial = term.monomial * Monomial(weight, missing);
  return Polynomial::sum(std::move(terms));
}

std::optional<Constraints> constraintsOf(const BasicSet& set, const Coordinates& coordinates) {
  Constraints result{.equations = set.zero, .box = set.box};
  for (const auto& [var, range] : set.box) {
    if (range.low)
      result.inequalities.push_back(Polynomial(var) - *range.low);
    if (range.high)
      result.inequalities.push_back(*range.high - Polynomial(var));
    if (range.isPoint())
      result.substitution[var] = *range.low;
  }
  result.inequalities.insert(result.inequalities.end(), set.positive.begin(), set.positive.end());
  result.inequalities.insert(result.inequalities.end(), set.nonnegative.begin(),
                             set.nonnegative.end());

  for (const Coordinates::Elimination& step : coordinates.eliminations)
    if (!eliminate(set, step, result))
      return std::nullopt;
  if (!rescale(coordinates.scaling, result))
    return std::nullopt;
  for (auto* polynomials : {&result.inequalities, &result.equations})
    for (Polynomial& polynomial : *polynomials)
      polynomial = polynomial.substitute(result.substitution);
  if (coordinates.homogenisation && !homogenise(*coordinates.homogenisation, result))
    return std::nullopt;
  return result;
}

std::optional<Polynomial> expand(const EmptinessCertificate& certificate,
                                 const Constraints& constraints) {
  Polynomial sum;
  for (const auto& square : certificate.squares) {
    std::optional<Polynomial> product = quadraticForm(square);
    if (!product)
      return std::nullopt;
    for (const std::size_t factor : square.factors) {
      if (factor >= constraints.inequalities.size())
        return std::nullopt;
      *product *= constraints.inequalities[factor];
    }
    sum += *product;
  }
  for (const auto& [equation, multiplier] : certificate.multipliers) {
    if (equation >= constraints.equations.size())
      return std::nullopt;
    sum += multiplier * constraints.equations[equation];
  }
  return sum;
}

bool provesEmpty(const EmptinessCertificate& certificate, const BasicSet& set) {
  const std::optional<Constraints> constraints = constraintsOf(set, certificate.coordinates);
  if (!constraints)
    return false;
  const std::optional<Polynomial> sum = expand(certificate, *constraints);
  if (!sum)
    return false;
  const Interval range = rangeOf(*sum, constraints->box);
  return range.high && range.high->sign() < 0 &&
         std::ranges::all_of(
             certificate.squares,
             [](const auto& square) { return isPositiveSemidefinite(square.gram); });
}

} // namespace invgen
