#include "driver/Task.h"

#include <algorithm>

namespace invgen::driver {

bool isPlainInduction(const check::Proof& proof) {
  return proof.argument().rule == check::Argument::Rule::Induction && proof.argument().depth == 0 &&
         proof.argument().filters.empty();
}

Task::Task(Program source, CutGraph::Keep keep)
    : program(std::move(source)), graph(program, keep), lemmas(graph.cuts().size()) {
  for (PropertyId id = 0; id < program.properties.size(); ++id)
    open.insert(id);
  if (preconditions().empty())
    contradictions.emplace();
}

void Task::add(const Found<check::Proof>& proof) {
  for (const PropertyId id : proof.evidence->argument().properties) {
    open.erase(id);
    // An engine's second proof is a shorter one, and an invariant says more than an enumeration.
    Found<check::Proof>& kept = proofs[id];
    if (!kept.evidence || kept.engine == proof.engine || !isPlainInduction(*kept.evidence))
      kept = proof;
  }
}

std::vector<const check::Proof*> Task::distinctProofs() const {
  std::vector<const check::Proof*> result;
  std::set<const check::Proof*> seen;
  for (const auto& [id, proof] : proofs)
    if (seen.insert(proof.evidence.get()).second)
      result.push_back(proof.evidence.get());
  return result;
}

std::vector<Place> Task::preconditions() const {
  std::vector<Place> places;
  for (const Block& block : program.blocks)
    for (const Statement& statement : block.statements)
      if (const auto* assume = std::get_if<Assume>(&statement); assume && assume->precondition)
        places.push_back(*assume->precondition);
  return places;
}

void mergeLemmas(Invariant& pool, const Invariant& lemmas) {
  for (CutId cut = 0; cut < lemmas.size(); ++cut) {
    std::set<Formula> known(pool.at(cut).begin(), pool.at(cut).end());
    for (const Formula& lemma : lemmas[cut])
      if (known.insert(lemma).second)
        pool[cut].push_back(lemma);
  }
}

PropertyKey keyOf(const Property& property) { return {property.place, property.kind}; }

Agenda::Agenda(std::vector<Program> programs, CutGraph::Keep keep) {
  for (Program& program : programs) {
    Task& task = tasks.emplace_back(std::move(program), keep);
    for (const PropertyId id : task.open)
      properties[keyOf(task.program.properties[id])].push_back({&task, id});
  }
}

bool Agenda::hasRefutation() const {
  return std::ranges::any_of(tasks, [](const Task& task) { return !task.counterexamples.empty(); });
}

void Agenda::add(Task& task, const Found<check::Counterexample>& counterexample) {
  const PropertyId id = counterexample.evidence->property();
  task.counterexamples.try_emplace(id, counterexample);
  for (const Occurrence& occurrence : properties.at(keyOf(task.program.properties.at(id))))
    occurrence.task->open.erase(occurrence.id);
}

} // namespace invgen::driver
