#pragma once

#include "engines/arrays/Mining.h"
#include "engines/arrays/World.h"

namespace invgen::engines::arrays {

/// All that guesses at one loop head are made from.
struct Site {
  const Outline* outline;
  const Mined* mined;
  CutId cut;
  std::vector<World> states;

  [[nodiscard]] const Sketch& sketch() const { return *outline->sketch; }
  /// The sizes and the integers of the state. Those that loops change most come last.
  [[nodiscard]] std::vector<Var> integers() const;
  /// The terms at which a segment may begin or end, give or take a little.
  [[nodiscard]] std::vector<Polynomial> marks() const;
  [[nodiscard]] bool holds(const Formula& formula) const;
};

/// Lemmas with no segment that hold in all the states: equations, bounds, sums and mined facts.
std::vector<Formula> scalarGuesses(const Site& site);

/// Claims that some elements of an array are a polynomial in the index, the state and the other
/// arrays' elements, or lie between constants.
std::set<Formula> fittedClaims(const Site& site);

/// Finds the segments on which a claim holds in all the states.
class SegmentFinder {
public:
  explicit SegmentFinder(const Site& site);

  /// Lemmas for the largest segments, other than those that `isBarred`.
  [[nodiscard]] std::vector<Formula> lemmasFor(const Formula& claim,
                                               const std::function<bool(const Formula&)>& isBarred);

private:
  /// For each state, a set of indices from `firstIndex` on.
  using Indices = std::vector<std::uint64_t>;
  struct Test {
    Formula formula;
    Indices indices;
  };
  struct Ends {
    std::vector<Test> lower;
    std::vector<Test> upper;
  };

  [[nodiscard]] Indices indicesOf(const Formula& formula) const;
  /// The bounds on a term that rises with the index.
  const Ends& endsOf(const Polynomial& term);
  [[nodiscard]] std::vector<Test> segmentsWithin(const Indices& allowed, const Ends& ends) const;
  [[nodiscard]] std::vector<Formula> lemmasOnUnwritten(const Formula& claim) const;

  const Site* site_;
  std::vector<Polynomial> marks_;
  std::vector<Test> guards_;
  std::map<Polynomial, Ends> ends_;
};

} // namespace invgen::engines::arrays
