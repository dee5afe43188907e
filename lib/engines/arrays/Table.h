#pragma once

#include "engines/arrays/World.h"

namespace invgen::engines::arrays {

/// The values of some terms at some places, in which to look for polynomial equations. It works
/// modulo a prime and finds only small coefficients, so what it finds is a guess.
class Table {
public:
  /// A state, and the value of bound variable 0.
  using Place = std::pair<const World*, double>;

  explicit Table(std::vector<Place> places);

  /// Adds a column, unless it is a combination of the earlier ones. If so, returns a polynomial
  /// that says which and is 0 at all places, if the places are enough to believe that.
  std::optional<Polynomial> add(const Polynomial& term);
  /// The same, but it adds nothing.
  [[nodiscard]] std::optional<Polynomial> explain(const Polynomial& term);
  /// Whether the last `add` has added a column.
  [[nodiscard]] bool hasGrown() const { return hasGrown_; }

private:
  using Column = std::vector<std::uint64_t>;
  /// The values at the places, and then its coefficient for each of `terms_`.
  struct Reduced {
    Column values;
    Column recipe;
    std::size_t pivot = 0;
  };

  const Column& valuesOf(Var var);
  Reduced reduce(const Polynomial& term);
  [[nodiscard]] std::optional<Polynomial> equationOf(const Polynomial& term,
                                                     const Reduced& rest) const;

  std::vector<Place> places_;
  std::map<Var, Column> values_;
  std::vector<Polynomial> terms_;
  std::vector<Reduced> basis_;
  bool hasGrown_ = false;
};

} // namespace invgen::engines::arrays
