#pragma once

#include "engines/arrays/Sketch.h"

namespace invgen::engines::arrays {

/// One way through a segment of a Sketch, in terms of the state at its source and of its inputs.
struct Route {
  /// A write or an assertion comes after so many of the conditions.
  struct Write {
    Var array;
    Polynomial index;
    Polynomial value;
    std::size_t after = 0;
  };
  struct Assertion {
    Formula condition;
    std::size_t after = 0;
  };

  CutId source = entryCut;
  std::optional<CutId> target;
  /// Of its branches and assumptions.
  std::vector<Formula> conditions;
  /// Those with a quantifier, and what the values that it leaves open stand for. They are guesses
  /// in their own right, and no premises of others.
  std::vector<Formula> assumptions;
  std::vector<Write> writes;
  std::vector<Assertion> assertions;
  /// The variables that it sets.
  Substitution next;
};

/// How a loop moves a variable by a constant.
struct Counter {
  CutId loop = entryCut;
  Rational step;
  std::optional<Polynomial> start;
  /// The test that lets the loop go on, if it bounds the variable.
  Formula limit;
};

/// What can be read off a sketch without running it.
struct Outline {
  explicit Outline(const Sketch& sketch);

  /// The innermost loop around a cut point that counts with a variable, or else the last before it.
  [[nodiscard]] const Counter* counterAt(CutId cut, Var var) const;
  [[nodiscard]] std::vector<Var> countersAt(CutId cut) const;
  /// Whether a variable is set in or after a loop.
  [[nodiscard]] bool changes(Var var) const;

  const Sketch* sketch;
  std::vector<Route> routes;
  std::multimap<Var, Counter> counters;
  /// The indices of reads and writes, and the values with which counters start or are compared.
  std::set<Polynomial> marks;
};

/// The arrays' elements in a formula that no binder in it governs.
std::vector<Var> elementsIn(const Formula& formula);

} // namespace invgen::engines::arrays
