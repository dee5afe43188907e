#pragma once

#include "check/Emptiness.h"

namespace invgen::sos {

/// Gauss-Newton descent onto a set, in doubles.
class Descent {
public:
  /// The constraints should be scaled. `vars` has all their unknowns, and gives them their order.
  Descent(const Constraints& constraints, const std::vector<Var>& vars);

  /// Moves x to a point nearby that satisfies the constraints up to rounding, and keeps its first
  /// `fixed` coordinates. False if it comes to none.
  [[nodiscard]] bool run(std::vector<double>& x, std::size_t fixed = 0) const;

private:
  struct Product {
    double coefficient = 0;
    std::vector<std::size_t> factors;
  };
  struct Constraint {
    bool isEquation = false;
    std::vector<Product> products;

    /// How much the value must rise; zero if the constraint holds.
    [[nodiscard]] double deficit(const std::vector<double>& x) const;
    [[nodiscard]] std::vector<double> gradient(const std::vector<double>& x,
                                               std::size_t fixed) const;
  };

  void add(const Polynomial& polynomial, bool isEquation, const std::vector<Var>& vars);

  std::vector<Constraint> constraints_;
};

} // namespace invgen::sos
