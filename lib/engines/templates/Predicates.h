#pragma once

#include "engines/Search.h"
#include "engines/Vocabulary.h"

namespace invgen::engines::templates {

/// Formulas over one cut point's state that the program itself suggests.
struct Predicates {
  /// Worth trying as they stand: assertions, what they demand of this state, and what the guards
  /// and lemmas before a step become after it.
  std::set<Formula> lemmas;
  /// The comparisons in those and in the program.
  std::set<Formula> atoms;
  /// The comparisons that choose between paths from here.
  std::set<Formula> branches;
};

/// For each cut point.
std::vector<Predicates> collectPredicates(const Search& search, const Vocabulary& vocabulary);

/// Such an atom holds as it stands or not at all: its two halves are seldom worth a try.
bool isPolynomialEquation(const Formula& atom);

/// A comparison, its negation, and their neighbours: `<` for `<=`, and so on.
std::set<Formula> variantsOf(const std::set<Formula>& atoms);

} // namespace invgen::engines::templates
