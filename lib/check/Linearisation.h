#pragma once

#include "program/Transition.h"
#include "support/Deadline.h"

namespace invgen::check {

/// row * x + centre + the sum of each weight times a number in [-1, 1], in doubles that are each
/// the nearest to the true one. Forms that are made together share those numbers.
struct AffineForm {
  std::vector<double> row;
  double centre = 0;
  std::map<Monomial, double> weights;
  /// Otherwise the rest says nothing.
  bool isBounded = true;
};

/// Reads values on a path as linear in some of the state, with all else as a bounded disturbance.
///
/// A constraint that keeps a polynomial in a narrow range defines its latest unknown, up to that
/// range. So it is with a quotient, a truncation, and a clamp that the lemmas show is not reached.
/// Subtracting multiples of such constraints keeps any value, whichever of them are chosen.
class Linearisation {
public:
  /// `lemmas` hold at the path's source.
  Linearisation(const Path& path, const std::vector<Formula>& lemmas, const Deadline& deadline);

  /// For the runs on which the state is also in `cell`.
  [[nodiscard]] std::vector<AffineForm> formsOf(const std::vector<Polynomial>& values,
                                                const std::vector<Var>& state,
                                                const Box& cell) const;

private:
  /// The formula holds, and the bounds have assumed it.
  void learn(const Formula& formula, const Bounds& bounds);
  void learnByCases(const Formula& choice, const Bounds& bounds);
  void define(const Polynomial& polynomial, const Interval& range, const Bounds& bounds);
  /// The same value, without the defined unknowns that it is linear in, but for those of `state`.
  void reduce(std::vector<Polynomial>& values, const std::vector<Var>& state,
              const Substitution& centred) const;

  Box box_;
  /// Latest first. Each is 0, and has an unknown of its own for where in its range it falls.
  std::map<Var, Polynomial, std::greater<>> definitions_;
};

} // namespace invgen::check
