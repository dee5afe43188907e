#pragma once

#include "engines/Search.h"
#include "engines/simulation/Planner.h"

namespace invgen::engines {

/// An outcome of a comparison that the search would like to see: every failure needs one that no
/// run has had yet, or a new combination of old ones.
struct Goal {
  std::uint32_t site = 0;
  bool outcome = false;
  /// The run that came closest, how close, and in which step.
  std::optional<Plan> plan;
  double distance = run::Gap::infinity;
  std::uint64_t step = 0;
  bool reached = false;
  /// The attempts on it since one brought it much closer.
  unsigned stalls = 0;
};

/// Runs plans, counts their work, keeps those that come closest to each goal, and hands those that
/// fail to the checker.
class Trials {
public:
  explicit Trials(Search& search);

  [[nodiscard]] Planner& planner() { return planner_; }
  [[nodiscard]] std::vector<Goal>& goals() { return goals_; }
  [[nodiscard]] const run::Site& siteOf(const Goal& goal) const {
    return measured_.sites[goal.site];
  }
  /// Whether the goal is in an assertion of a property that is still open.
  [[nodiscard]] bool isInOpenAssertion(const Goal& goal) const;

  [[nodiscard]] std::uint64_t work() const { return work_; }
  [[nodiscard]] std::uint64_t budget() const { return budget_; }
  [[nodiscard]] bool finished();
  /// The longest plan that is worth measuring.
  [[nodiscard]] std::uint64_t longestMeasured() const {
    return std::max<std::uint64_t>(budget_ / 4000, 256);
  }

  /// Runs a plan, and measures its gaps.
  run::Status measure(const Plan& plan);
  /// Also redraws the inputs that an Assume blocks.
  run::Status measureAndRepair(Plan& plan, const Planner::Taste& taste);
  /// The gaps of some sites after each step.
  std::vector<std::vector<double>> gapSeries(const Plan& plan,
                                             const std::vector<std::uint32_t>& sites);
  /// Runs a plan to its length, as fast as possible.
  void runThrough(const Plan& plan);
  /// Runs a plan as fast as possible, for about `work` at most, as if it had no length. Each time
  /// its steps have doubled, a fork of the run takes that as its length. True if the work ran out.
  bool endure(Plan plan, std::uint64_t work);
  /// Allows more work than the effort did.
  void extendBudget(std::uint64_t work) { budget_ = work_ + work; }

  /// Of the last run that was measured.
  [[nodiscard]] const run::Machine& last() const { return machine_; }
  [[nodiscard]] double lastDistance(const Goal& goal) const;

private:
  void restart(const Plan& plan);
  run::Status finish(const Plan& plan);
  run::Status runPlain(run::Machine& machine, const Plan& plan, std::uint64_t step,
                       std::uint64_t end);
  void updateGoals(const Plan& plan);
  void report(const Plan& plan, const run::Machine& failed);

  Search* search_;
  run::Dataflow dataflow_;
  Planner planner_;
  run::Code plain_;
  run::Code measured_;
  run::Machine fresh_;
  run::Machine machine_;
  std::vector<Goal> goals_;
  /// All variables and arrays.
  std::vector<std::size_t> locations_;
  std::uint64_t budget_;
  std::uint64_t work_ = 0;
  std::uint64_t nextClock_ = 0;
  bool finished_ = false;
};

/// Changes the plan of a goal a few times, in ways that may bring it closer.
void climb(Trials& trials, Goal& goal);

/// If runs end, and a small constant input brings a goal closer, tries the value that should reach
/// it. That run may take `work`, and be far too long to measure.
void extrapolate(Trials& trials, const Goal& goal, std::uint64_t work);

/// Tries the inputs under which a linear loop comes closest to failing each assertion.
void tryWorstCases(Trials& trials);

/// Drives the inputs of a loop, in every step, to the end of their range that moves a gap most.
void resonate(Trials& trials, Goal& goal);

/// A plan with a shorter run and simpler values that `fails` too. That function gives the failing
/// step, if it is not after the step that it is given.
using FailureTest = std::function<std::optional<std::uint64_t>(const Plan&, std::uint64_t)>;
Plan shrink(Plan plan, std::uint64_t failingStep, const Planner& planner, const FailureTest& fails);

} // namespace invgen::engines
