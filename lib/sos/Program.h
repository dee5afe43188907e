#pragma once

#include "sdp/Dense.h"
#include "sdp/Problem.h"
#include "sos/Expression.h"
#include "sos/Relaxation.h"

namespace invgen::sos {

/// How the solver wrote one constrained polynomial as a member of a quadratic module.
struct Decomposition {
  Coordinates coordinates;
  QuadraticModule module;
  /// By summand and by multiple.
  std::vector<sdp::Symmetric> grams;
  std::vector<std::vector<double>> multipliers;
};

/// Numerical, so only a candidate: round it, and have it certified.
struct Solution {
  /// The margin, or the value of the objective.
  double objective = 0;
  std::vector<double> decisions;
  /// By the number that `requireNonnegative` or `requirePositive` returned.
  std::vector<Decomposition> decompositions;

  /// With each decision at the exact value of its double.
  [[nodiscard]] Polynomial valueOf(const Expression& expression) const;
};

/// A sum-of-squares program. This one looks for an inductive interpolant h > 0:
///
///     sos::Program program;
///     const sos::Expression h = program.newPolynomial(state, 2, scaling);
///     program.requirePositive(h, initial, {.scaling = scaling});
///     program.requirePositive(-h, bad, {.scaling = scaling});
///     program.requirePositive(h.substitute(next) - lambda * h, guard, {.scaling = scaling});
///     if (const auto solution = program.maximiseMargin(deadline); solution && solution->objective
///     > 0)
///       propose(solution->valueOf(h));
///
/// Everything is stated in the caller's unknowns. Inside, each constraint gets coordinates of its
/// own: equations that define an unknown are solved, and the rest is centred and scaled. Its Gram
/// matrices are split by sign symmetry and lose the monomials that cannot occur. The solver works
/// best when the decisions and the values of the expressions on their sets are of order 1.
///
/// A Program is a value: copy one to try several last constraints. Solve in a worker process only.
class Program {
public:
  Expression newScalar(const Interval& range = {});
  /// Any linear combination of the polynomials.
  Expression newCombination(std::span<const Polynomial> basis);
  /// Any polynomial up to a degree. Its decisions are the coefficients in the scaled unknowns.
  Expression newPolynomial(std::span<const Var> vars, unsigned degree, const Scaling& scaling = {});

  /// expression >= 0 on the set. With no set, a sum of squares, or for a scalar an inequality.
  std::size_t requireNonnegative(const Expression& expression, const BasicSet& set = {},
                                 const Relaxation& relaxation = {});
  /// expression >= margin on the set, where all such constraints share the margin.
  std::size_t requirePositive(const Expression& expression, const BasicSet& set = {},
                              const Relaxation& relaxation = {});
  /// Every coefficient is zero.
  void requireZero(const Expression& expression);

  /// The number of coefficients to match. The time to solve grows with its cube: roughly 1 ms at
  /// 20, 0.1 s at 300 and 3 s at 1000.
  [[nodiscard]] std::size_t size() const { return problem_.equations.size(); }

  /// Finds a large margin, or with Stop::AtOptimum the largest, which may be negative and so tells
  /// how far off a failed attempt is. A margin within about 1e-9 of zero is noise. If no expression
  /// has a known part, solutions form a cone, and the one whose Gram matrices have a total trace of
  /// 1 is taken. The margin is at most 1.
  [[nodiscard]] std::optional<Solution> maximiseMargin(const Deadline& deadline,
                                                       sdp::Stop stop = sdp::Stop::AtSign) const;
  /// Optimises a scalar expression, with the margin at zero. Nothing if the program is infeasible,
  /// unbounded, too large or out of time.
  [[nodiscard]] std::optional<Solution> maximise(const Expression& objective,
                                                 const Deadline& deadline) const;
  [[nodiscard]] std::optional<Solution> minimise(const Expression& objective,
                                                 const Deadline& deadline) const;

private:
  struct Constraint {
    Coordinates coordinates;
    QuadraticModule module;
    std::vector<sdp::Matrix> grams;
    /// The first column of each multiplier.
    std::vector<sdp::Column> multipliers;
  };
  using Rows = std::map<Monomial, sdp::Equation>;

  std::size_t require(const Expression& expression, const BasicSet& set,
                      const Relaxation& relaxation, bool withMargin);
  [[nodiscard]] Rows rowsOf(const Expression& expression);
  void subtractModule(Constraint& constraint, Rows& rows);
  [[nodiscard]] std::optional<Solution> solve(sdp::Problem problem, sdp::Stop stop,
                                              const Deadline& deadline) const;

  sdp::Problem problem_;
  sdp::Column margin_ = problem_.addFree();
  std::vector<Constraint> constraints_;
  bool homogeneous_ = true;
  bool tooLarge_ = false;
};

} // namespace invgen::sos
