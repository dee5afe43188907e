#pragma once

#include "logic/Terms.h"
#include "program/CutGraph.h"

namespace invgen::engines::arrays {

/// A program as the engine guesses from it: nothing wraps or rounds, and each large bound of a loop
/// is a *size*, an unknown that runs may make small. So no guess takes longer for a longer array.
struct Sketch {
  struct Set {
    Var target;
    /// Nothing for an input.
    std::optional<Polynomial> value;
    /// Unless it is 0, runs take the value's remainder by it.
    Polynomial period;
  };
  struct Write {
    Var array;
    Polynomial first;
    Polynomial last;
    /// In terms of the index, which is bound variable 0. Nothing leaves the elements open.
    std::optional<Polynomial> value;
    /// Tells it from all other writes.
    std::uint32_t number = 0;
  };
  struct Test {
    Formula condition;
    bool isAssertion = false;
  };
  struct Block {
    std::vector<std::variant<Set, Write, Test>> statements;
    /// With two successors, the first is taken where the condition holds.
    std::vector<BlockId> next;
    Formula condition;
  };

  explicit Sketch(const CutGraph& cutGraph);

  /// The true values of the sizes in place of their unknowns.
  [[nodiscard]] Formula inFullSize(const Formula& formula) const;
  /// A constant, as a multiple of a size if it is close to one.
  [[nodiscard]] Polynomial scaled(const Rational& constant) const;
  /// Whether a formula speaks only of the sizes, the arrays and the state at a cut point.
  [[nodiscard]] bool fits(CutId cut, const Formula& formula) const;
  [[nodiscard]] bool fits(CutId cut, const Polynomial& term) const;
  [[nodiscard]] Type typeOf(Var var) const { return graph->program().variables[var.index].type; }
  /// Inputs are numbered after the variables and the sizes, and anew on each route.
  [[nodiscard]] std::uint32_t firstInput() const {
    return graph->program().variables.size() + sizes.size();
  }
  [[nodiscard]] bool isInput(Var var) const {
    return firstInput() <= var.index && var.index < terms::auxiliary(0).index;
  }

  const CutGraph* graph;
  std::vector<Block> blocks;
  std::vector<Var> arrays;
  /// They are numbered after the program's variables.
  Point sizes;
  /// The small numbers that the program mentions.
  std::set<Rational> constants;
  /// The variables and arrays that are given a value that may have wrapped.
  std::set<Var> wrapping;
};

/// Whether a condition depends on a buffer, a quantifier, a sum or a recursive function.
bool isWorthSketching(const CutGraph& graph);

} // namespace invgen::engines::arrays
