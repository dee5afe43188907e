#pragma once

#include "engines/arrays/Routes.h"

namespace invgen::engines::arrays {

/// Guesses that are read off the program's assertions, tests and writes.
struct Mined {
  /// They may hold as they are.
  std::set<Formula> facts;
  /// They may hold for the values of bound variable 0 in some segment.
  std::set<Formula> claims;
  /// Those of them that come from assertions, and so are tried first.
  std::set<Formula> demanded;
  /// Claims about several indices, with bound variable 0 the outermost. Each has the range of
  /// every index.
  std::set<std::pair<Formula, std::vector<Formula>>> nested;
  /// Tests of the state, or of bound variable 0, under which a claim may hold.
  std::set<Formula> guards;
  /// Sums and recursive functions whose last argument is worth trying at other places.
  std::set<Var> aggregates;
  /// Further ends for segments.
  std::set<Polynomial> marks;
};

Mined mine(const Outline& outline);

/// How many claims to try. Each false one slows the proof of all the others.
enum class Breadth : std::uint8_t {
  Nests, ///< The nested ones, as a nest of loops goes through them.
  Demanded,
  All,
};

/// What may hold in a segment at a cut point.
std::set<Formula> claimsAt(const Outline& outline, const Mined& mined, CutId cut, Breadth breadth);

} // namespace invgen::engines::arrays
