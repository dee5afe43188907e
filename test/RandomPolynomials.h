#pragma once

#include "algebra/Polynomial.h"

#include <array>
#include <random>

namespace invgen::test {

/// Small polynomials and points over three unknowns, from a fixed seed.
class RandomPolynomials {
public:
  explicit RandomPolynomials(Sort sort) : vars{Var{0, sort}, Var{1, sort}, Var{2, sort}} {}

  int between(int low, int high) { return std::uniform_int_distribution(low, high)(random_); }

  Polynomial polynomial(unsigned degree) {
    Polynomial sum;
    for (const Monomial& monomial : monomialsUpTo(vars, degree))
      if (between(0, 2) == 0)
        sum += Polynomial(monomial, Rational(between(-6, 6), between(1, 2)));
    return sum;
  }

  Point point() {
    Point point;
    for (const Var var : vars)
      point[var] = Rational(between(-4, 4), var.sort == Sort::Real ? 2 : 1);
    return point;
  }

  std::array<Var, 3> vars;

private:
  std::mt19937 random_{7};
};

} // namespace invgen::test
