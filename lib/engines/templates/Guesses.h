#pragma once

#include "engines/Vocabulary.h"

namespace invgen::engines::templates {

/// Guesses at what holds of some states, of which only points are known.
class Guesses {
public:
  Guesses(const Vocabulary& vocabulary, std::vector<Var> vars, std::vector<Point> points);

  [[nodiscard]] bool agreeWith(const Formula& formula) const;
  /// Those of the formulas that are about the variables and hold at all points.
  [[nodiscard]] std::vector<Formula> among(const std::set<Formula>& formulas) const;

  /// Bounds on each sum: the tightest that the points allow, and a few rounder ones.
  [[nodiscard]] std::vector<Formula> bounds(const std::vector<Polynomial>& sums) const;
  /// That a sum keeps its residue, by a modulus of the program or one that the points suggest.
  [[nodiscard]] std::vector<Formula> congruences(const std::vector<Polynomial>& sums) const;
  /// That a variable is a power of a small base, or one of a few values, or a whole number.
  [[nodiscard]] std::vector<Formula> valueSets(const Program& program) const;
  /// The long edges of the convex hull of each two variables.
  [[nodiscard]] std::vector<Formula> hullEdges() const;

  /// The sums of `count` different variables with coefficients 1 and -1, up to sign.
  [[nodiscard]] std::vector<Polynomial> sumsOf(std::size_t count) const;

private:
  [[nodiscard]] std::vector<Rational> valuesOf(const Polynomial& sum) const;
  void addLowerBounds(const Polynomial& sum, const Rational& least,
                      std::vector<Formula>& bounds) const;

  const Vocabulary* vocabulary_;
  std::vector<Var> vars_;
  std::vector<Point> points_;
  std::set<Rational> thresholds_;
};

} // namespace invgen::engines::templates
