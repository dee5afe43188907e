#include "interpolation/Queries.h"

#include "logic/Bounds.h"
#include "sos/Sampling.h"
#include "support/Workers.h"

#include <algorithm>

namespace invgen::interpolation {

bool hasEvidentPoint(const Formula& formula, const Deadline& deadline) {
  constexpr std::size_t mostCases = 1024;
  const std::vector<BasicSet> cases =
      disjunctiveNormalForm(formula, mostCases).value_or(std::vector<BasicSet>());
  const auto fitsSort = [](const auto& entry) {
    return entry.first.sort == Sort::Real || entry.second.isInteger();
  };
  for (const BasicSet& set : cases) {
    if (deadline.passed())
      break;
    for (const Point& point : sos::samplePoints(set, {}, 2 + (16 / cases.size()), 2))
      if (std::ranges::all_of(point, fitsSort) && formula.holdsAt(point))
        return true;
  }
  return false;
}

smt::Answer decide(const Formula& formula, const smt::Budget& budget) {
  if (formula.isFalse())
    return smt::Answer::Unsat;
  if (formula.degree() > 1 && hasEvidentPoint(formula, budget.deadline))
    return smt::Answer::Sat;
  // Making a solver also starts Z3, which is then done once and not in every process.
  smt::Solver solver(smt::Solver::Arithmetic::Linearised);
  solver.add(formula);
  const smt::Answer linear = solver.check(budget);
  if (linear == smt::Answer::Unsat || formula.degree() <= 1)
    return linear;

  smt::Answer answer = smt::Answer::Unknown;
  Job job{.limit = budget.deadline};
  job.work = [&](const Channel& channel) {
    const smt::Answer own = smt::solve(formula, {.work = budget.work}).answer;
    channel.send(std::string(1, static_cast<char>(own)));
  };
  job.onMessage = [&](std::string_view text) { answer = static_cast<smt::Answer>(text.front()); };
  job.onEnd = [](const WorkerEnd&) {};
  Workers workers;
  workers.start(std::move(job));
  workers.waitForAll();
  return answer;
}

bool excludes(const BasicSet& set, const Formula& formula, const smt::Budget& budget) {
  return decide(formulaOf(set) && formula, budget) == smt::Answer::Unsat;
}

std::optional<BasicSet> confine(BasicSet set, const Formula& bounds, const smt::Budget& budget) {
  std::vector<Formula> constraints = formulaOf(set).conjuncts();
  for (const Formula& bound : bounds.conjuncts()) {
    const auto reason = std::ranges::find_if(constraints, [&](const Formula& constraint) {
      return std::ranges::includes(constraint.variables(), bound.variables()) &&
             decide(constraint && !bound, budget) == smt::Answer::Unsat;
    });
    if (reason == constraints.end())
      return std::nullopt;
    // It is likely to give the next bound too.
    std::iter_swap(constraints.begin(), reason);
  }
  Bounds ranges;
  if (!ranges.assume(bounds))
    return std::nullopt;
  for (const auto& [var, range] : ranges.box())
    set.box[var] = intersect(set.box[var], range);
  return set;
}

Formula formulaOf(const BasicSet& set) {
  return BasicSet{set.nonnegative, set.positive, set.zero}.toFormula();
}

Formula formulaOf(const std::vector<BasicSet>& cases) {
  std::vector<Formula> options;
  for (const BasicSet& set : cases)
    options.push_back(formulaOf(set));
  return Formula::any(std::move(options));
}

} // namespace invgen::interpolation
