#pragma once

#include "check/Checker.h"
#include "check/Counterexample.h"

#include <deque>

namespace invgen::driver {

template <class Evidence>
struct Found {
  std::shared_ptr<const Evidence> evidence;
  std::string engine;
};

/// Whether the invariant alone makes the proof, so that another tool can follow it.
bool isPlainInduction(const check::Proof& proof);

/// The ways in which a proof can be empty, as far as its invariant shows them.
struct Vacuity {
  std::set<Place> contradictoryPreconditions;
  std::set<PropertyId> unreachableProperties;
};

/// One entry point, and all that is known about it so far.
struct Task {
  Task(Program source, CutGraph::Keep keep);
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;

  const Program program;
  const CutGraph graph;

  /// The pool that each new worker starts from.
  Invariant lemmas;
  std::vector<check::Filter> filters;
  /// The properties that are worth more search.
  std::set<PropertyId> open;
  /// Those that fail if what the program only approximates takes the wrong values.
  std::set<PropertyId> unprovable;
  std::map<PropertyId, Found<check::Proof>> proofs;
  std::map<PropertyId, Found<check::Counterexample>> counterexamples;
  /// The preconditions that no run meets. Until that has been looked into, no proof counts.
  std::optional<std::set<Place>> contradictions;
  /// Nothing until it has been looked for.
  std::optional<Vacuity> vacuity;

  /// An index into the schedule.
  std::size_t nextAttempt = 0;
  /// Such as `horn: out of memory`.
  std::set<std::string> crashes;

  void add(const Found<check::Proof>& proof);
  /// Each once, in the order of their properties.
  [[nodiscard]] std::vector<const check::Proof*> distinctProofs() const;
  /// The places of `requires` and `Pre:`.
  [[nodiscard]] std::vector<Place> preconditions() const;
};

/// Appends the lemmas that the pool lacks.
void mergeLemmas(Invariant& pool, const Invariant& lemmas);

/// A property of one task.
struct Occurrence {
  Task* task = nullptr;
  PropertyId id = 0;

  [[nodiscard]] const Property& property() const { return task->program.properties[id]; }
  [[nodiscard]] bool isProved() const { return task->proofs.contains(id); }
  [[nodiscard]] bool isRefuted() const { return task->counterexamples.contains(id); }
};

/// What makes two occurrences the same property of the source.
using PropertyKey = std::pair<Place, Property::Kind>;
PropertyKey keyOf(const Property& property);

/// The tasks of one file. A property of the source is refuted if any occurrence is, and proved if
/// all are.
struct Agenda {
  explicit Agenda(std::vector<Program> programs, CutGraph::Keep keep = CutGraph::Keep::Conditions);

  std::deque<Task> tasks;
  std::map<PropertyKey, std::vector<Occurrence>> properties;

  /// Once more search is unlikely to change the exit code, when it is to end.
  std::optional<Deadline> patience;

  [[nodiscard]] bool hasRefutation() const;
  /// Closes the property in all tasks.
  void add(Task& task, const Found<check::Counterexample>& counterexample);
};

} // namespace invgen::driver
