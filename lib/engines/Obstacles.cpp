// The engine `obstacles`: it finds the properties that no engine can prove. Proofs must cover every
// value of what the program only approximates, so a run that fails on made-up values rules them
// out.

#include "engines/Engines.h"
#include "engines/simulation/Planner.h"

#include <algorithm>

namespace invgen::engines {

void findObstacles(Search& search) {
  constexpr std::uint64_t budget = 2'000'000;
  constexpr std::uint64_t mostSteps = 200;
  const CutGraph& graph = search.graph();
  const std::vector<Input>& inputs = graph.program().inputs;
  if (std::ranges::count(inputs, Input::Kind::Approximation, &Input::kind) == 0)
    return;
  const run::Dataflow dataflow(graph);
  const run::Code code = run::compile(
      graph, dataflow, {.sliced = true, .freeApproximations = true, .measureGaps = true});
  Planner planner(graph, dataflow, 1);
  std::set<PropertyId> open = search.open();
  for (std::uint64_t work = 0, round = 0; work < budget && !open.empty() && !search.finished();
       work += 5000, ++round) {
    using Kind = Planner::Taste::Kind;
    const Planner::Taste taste{std::array{Kind::Small, Kind::Ends, Kind::Wild}.at(round % 3), 100};
    Plan plan = planner.plan(taste, mostSteps);
    run::Machine machine(code);
    run::Status status = run::Status::AtCut;
    while (status == run::Status::AtCut && machine.step() < mostSteps && work < budget)
      status = planner.step(machine, plan, taste, work);
    if (status == run::Status::Failed && open.erase(machine.failedProperty()) > 0)
      search.giveUp(machine.failedProperty());
  }
}

} // namespace invgen::engines
