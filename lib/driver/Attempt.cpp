#include "driver/Attempt.h"

#include "check/Transport.h"
#include "check/Vacuity.h"
#include "engines/Certification.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

namespace invgen::driver {
namespace {

/// The first byte of a message.
enum class Tag : char {
  TurnBegins,
  LogLine,
  TurnFails,
  Unprovable,
  Lemmas,
  Filter,
  Proof,
  Counterexample,
  Contradictions,
  Vacuity
};

// A contradiction changes the verdict, while an unreachable property only earns a warning.
constexpr double secondsForPreconditions = 2;
constexpr double secondsForReachability = 0.25;

/// `p 0 u 3`: precondition 0 is contradictory, and property 3 unreachable.
std::string pack(const Task& task, const Vacuity& vacuity) {
  const std::vector<Place> all = task.preconditions();
  std::string text;
  for (const Place& place : vacuity.contradictoryPreconditions)
    text += fmt::format("p {} ", std::ranges::find(all, place) - all.begin());
  for (const PropertyId id : vacuity.unreachableProperties)
    text += fmt::format("u {} ", id);
  return text;
}

Vacuity unpackVacuity(const Task& task, std::string_view text) {
  Vacuity vacuity;
  std::istringstream stream{std::string(text)};
  char kind = 0;
  for (std::uint32_t index = 0; stream >> kind >> index;) {
    if (kind == 'p')
      vacuity.contradictoryPreconditions.insert(task.preconditions().at(index));
    else
      vacuity.unreachableProperties.insert(index);
  }
  return vacuity;
}

} // namespace

std::optional<std::set<Place>> findContradictions(const Task& task, const Invariant& lemmas,
                                                  const Deadline& deadline) {
  // Whatever could prove a property from a contradiction must also be able to find that.
  return check::contradictoryPreconditions(
      task.graph, lemmas, engines::sumOfSquaresCertifier({.deadline = deadline}), deadline);
}

void checkPreconditions(const Task& task, const Deadline& deadline, const Channel& channel) {
  if (const std::optional<std::set<Place>> found = findContradictions(task, {}, deadline))
    channel.send(static_cast<char>(Tag::Contradictions) + pack(task, {*found}));
}

Vacuity findVacuity(const Task& task, const Invariant& lemmas, bool hasProofs) {
  Vacuity vacuity;
  if (check::hasPreconditionAfterLoop(task.graph))
    vacuity.contradictoryPreconditions =
        findContradictions(task, lemmas, Deadline::in(secondsForPreconditions))
            .value_or(std::set<Place>());
  if (hasProofs && vacuity.contradictoryPreconditions.empty())
    vacuity.unreachableProperties =
        check::unreachableProperties(task.graph, lemmas, Deadline::in(secondsForReachability));
  return vacuity;
}

void runAttempt(const Task& task, const Attempt& attempt, const Plan& plan,
                const Deadline& deadline, const Channel& channel) {
  const check::Transport transport(task.graph);
  const auto send = [&](Tag tag, const std::string& bytes) {
    channel.send(static_cast<char>(tag) + bytes);
  };
  bool hasProofs = !task.proofs.empty();
  engines::Findings findings{
      [&](const Invariant& lemmas) { send(Tag::Lemmas, transport.pack(lemmas)); },
      [&](const check::Proof& proof) {
        hasProofs = true;
        send(Tag::Proof, transport.pack(proof));
      },
      [&](const check::Counterexample& run) {
        send(Tag::Counterexample, check::Transport::pack(run));
      }};
  if (plan.log)
    findings.log = [&](const std::string& line) { send(Tag::LogLine, line); };

  findings.filter = [&](const check::Filter& filter) { send(Tag::Filter, transport.pack(filter)); };
  findings.obstacle = [&](PropertyId property) { send(Tag::Unprovable, std::to_string(property)); };

  Invariant lemmas = task.lemmas;
  std::vector<check::Filter> filters = task.filters;
  std::set<PropertyId> open = task.open;
  std::optional<engines::Search> search;
  for (std::size_t index = 0; index < attempt.turns.size(); ++index) {
    if (deadline.passed() || (open.empty() && !attempt.infer))
      break;
    const Turn& turn = attempt.turns[index];
    // Turns of one effort share a search, and so its samples.
    if (!search || search->settings().effort != turn.effort)
      search.emplace(task.graph,
                     engines::Settings{turn.effort, plan.maxDegree, attempt.infer, deadline},
                     lemmas, open, findings, filters);
    send(Tag::TurnBegins, std::to_string(index));
    try {
      plan.findEngine(turn.engine)->run(*search);
    } catch (const std::bad_alloc&) {
      throw; // The libraries may be in any state now.
    } catch (const std::exception& error) {
      send(Tag::TurnFails, error.what());
    }
    lemmas = search->pool();
    filters = search->filters();
    open = search->open();
  }
  if (!task.vacuity && (open.empty() || attempt.turns.empty()))
    send(Tag::Vacuity, pack(task, findVacuity(task, lemmas, hasProofs)));
}

News readNews(const Task& task, std::string_view message) {
  const std::string_view bytes = message.substr(1);
  switch (static_cast<Tag>(message.front())) {
  case Tag::TurnBegins:
    return TurnBegins{std::stoul(std::string(bytes))};
  case Tag::LogLine:
    return LogLine{std::string(bytes)};
  case Tag::TurnFails:
    return TurnFails{std::string(bytes)};
  case Tag::Unprovable:
    return Unprovable{static_cast<PropertyId>(std::stoul(std::string(bytes)))};
  case Tag::Filter:
    return check::Transport(task.graph).unpackFilter(bytes);
  case Tag::Lemmas:
    return check::Transport(task.graph).unpackLemmas(bytes);
  case Tag::Proof:
    return check::Transport(task.graph).unpackProof(bytes);
  case Tag::Counterexample:
    return check::Transport::unpackCounterexample(bytes);
  case Tag::Contradictions:
    return Contradictions{unpackVacuity(task, bytes).contradictoryPreconditions};
  case Tag::Vacuity:
    return unpackVacuity(task, bytes);
  }
  throw std::logic_error("a worker sent a message of no known kind");
}

} // namespace invgen::driver
