#pragma once

#include "check/Prover.h"

namespace invgen::check {

/// Receives the verification conditions of an argument, path by path.
class ConditionVisitor {
public:
  ConditionVisitor() = default;
  ConditionVisitor(const ConditionVisitor&) = delete;
  ConditionVisitor& operator=(const ConditionVisitor&) = delete;
  virtual ~ConditionVisitor() = default;

  /// The paths that follow start in states where these lemmas hold.
  virtual void start(const std::vector<Formula>& lemmas) = 0;
  /// The goals must hold at the end of the path. False ends the visit.
  virtual bool require(const Path& path, const Box& roundingErrors,
                       const std::vector<Goal>& goals) = 0;
  /// Whether a path is known to have no run, so that it need not be followed.
  virtual bool isInfeasible(const Path& path) = 0;
};

/// Derives the conditions of an Induction or an Unrolling. False if the visitor ended the visit.
bool visitConditions(const CutGraph& graph, const Argument& argument, ConditionVisitor& visitor);

/// The names of all those conditions, also of any that no path comes to.
std::vector<std::string> conditionNames(const CutGraph& graph, const Argument& argument);

} // namespace invgen::check
