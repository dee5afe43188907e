#include "check/Vacuity.h"

#include "check/Prover.h"
#include "program/Executor.h"

namespace invgen::check {
namespace {

Effort modestEffort(const Deadline& deadline) {
  constexpr unsigned work = 1'000'000;
  return {.linearWork = work, .nonlinearWork = work, .thorough = true, .deadline = deadline};
}

const Place* preconditionOf(const Statement& statement) {
  const auto* assume = std::get_if<Assume>(&statement);
  return assume != nullptr && assume->precondition ? &*assume->precondition : nullptr;
}

bool hasPrecondition(const CutGraph& graph, CutId cut) {
  for (const BlockId block : graph.cuts()[cut].segment)
    for (const Statement& statement : graph.program().blocks[block].statements)
      if (preconditionOf(statement) != nullptr)
        return true;
  return false;
}

} // namespace

std::vector<Place> contradictoryPreconditions(const CutGraph& graph, const Deadline& deadline) {
  Prover prover(modestEffort(deadline));
  std::set<Place> reached;
  std::set<Place> passed;
  for (CutId cut = 0; cut < graph.cuts().size(); ++cut) {
    const Step step = hasPrecondition(graph, cut) ? stepFrom(graph, cut, {}) : Step();
    for (const Obligation& obligation : step.obligations) {
      const Place* place = preconditionOf(*obligation.statement);
      if (place == nullptr || passed.contains(*place))
        continue;
      const auto excludes = [&](const Formula& formula) -> bool {
        return prover.prove(obligation, step.roundingErrors, {{!formula}}).front();
      };
      if (!excludes(obligation.condition))
        passed.insert(*place);
      else if (!excludes(Formula()))
        reached.insert(*place);
    }
  }
  std::erase_if(reached, [&](const Place& place) { return passed.contains(place); });
  return {reached.begin(), reached.end()};
}

std::set<PropertyId> unreachableProperties(const CutGraph& graph, const Invariant& invariant,
                                           const Deadline& deadline) {
  std::set<PropertyId> unreachable;
  for (const Block& block : graph.program().blocks)
    for (const Statement& statement : block.statements)
      if (const auto* check = std::get_if<Assert>(&statement))
        if (check->condition->op != Op::Constant || !check->condition->value.isZero())
          unreachable.insert(check->property);
  Prover prover(modestEffort(deadline));
  for (CutId cut = 0; cut < graph.cuts().size() && !unreachable.empty(); ++cut) {
    const std::vector<Formula> lemmas =
        cut < invariant.size() ? invariant[cut] : Invariant::value_type();
    prover.assume(lemmas);
    for (const Obligation& obligation : stepFrom(graph, cut, lemmas).obligations) {
      const auto property = obligation.property();
      if (property && unreachable.contains(*property) && !prover.isInfeasible(obligation))
        unreachable.erase(*property);
    }
  }
  return unreachable;
}

} // namespace invgen::check
