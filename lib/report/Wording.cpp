#include "report/Wording.h"

#include "invgen/invgen.h"
#include "support/Overloaded.h"

#include <fmt/format.h>

#include <algorithm>

namespace invgen {

std::string version() { return INVGEN_VERSION; }

Outcome Report::outcome() const {
  const report::Tally tally = report::tallyOf(*this);
  if (tally.errors > 0)
    return Outcome::Error;
  if (tally.refuted > 0)
    return Outcome::Refuted;
  return tally.unknown > 0 || report::strictObjection(*this) ? Outcome::Unknown : Outcome::Proved;
}

namespace report {
namespace {

Message note(const Location& location, std::string text) {
  return {Message::Severity::Note, std::move(text), location};
}

std::string valuesOf(const Snapshot& snapshot) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : snapshot.values)
    parts.push_back(name.ends_with(" is called") ? name : name + " = " + value);
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string boundsText(const VariableRange& range) {
  if (range.low.empty() && range.high.empty())
    return range.name + " has no known bound";
  if (range.low == range.high)
    return range.name + " == " + range.low;
  return (range.low.empty() ? "" : range.low + " <= ") + range.name +
         (range.high.empty() ? "" : " <= " + range.high);
}

std::string rangeText(const VariableRange& range) {
  std::string text = boundsText(range);
  if (range.low == range.high && !range.low.empty())
    return text;
  if (range.bits > 0)
    text +=
        fmt::format(", in {} {} {}", range.bits, range.low.starts_with('-') ? "signed" : "unsigned",
                    range.bits == 1 ? "bit" : "bits");
  if (!range.lowestReached.empty())
    text += fmt::format("; runs reach {} and {}", range.lowestReached, range.highestReached);
  return text;
}

std::string conjunction(std::vector<std::string> predicates) {
  for (std::string& predicate : predicates) {
    const bool bindsLoosely =
        predicate.find("||") != std::string::npos || predicate.find("==>") != std::string::npos ||
        predicate.starts_with("\\forall") || predicate.starts_with("\\exists");
    if (bindsLoosely && predicates.size() > 1)
      predicate = "(" + predicate + ")";
  }
  return fmt::format("{}", fmt::join(predicates, " && "));
}

std::vector<Message> explainProof(const Proved& proof, const Location& place) {
  std::vector<Message> notes;
  for (const LoopReport& loop : proof.loops)
    std::ranges::move(explain(loop), std::back_inserter(notes));
  if (proof.method != "induction")
    notes.push_back(note(place, "proved by " + proof.method));
  for (const Location& earlier : proof.assumedProperties)
    notes.push_back(note(place, fmt::format("this assumes the property at {}, which is not proved",
                                            toText(earlier))));
  for (const std::string& assumption : proof.assumptions)
    notes.push_back(note({place.file}, "assumption: " + assumption));
  return notes;
}

std::vector<Message> explainRun(const Refuted& run) {
  std::vector<Message> notes;
  for (const std::string& function : run.functionsWithoutBody)
    notes.push_back(note(run.failure.location,
                         fmt::format("this run rests on what '{}' gives, which has no body here; "
                                     "if its real code cannot do that, add its file or a contract",
                                     function)));
  if (!run.reason.empty())
    notes.push_back(note(run.failure.location, run.reason));
  for (const Snapshot& input : run.inputs) {
    const std::string when = input.step == 0 ? "" : fmt::format(" in step {}", input.step);
    const std::string often =
        input.repeats == 1 ? "" : fmt::format(" ({} times in a row)", input.repeats);
    notes.push_back(note(input.location, "input" + when + ": " + valuesOf(input) + often));
  }
  if (run.omittedInputs > 0)
    notes.push_back(
        note(run.failure.location, fmt::format("and {} of inputs; --replay=FILE writes them all",
                                               counted(run.omittedInputs, "more group"))));
  for (const Snapshot& state : run.trace)
    notes.push_back(note(state.location, fmt::format("step {}: {}", state.step, valuesOf(state))));
  std::string ending = fmt::format("the run from {} fails", run.entryPoint);
  if (run.failure.step > 0)
    ending += fmt::format(" in step {}", run.failure.step);
  if (!run.failure.values.empty())
    ending += " with " + valuesOf(run.failure);
  notes.push_back(note(run.failure.location, ending));
  return notes;
}

std::vector<Message> explainDoubt(const Unknown& doubt, const Location& place) {
  std::vector<Message> notes{note(doubt.causeLocation, doubt.cause)};
  if (!doubt.advice.empty())
    notes.push_back(note(place, doubt.advice));
  return notes;
}

} // namespace

std::string toText(const Location& location) {
  if (location.file.empty())
    return "invgen";
  if (location.line == 0)
    return location.file;
  return fmt::format("{}:{}:{}", location.file, location.line, std::max(location.column, 1U));
}

std::string nameOf(Message::Severity severity) {
  if (severity == Message::Severity::Note)
    return "note";
  return severity == Message::Severity::Warning ? "warning" : "error";
}

std::string verdictOf(const PropertyReport& property) {
  if (std::holds_alternative<Proved>(property.verdict))
    return "proved";
  return std::holds_alternative<Refuted>(property.verdict) ? "refuted" : "unknown";
}

std::string claimOf(const PropertyReport& property) {
  if (property.kind == "overflow" || property.kind == "division by zero")
    return fmt::format("no {} in {}", property.kind, property.text);
  if (property.kind == "memory")
    return "no memory error in " + property.text;
  if (property.kind == "finite result")
    return property.text + " is finite";
  return property.kind == "conversion" ? property.text + " fits its integer type" : property.text;
}

std::string counted(std::uint64_t count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::vector<Message> explain(const PropertyReport& property) {
  return std::visit(
      Overloaded{[&](const Proved& proof) { return explainProof(proof, property.location); },
                 [](const Refuted& run) { return explainRun(run); },
                 [&](const Unknown& doubt) { return explainDoubt(doubt, property.location); }},
      property.verdict);
}

std::vector<Message> explain(const LoopReport& loop) {
  std::vector<Message> notes;
  if (!loop.invariants.empty())
    notes.push_back(note(loop.location, "loop invariant: " + conjunction(loop.invariants)));
  if (!loop.staticInvariants.empty())
    notes.push_back(note(loop.location,
                         "and of static state elsewhere: " + conjunction(loop.staticInvariants)));
  for (const VariableRange& range : loop.ranges)
    notes.push_back(note(range.location, "range: " + rangeText(range)));
  return notes;
}

void Tally::add(const std::vector<Message>& messages) {
  errors += std::ranges::count(messages, Message::Severity::Error, &Message::severity);
  doubts += std::ranges::count(messages, true, &Message::doubtsBuild);
}

void Tally::add(const FileReport& file) {
  add(file.messages);
  unknown += file.complete ? 0 : 1;
  notChecked += file.notChecked.size();
  if (!file.target.empty())
    targets.insert(file.target);
  for (const PropertyReport& property : file.properties) {
    proved += std::holds_alternative<Proved>(property.verdict) ? 1 : 0;
    refuted += std::holds_alternative<Refuted>(property.verdict) ? 1 : 0;
    unknown += std::holds_alternative<Unknown>(property.verdict) ? 1 : 0;
  }
}

Tally tallyOf(const Report& report) {
  Tally tally;
  tally.add(report.messages);
  for (const FileReport& file : report.files)
    tally.add(file);
  return tally;
}

std::string summaryOf(const Report& report) {
  const Tally tally = tallyOf(report);
  std::string text =
      fmt::format("{} proved, {} refuted, {} unknown", tally.proved, tally.refuted, tally.unknown);
  if (tally.errors > 0)
    text += ", " + counted(tally.errors, "error");
  if (report.files.size() > 1)
    text += " in " + counted(report.files.size(), "file");
  text += fmt::format(" ({} arithmetic)", report.floats == FloatModel::Real ? "real" : "IEEE-754");
  if (!tally.targets.empty())
    text += fmt::format(" for {}", fmt::join(tally.targets, " and "));
  if (tally.notChecked > 0)
    text += fmt::format("; {} not checked", tally.notChecked);
  return text;
}

std::optional<Message> strictObjection(const Report& report) {
  const Tally tally = report.strict ? tallyOf(report) : Tally();
  std::vector<std::string> reasons;
  if (tally.notChecked > 0)
    reasons.push_back(fmt::format("{} not checked", tally.notChecked));
  if (tally.doubts > 0)
    reasons.push_back(counted(tally.doubts, "warning") + " that a proof may not fit the build");
  if (reasons.empty())
    return std::nullopt;
  return note({}, fmt::format("--strict fails the run: {}", fmt::join(reasons, ", and ")));
}

} // namespace report
} // namespace invgen
