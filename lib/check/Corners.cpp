#include "check/Corners.h"

#include <algorithm>

namespace invgen::check {
namespace {

constexpr std::size_t mostCorners = 64;

/// Decides it up to degree 2, by completing squares.
bool isNeverNegative(Polynomial polynomial) {
  if (polynomial.degree() > 2)
    return false;
  while (!polynomial.isConstant()) {
    const Var var = polynomial.variables().front();
    const Rational leading = polynomial.coefficient(Monomial(var, 2));
    if (leading.sign() <= 0)
      return false;
    polynomial -= polynomial.derivative(var).pow(2) * (1 / (leading * 4));
  }
  return polynomial.constantTerm().sign() >= 0;
}

/// The unknowns of the inequalities that bound the state: the quadratic ones with squares.
bool isInQuadric(Var var, const std::vector<Formula>& premises) {
  return std::ranges::any_of(premises, [&](const Formula& premise) {
    return premise.isAtom() && premise.degree() == 2 &&
           premise.atom().polynomial.degreeIn(var) == 2;
  });
}

/// An unknown outside the quadrics that the polynomial multiplies by one inside them.
std::optional<Var> gainOf(const Polynomial& polynomial, const std::vector<Formula>& premises) {
  const auto isState = [&](const Power& power) { return isInQuadric(power.var, premises); };
  for (const Term& term : polynomial.terms()) {
    const std::vector<Power>& powers = term.monomial.powers();
    const bool isCrossTerm = polynomial.degree() > 2 && term.monomial.degree() <= 2;
    if (const auto gain = std::ranges::find_if_not(powers, isState);
        !isCrossTerm && gain != powers.end() && std::ranges::any_of(powers, isState))
      return gain->var;
  }
  return std::nullopt;
}

bool split(std::vector<Formula> premises, const Atom& goal, const Box& box,
           std::vector<std::vector<Formula>>& corners) {
  const Polynomial& p = goal.polynomial;
  const std::optional<Var> gain = gainOf(p, premises);
  const bool isQuadraticForm =
      p.degree() == 2 && std::ranges::any_of(p.terms(), [](const Term& term) {
        return term.monomial.degree() == 2 && term.monomial.powers().size() == 1;
      });
  if (!gain || isQuadraticForm) {
    std::erase_if(premises, [](const Formula& premise) { return premise.degree() > 2; });
    corners.push_back(std::move(premises));
    corners.back().emplace_back(goal);
    return p.degree() <= 2 && corners.size() <= mostCorners;
  }
  const auto range = box.find(*gain);
  if (range == box.end() || !range->second.isBounded() ||
      !isNeverNegative(p.derivative(*gain).derivative(*gain)))
    return false;
  std::erase_if(premises, [&](const Formula& premise) {
    return std::ranges::binary_search(premise.variables(), *gain);
  });
  const auto splitAt = [&](const Rational& end) {
    return split(premises, {p.substitute({{*gain, end}}), goal.relation}, box, corners);
  };
  return splitAt(*range->second.low) && splitAt(*range->second.high);
}

} // namespace

std::optional<std::vector<std::vector<Formula>>> atCorners(const std::vector<Formula>& atoms,
                                                           const Box& box) {
  if (atoms.empty() || !atoms.back().isAtom())
    return std::nullopt;
  const Atom& goal = atoms.back().atom();
  std::vector<std::vector<Formula>> corners;
  if ((goal.relation != Relation::NonNegative && goal.relation != Relation::Positive) ||
      !split({atoms.begin(), atoms.end() - 1}, goal, box, corners) || corners.size() < 2)
    return std::nullopt;
  return corners;
}

} // namespace invgen::check
