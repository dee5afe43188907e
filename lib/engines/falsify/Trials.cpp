#include "engines/falsify/Trials.h"

#include <algorithm>
#include <numeric>

namespace invgen::engines {
namespace {

using run::Status;

/// In instructions, of which a core executes some hundred million a second.
std::uint64_t budgetFor(unsigned effort) {
  return std::uint64_t{2'500'000} << (3 * std::min(effort, 8U));
}
constexpr std::uint64_t clockWork = 500'000;
/// What a plan costs for each value that it gives, or a measured step for its gaps.
constexpr std::uint64_t stepWork = 4;

struct Approach {
  bool reached = false;
  double distance = 0;
  std::uint64_t step = 0;
};

Approach approachTo(bool outcome, Op op, const run::Gap& gap) {
  if (op == Op::Equal || op == Op::NotEqual) {
    if (outcome == (op == Op::Equal))
      return {gap.closest == 0, gap.closest, gap.closestStep};
    return {gap.lowest < 0 || gap.highest > 0, gap.closest, gap.closestStep};
  }
  const bool isStrict = op == Op::Less;
  if (outcome)
    return {isStrict ? gap.lowest < 0 : gap.lowest <= 0, gap.lowest, gap.lowestStep};
  return {isStrict ? gap.highest >= 0 : gap.highest > 0, -gap.highest, gap.highestStep};
}

run::Options optionsFor(const Program& program, bool measureGaps) {
  return {
      .fillsLocals = true, .roughReals = run::hasRealState(program), .measureGaps = measureGaps};
}

} // namespace

Trials::Trials(Search& search)
    : search_(&search), dataflow_(search.graph()),
      planner_(search.graph(), dataflow_, search.settings().effort),
      plain_(run::compile(search.graph(), dataflow_, optionsFor(search.program(), false))),
      measured_(run::compile(search.graph(), dataflow_, optionsFor(search.program(), true))),
      fresh_(measured_), machine_(measured_), budget_(budgetFor(search.settings().effort)) {
  locations_.resize(dataflow_.locationCount());
  std::iota(locations_.begin(), locations_.end(), 0);
  for (std::uint32_t site = 0; site < measured_.sites.size(); ++site)
    for (const bool outcome : {false, true})
      goals_.push_back({.site = site, .outcome = outcome});
}

bool Trials::isInOpenAssertion(const Goal& goal) const {
  const auto* assertion = std::get_if<Assert>(siteOf(goal).statement);
  return assertion != nullptr && search_->open().contains(assertion->property);
}

bool Trials::finished() {
  if (work_ >= nextClock_) {
    nextClock_ = work_ + clockWork;
    finished_ = search_->finished();
  }
  return finished_ || work_ >= budget_;
}

void Trials::restart(const Plan& plan) {
  machine_ = fresh_;
  work_ += 100 + plan.weight() + (machine_.bytes() / 32) + (2 * goals_.size());
}

/// Runs the rest of a plan.
Status Trials::finish(const Plan& plan) {
  const std::uint64_t before = machine_.work();
  const Status status = machine_.run({plan.lastStep(), before + (budget_ / 16)}, plan);
  work_ += machine_.work() - before + (stepWork * machine_.step());
  updateGoals(plan);
  if (status == Status::Failed)
    report(plan, machine_);
  return status;
}

Status Trials::measure(const Plan& plan) {
  restart(plan);
  return finish(plan);
}

Status Trials::measureAndRepair(Plan& plan, const Planner::Taste& taste) {
  restart(plan);
  planner_.step(machine_, plan, taste, work_);
  const Status status = finish(plan);
  if (status != Status::Blocked || machine_.step() == 0)
    return status;
  restart(plan);
  const std::uint64_t end = work_ + (budget_ / 64);
  while (planner_.step(machine_, plan, taste, work_) == Status::AtCut &&
         machine_.step() + 1 < plan.lastStep() && work_ < end) {
  }
  return finish(plan);
}

std::vector<std::vector<double>> Trials::gapSeries(const Plan& plan,
                                                   const std::vector<std::uint32_t>& sites) {
  restart(plan);
  std::vector<std::vector<double>> series;
  while (series.size() <= plan.length && work_ + machine_.work() < budget_ &&
         machine_.run({.step = series.size() + 1}, plan) == Status::AtCut)
    std::ranges::transform(sites, std::back_inserter(series.emplace_back()),
                           [&](std::uint32_t site) { return machine_.gaps()[site].last; });
  work_ += machine_.work() + (series.size() * sites.size());
  return series;
}

void Trials::runThrough(const Plan& plan) {
  run::Machine machine(plain_);
  runPlain(machine, plan, plan.length + 2, budget_);
}

/// Up to a step, or until the work of all trials comes to `end`.
Status Trials::runPlain(run::Machine& machine, const Plan& plan, std::uint64_t step,
                        std::uint64_t end) {
  Status status = Status::AtCut;
  while (status == Status::AtCut && machine.step() < step && work_ < end && !finished()) {
    const std::uint64_t before = machine.work();
    status = machine.run({step, before + std::min(end - work_, clockWork)}, plan);
    work_ += machine.work() - before;
  }
  if (status == Status::Failed)
    report(plan, machine);
  return status;
}

bool Trials::endure(Plan plan, std::uint64_t work) {
  constexpr std::uint64_t endless = std::uint64_t{1} << 40U;
  const std::uint64_t end = work_ + work;
  const bool hasFlags = std::ranges::any_of(planner_.choices(), [&](InputId input) {
    return planner_.isFlag(input) && planner_.repeats(input);
  });
  plan.length = endless;
  run::Machine machine(plain_);
  std::optional<std::string> previous;
  work_ += 100 + plan.weight();
  for (std::uint64_t step = 1000 + planner_.dice().below(1000);; step *= 2) {
    if (runPlain(machine, plan, step, end) != Status::AtCut)
      return false;
    if (machine.step() < step)
      return true;
    if (hasFlags) {
      run::Machine fork = machine;
      plan.length = step;
      runPlain(fork, plan, plan.lastStep(), std::min(end, work_ + machine.work()));
      plan.length = endless;
    }
    // Back in the same state, it has most likely settled for good.
    std::optional<std::string> state = machine.fingerprint(locations_);
    work_ += machine.bytes() / 4;
    if (state && state == previous)
      return false;
    previous = std::move(state);
  }
}

double Trials::lastDistance(const Goal& goal) const {
  const Approach approach = approachTo(goal.outcome, siteOf(goal).op, machine_.gaps()[goal.site]);
  return approach.reached ? -run::Gap::infinity : approach.distance;
}

void Trials::updateGoals(const Plan& plan) {
  for (Goal& goal : goals_) {
    if (goal.reached)
      continue;
    const Approach approach = approachTo(goal.outcome, siteOf(goal).op, machine_.gaps()[goal.site]);
    // A run that comes as close, and no later, lets the search drift across a plateau.
    const bool isTie = goal.plan && approach.distance == goal.distance &&
                       approach.step <= goal.step && planner_.dice().oneIn(8);
    if (!approach.reached && !(approach.distance < goal.distance) && !isTie)
      continue;
    const bool isLeap = approach.distance < 0.95 * goal.distance;
    goal = {goal.site,
            goal.outcome,
            plan,
            approach.distance,
            approach.step,
            approach.reached,
            isLeap ? goal.stalls / 2 : goal.stalls};
    work_ += plan.weight();
  }
}

void Trials::report(const Plan& plan, const run::Machine& failed) {
  const PropertyId property = failed.failedProperty();
  if (!search_->open().contains(property))
    return;
  std::uint64_t spent = 0;
  const std::uint64_t allowance = std::clamp<std::uint64_t>(work_, 1'000'000, 30'000'000);
  const auto fails = [&](const Plan& trial, std::uint64_t by) -> std::optional<std::uint64_t> {
    if (spent + failed.work() > allowance)
      return std::nullopt;
    run::Machine machine(plain_);
    const Status status = machine.run({.step = by + 1}, trial);
    spent += machine.work() + trial.weight() + 100;
    const bool isSame = status == Status::Failed && machine.failedProperty() == property;
    return isSame ? std::optional(machine.step()) : std::nullopt;
  };
  const auto confirm = [&](const Plan& chosen) {
    const auto source = [&](std::uint64_t step, InputId input) {
      return run::toValue(chosen(step, input), planner_.domains()[input].type());
    };
    // A failure that is in hand is worth running over the deadline for.
    const Deadline& deadline = search_->settings().deadline;
    return check::replay(search_->graph(), source, failed.step(),
                         Deadline::in(std::clamp(deadline.secondsLeft(), 2.0, 1e6)));
  };
  // With Reals as doubles, the shrunk run is the likelier to owe its failure to rounding.
  std::optional<check::Counterexample> found =
      confirm(shrink(plan, failed.step(), planner_, fails));
  if (!found)
    found = confirm(plan);
  if (found)
    search_->submit(*found);
  else
    work_ += spent + (100 * failed.work()) + (20 * plain_.instructions.size()) + 20'000;
  nextClock_ = 0;
}

} // namespace invgen::engines
