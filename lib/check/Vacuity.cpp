#include "check/Vacuity.h"

#include "check/Prover.h"
#include "program/Executor.h"

#include <algorithm>
#include <cmath>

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

/// Whether a range lies between two neighbouring values of a floating type.
bool lacksFloat(const Interval& range, unsigned bits) {
  if (!range.isBounded())
    return false;
  // If any value is in the range, so is the one nearest to its middle or to an end.
  const auto holdsNearest = [&](const Rational& point) {
    const double nearest = point.toDouble(bits);
    return range.contains(std::isfinite(nearest) ? Rational::fromDouble(nearest)
                                                 : infinityAsReal() * point.sign());
  };
  return !holdsNearest((*range.low + *range.high) / 2) && !holdsNearest(*range.low) &&
         !holdsNearest(*range.high);
}

/// The prover takes a floating input for any real number, and so can satisfy `x == 0.1`.
bool needsMissingFloat(const Obligation& obligation, const Executor& executor,
                       const Program& program) {
  Bounds bounds = obligation.bounds;
  if (!bounds.assume(obligation.condition))
    return true;
  return std::ranges::any_of(executor.inputs(), [&](const auto& entry) {
    const Type type = program.inputs[entry.first.second].type;
    return type.isFloat() && bounds.simplify(executor.isNan(entry.second)).isFalse() &&
           lacksFloat(bounds.range(entry.second), type.bits);
  });
}

} // namespace

std::optional<std::set<Place>> contradictoryPreconditions(const CutGraph& graph,
                                                          const Invariant& invariant,
                                                          const Certifier& certifier,
                                                          const Deadline& deadline) {
  Effort effort = modestEffort(deadline);
  effort.certifier = certifier;
  Prover prover(std::move(effort));
  std::set<Place> reached;
  std::set<Place> passed;
  for (CutId cut = 0; cut < graph.cuts().size(); ++cut) {
    if (!hasPrecondition(graph, cut))
      continue;
    const std::vector<Formula> lemmas =
        cut < invariant.size() ? invariant[cut] : Invariant::value_type();
    prover.assume(lemmas);
    Executor executor(graph, cut, lemmas);
    const Step step = executor.advance();
    for (const Obligation& obligation : step.obligations) {
      const Place* place = preconditionOf(*obligation.statement);
      if (place == nullptr || passed.contains(*place))
        continue;
      const auto excludes = [&](const Formula& formula) -> bool {
        return prover.prove(obligation, step.roundingErrors, {{!formula}}).front();
      };
      if (!needsMissingFloat(obligation, executor, graph.program()) &&
          !excludes(obligation.condition))
        passed.insert(*place);
      else if (!excludes(Formula()))
        reached.insert(*place);
    }
  }
  std::erase_if(reached, [&](const Place& place) { return passed.contains(place); });
  if (reached.empty() && deadline.passed())
    return std::nullopt;
  return reached;
}

bool hasPreconditionAfterLoop(const CutGraph& graph) {
  for (CutId cut = entryCut + 1; cut < graph.cuts().size(); ++cut)
    if (hasPrecondition(graph, cut))
      return true;
  return false;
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
