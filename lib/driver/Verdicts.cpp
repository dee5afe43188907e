#include "driver/Verdicts.h"

#include "driver/Describe.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace invgen::driver {
namespace {

using Occurrences = std::vector<Occurrence>;
using Rule = check::Argument::Rule;

std::string nameOf(Property::Kind kind) {
  constexpr std::array names{"assertion",  "postcondition", "precondition",     "loop invariant",
                             "assigns",    "overflow",      "division by zero", "finite result",
                             "conversion", "memory"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string methodOf(const check::Argument& argument) {
  if (argument.rule == Rule::Exploration)
    return "executing every run";
  if (argument.rule == Rule::Unrolling)
    return fmt::format("unrolling every run, to depth {}", argument.depth);
  std::string method =
      argument.depth == 0 ? "induction" : fmt::format("{}-induction", argument.depth + 1);
  for (const check::Filter& filter : argument.filters) {
    method += fmt::format("{} the peak gain of a linear filter of order {}",
                          &filter == &argument.filters.front() ? " with" : " and",
                          filter.state.begin()->second.size());
    if (filter.cases() > 1)
      method += fmt::format(" in {} ranges of its settings", filter.cases());
  }
  return method;
}

Proved describeProofs(const Occurrences& occurrences) {
  Proved result;
  std::set<std::string> methods;
  std::set<std::string> assumptions;
  std::set<Place> assumed;
  for (const auto& [task, id] : occurrences) {
    const check::Argument& argument = task->proofs.at(id).evidence->argument();
    methods.insert(methodOf(argument));
    std::ranges::move(describeInvariant(task->graph, argument.invariant),
                      std::back_inserter(result.loops));
    for (const Assumption& assumption : task->program.assumptions)
      assumptions.insert(assumption.text);
    if (task->proofs.size() < task->program.properties.size())
      for (const PropertyId earlier : task->graph.propertiesBefore(id))
        if (!task->proofs.contains(earlier))
          assumed.insert(task->program.properties[earlier].place);
  }
  result.method = fmt::format("{}", fmt::join(methods, " and "));
  result.assumptions.assign(assumptions.begin(), assumptions.end());
  std::ranges::transform(assumed, std::back_inserter(result.assumedProperties), locationOf);
  return result;
}

bool isInConflict(const Occurrence& occurrence) {
  return occurrence.isProved() && occurrence.isRefuted();
}

bool isUnreachable(const Occurrence& occurrence) {
  const std::optional<Vacuity>& vacuity = occurrence.task->vacuity;
  const auto& contradictions = occurrence.task->contradictions;
  return occurrence.isProved() && contradictions && contradictions->empty() && vacuity &&
         vacuity->unreachableProperties.contains(occurrence.id);
}

PropertyReport judge(const Occurrences& occurrences, const Excuse& excuse) {
  const Occurrence& first = occurrences.front();
  const Property& property = first.property();
  PropertyReport result{nameOf(property.kind), property.text, locationOf(property.place)};
  const auto refuted = std::ranges::find_if(occurrences, &Occurrence::isRefuted);
  const auto unproved = std::ranges::find_if_not(occurrences, &Occurrence::isProved);
  const auto unvetted = std::ranges::find_if(
      occurrences, [](const Occurrence& each) { return !each.task->contradictions; });
  if (refuted != occurrences.end()) {
    const auto& [counterexample, engine] = refuted->task->counterexamples.at(refuted->id);
    result.verdict = describeRun(refuted->task->graph, counterexample->run());
    result.engine = engine;
  } else if (unproved != occurrences.end()) {
    result.verdict = excuse(*unproved);
  } else if (unvetted != occurrences.end()) {
    result.verdict =
        Unknown{"there is a proof, but it is not known whether any run meets this "
                "precondition: that check did not finish",
                locationOf(unvetted->task->preconditions().front()), "try a longer --timeout"};
  } else {
    result.verdict = describeProofs(occurrences);
    result.engine = first.task->proofs.at(first.id).engine;
  }
  return result;
}

} // namespace

void addPreconditionMessages(FileReport& report, const Agenda& agenda) {
  const auto isSettled = [](const Task& task) { return task.open.empty(); };
  std::set<Place> contradictory;
  for (const Task& task : agenda.tasks) {
    if (task.vacuity)
      contradictory.merge(std::set(task.vacuity->contradictoryPreconditions));
    if (task.contradictions) {
      contradictory.merge(std::set(*task.contradictions));
    } else if (task.program.properties.empty() && std::ranges::all_of(agenda.tasks, isSettled)) {
      // With no property to be unknown, the file itself is.
      report.complete = false;
      report.messages.push_back({Message::Severity::Warning,
                                 "no time was left to check that this precondition can be met",
                                 locationOf(task.preconditions().front())});
    }
  }
  for (const Place& place : contradictory)
    report.messages.push_back(
        {Message::Severity::Error,
         "contradictory precondition: no run satisfies it, so nothing after it is checked",
         locationOf(place)});
}

std::string unreachableWarning(const std::string& kind) { return "no run reaches this " + kind; }

void addVerdicts(FileReport& report, const Agenda& agenda, const Excuse& excuse) {
  for (const auto& [key, occurrences] : agenda.properties) {
    const Location location = locationOf(key.first);
    report.properties.push_back(judge(occurrences, excuse));
    if (std::ranges::any_of(occurrences, isInConflict))
      report.messages.push_back(
          {Message::Severity::Error,
           "internal error: this property has both a proof and a failing run; please report it",
           location});
    if (std::ranges::all_of(occurrences, isUnreachable))
      report.messages.push_back(
          {Message::Severity::Warning, unreachableWarning(nameOf(key.second)), location});
  }
}

} // namespace invgen::driver
