#pragma once

#include "program/CutGraph.h"

namespace invgen::engines {

/// What the text of a program suggests about its invariants. It reads arithmetic as mathematical,
/// so all of it is only a guess.
struct Vocabulary {
  explicit Vocabulary(const Program& program);

  /// The comparisons in branches, assumptions and assertions, over the program's variables.
  std::set<Formula> comparisons;
  /// Those of them that choose a branch.
  std::set<Formula> branches;
  /// The asserted conditions, split into conjuncts.
  std::set<Formula> assertions;
  std::set<Rational> constants;
  /// The constants by which the program divides, masks and shifts.
  std::set<Rational> moduli;
};

/// An expression read in that way, if it is a polynomial of moderate size.
std::optional<Polynomial> polynomialOf(const ExprNode& node);

} // namespace invgen::engines
