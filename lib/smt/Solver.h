#pragma once

#include "logic/Formula.h"
#include "support/Deadline.h"

namespace invgen::smt {

/// Makes Z3's context now, so that processes forked later share the cost, which is that of many
/// small proofs. Otherwise it is made on first use.
void prepareContext();

enum class Answer : std::uint8_t { Sat, Unsat, Unknown };

/// How long one query may take. Work is counted by Z3, so it repeats from run to run.
struct Budget {
  Deadline deadline = Deadline::never();
  /// Z3's resource units, of which it uses a few million a second. 0 is no limit.
  unsigned work = 0;
};

/// An incremental Z3 solver with default options. Use it in workers only, since only killing one is
/// a hard deadline.
class Solver {
public:
  /// Linearised takes each nonlinear monomial as an unknown of its own. That is fast and keeps
  /// Unsat true, but a model may be spurious.
  enum class Arithmetic : std::uint8_t { Exact, Linearised };

  explicit Solver(Arithmetic arithmetic = Arithmetic::Exact);
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  void add(const Formula& formula);
  /// Translates a formula once for the many checks, in this scope or deeper, that will assume it.
  void prepare(const Formula& assumption);
  void push();
  void pop();
  Answer check(const Budget& budget, const std::vector<Formula>& assumptions = {});

  /// After Sat. Irrational values are approximated.
  [[nodiscard]] Point model() const;
  /// After Sat: whether the model satisfies a formula, in the solver's own arithmetic.
  [[nodiscard]] bool modelSatisfies(const Formula& formula) const;
  /// After Unsat: indices of assumptions that suffice.
  [[nodiscard]] std::vector<std::size_t> core() const;

private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

struct Result {
  Answer answer = Answer::Unknown;
  /// For Sat.
  Point model;
};
/// One query, by nlsat, a complete procedure, if all its unknowns are real.
Result solve(const Formula& formula, const Budget& budget);

} // namespace invgen::smt
