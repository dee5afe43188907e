#include "algebra/Nullspace.h"

#include <algorithm>

#include "algebra/Flint.h"

#include <flint/fmpq_mat.h>
#include <flint/nmod_mat.h>

namespace invgen {
namespace {

constexpr mp_limb_t prime = (mp_limb_t(1) << 61) - 1;

/// The rows of a reduced echelon form, as far as they are not zero. Nothing stands for an entry
/// that could not be recovered.
using Echelon = std::vector<std::vector<std::optional<Rational>>>;

Echelon exactEchelon(std::span<const Monomial> monomials, std::span<const Point> points) {
  fmpq_mat_t matrix;
  fmpq_mat_init(matrix, std::ssize(points), std::ssize(monomials));
  for (slong column = 0; column < matrix->c; ++column) {
    const Polynomial term(monomials[column]);
    for (slong row = 0; row < matrix->r; ++row)
      fmpq_set(fmpq_mat_entry(matrix, row, column), asFlint(term.evaluate(points[row])));
  }
  Echelon echelon(fmpq_mat_rref(matrix, matrix));
  for (slong row = 0; row < std::ssize(echelon); ++row)
    for (slong column = 0; column < matrix->c; ++column)
      fmpq_set(asFlint(*echelon[row].emplace_back(0)), fmpq_mat_entry(matrix, row, column));
  fmpq_mat_clear(matrix);
  return echelon;
}

mp_limb_t residue(const Rational& value, nmod_t field) {
  const mp_limb_t top = fmpz_fdiv_ui(fmpq_numref(asFlint(value)), prime);
  const mp_limb_t bottom = fmpz_fdiv_ui(fmpq_denref(asFlint(value)), prime);
  return bottom <= 1 ? top : nmod_div(top, bottom, field);
}

std::optional<Rational> smallestFraction(mp_limb_t value) {
  Rational result;
  const bool found =
      value == 0 || fmpq_reconstruct_fmpz(asFlint(result), fmpq_numref(asFlint(Rational(value))),
                                          fmpq_numref(asFlint(Rational(prime)))) != 0;
  return found ? std::optional(result) : std::nullopt;
}

Echelon modularEchelon(std::span<const Monomial> monomials, std::span<const Point> points) {
  nmod_mat_t matrix;
  nmod_mat_init(matrix, std::ssize(points), std::ssize(monomials), prime);
  for (slong row = 0; row < matrix->r; ++row) {
    std::map<Var, mp_limb_t> values;
    for (const auto& [var, value] : points[row])
      values[var] = residue(value, matrix->mod);
    for (slong column = 0; column < matrix->c; ++column) {
      mp_limb_t product = 1;
      for (const auto& [var, exponent] : monomials[column].powers())
        product = nmod_mul(product, nmod_pow_ui(values[var], exponent, matrix->mod), matrix->mod);
      nmod_mat_entry(matrix, row, column) = product;
    }
  }
  Echelon echelon(nmod_mat_rref(matrix));
  for (slong row = 0; row < std::ssize(echelon); ++row)
    for (slong column = 0; column < matrix->c; ++column)
      echelon[row].push_back(smallestFraction(nmod_mat_entry(matrix, row, column)));
  nmod_mat_clear(matrix);
  return echelon;
}

} // namespace

std::vector<Polynomial> vanishingPolynomials(std::span<const Monomial> monomials,
                                             std::span<const Point> points) {
  // Linear equations may have constants of any size. Elimination on all points is slow, so a few
  // are solved exactly, and a point that breaks the solution joins them.
  const bool linear = monomials.back().degree() <= 1;
  std::vector<Point> few(points.begin(), points.begin() + (points.empty() ? 0 : 1));
  while (true) {
    const Echelon echelon =
        linear ? exactEchelon(monomials, few) : modularEchelon(monomials, points);
    std::vector<Polynomial> basis;
    std::vector<std::size_t> pivots;
    for (std::size_t column = 0; column < monomials.size(); ++column) {
      if (pivots.size() < echelon.size() && echelon[pivots.size()][column] == Rational(1)) {
        pivots.push_back(column);
        continue;
      }
      std::vector<Term> terms{{1, monomials[column]}};
      for (std::size_t row = 0; row < pivots.size(); ++row)
        terms.push_back({-echelon[row][column].value_or(0), monomials[pivots[row]]});
      basis.push_back(Polynomial::sum(std::move(terms)));
    }
    const std::size_t before = few.size();
    std::erase_if(basis, [&](const Polynomial& candidate) {
      const auto breaker = std::ranges::find_if(
          points, [&](const Point& point) { return !candidate.evaluate(point).isZero(); });
      if (linear && breaker != points.end())
        few.push_back(*breaker);
      return breaker != points.end();
    });
    if (few.size() == before)
      return basis;
  }
}

} // namespace invgen
