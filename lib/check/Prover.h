#pragma once

#include "check/Checker.h"
#include "check/PeakGain.h"
#include "program/Transition.h"
#include "smt/Solver.h"

namespace invgen::check {

struct Goal {
  Formula formula;
  /// The verification condition that it is part of.
  std::string condition;
};

/// How far the prover goes. Whatever it proves is valid at any effort.
struct Effort {
  /// Z3's work for one linear query, and for one nonlinear query: 0 asks none of those.
  unsigned linearWork = 0;
  unsigned nonlinearWork = 0;
  /// Whether a linear goal is worth the nonlinear methods too.
  bool thorough = false;
  Certifier certifier;
  Deadline deadline = Deadline::never();
  /// They must come from lemmas that hold wherever the goals are to.
  PeakGains gains;
};

/// What one method makes of a formula. Only Unsatisfiable needs to be right.
enum class Finding : std::uint8_t { Unsatisfiable, Satisfiable, Undecided };

/// Decides Hoare triples: that the lemmas at a path's source and its constraints imply a goal.
///
/// Z3 first sees each product as an unknown of its own, which settles everything linear. What is
/// left goes to polynomial reduction, to certificates of emptiness, and last to Z3's own nonlinear
/// solvers. Quantifiers, sums and elements are first replaced by instances: see Grounding.h.
class Prover {
public:
  explicit Prover(Effort effort);

  /// Sets the lemmas for the calls that follow.
  void assume(std::vector<Formula> lemmas);

  /// Which goals were proved. With `allOrNothing`, it stops at the first that is not.
  std::vector<bool> prove(const Path& path, const Box& roundingErrors,
                          const std::vector<Goal>& goals, bool allOrNothing = false);
  /// By linear reasoning alone.
  bool isInfeasible(const Path& path);

  /// Those of the current lemmas that the proofs so far may have used.
  [[nodiscard]] const std::set<Formula>& usedLemmas() const { return used_; }
  /// The certificates accepted so far, by condition.
  [[nodiscard]] const std::map<std::string, std::vector<EmptinessCertificate>>&
  certificates() const {
    return certificates_;
  }

private:
  /// What linear reasoning leaves of each goal.
  enum class Status : std::uint8_t { Open, Valid, Invalid, Nonlinear };
  std::vector<bool> provePlainly(const Path& path, const Box& roundingErrors,
                                 const std::vector<Goal>& goals, bool allOrNothing);
  /// Sets `proved` for those of the other goals that follow from some rounds of instances.
  void proveByInstances(const Path& path, const Box& roundingErrors, const std::vector<Goal>& goals,
                        unsigned rounds, std::vector<bool>& proved);
  void proveLinearly(const Path& path, const std::vector<Formula>& goals,
                     std::vector<Status>& status, bool allOrNothing);
  void dropFalsified(const Path& path, const std::vector<Formula>& goals,
                     std::vector<Status>& status);
  bool proveNonlinearly(const Path& path, const Box& roundingErrors, const Goal& goal);
  smt::Solver& solver();

  Effort effort_;
  std::optional<smt::Solver> solver_;
  /// The plain lemmas, and the others.
  std::vector<Formula> lemmas_;
  std::vector<Formula> quantified_;
  /// Whether the lemmas are instances. Those are too many for any method but ProductLemmas.
  bool isGround_ = false;
  /// The lemmas that linear reasoning gets.
  std::vector<Formula> assumptions_;
  std::set<Formula> used_;
  std::map<std::string, std::vector<EmptinessCertificate>> certificates_;
};

} // namespace invgen::check
