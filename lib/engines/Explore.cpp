// The engine `explore`: it executes some runs to see whether executing them all can work.

#include "check/Exploration.h"
#include "engines/Engines.h"
#include "engines/simulation/Plan.h"

#include <algorithm>

namespace invgen::engines {
namespace {

/// What a core gets through, on the fast side.
constexpr double workPerSecond = 1e9;

/// The work until the run on the smallest inputs does something new, if each of its comparisons
/// keeps closing in at its present rate. Infinite if none is closing in, as in most endless loops.
double workUntilChange(const CutGraph& graph) {
  constexpr std::uint64_t sampleWork = 500'000;
  const run::Dataflow dataflow(graph);
  const std::vector<run::Domain> domains = run::inputDomains(graph, dataflow);
  const run::Code code = run::compile(
      graph, dataflow, {.sliced = true, .freeApproximations = true, .measureGaps = true});
  const Plan plan(domains, UINT32_MAX);
  run::Machine machine(code);
  machine.run({.work = sampleWork}, plan);
  const std::vector<run::Gap> before = machine.gaps();
  if (machine.run({.work = 2 * sampleWork}, plan) != run::Status::AtCut)
    return 0;
  double least = run::Gap::infinity;
  for (std::size_t site = 0; site < before.size(); ++site) {
    const double left = machine.gaps()[site].closest;
    const double gained = before[site].closest - left;
    if (gained > 0 && left > 0)
      least = std::min(least, left / gained * sampleWork);
  }
  return least;
}

bool isWithinReach(const Search& search, const check::Unexplored& partial) {
  const double available = workPerSecond * search.settings().deadline.secondsLeft();
  return partial.workNeeded && *partial.workNeeded <= available &&
         workUntilChange(search.graph()) <= 2 * available;
}

} // namespace

void explore(Search& search) {
  const Settings& settings = search.settings();
  // What a probe finishes, the checker does again, so probes stay short.
  const std::uint64_t probe = std::uint64_t{3'000'000} << (3 * std::min(settings.effort, 2U));
  for (std::size_t open = SIZE_MAX; !search.finished() && search.open().size() < open;) {
    open = search.open().size();
    const check::Argument argument{.rule = check::Argument::Rule::Exploration,
                                   .invariant = Invariant(search.graph().cuts().size()),
                                   .properties = {search.open().begin(), search.open().end()}};
    const check::Exploration result =
        check::explore(search.graph(), argument.properties, settings.deadline, probe);
    const auto* partial = std::get_if<check::Unexplored>(&result);
    if (const auto* counterexample = std::get_if<check::Counterexample>(&result))
      search.submit(*counterexample);
    else if (partial == nullptr || (settings.effort > 0 && isWithinReach(search, *partial)))
      search.submit(argument); // The checker passes on a failure that it meets.
    else
      search.log(partial->reason);
  }
}

} // namespace invgen::engines
