#include "driver/Artifacts.h"

#include "driver/Certificate.h"
#include "driver/Describe.h"
#include "driver/Picture.h"
#include "driver/Predicates.h"
#include "frontend/Annotate.h"
#include "frontend/Replay.h"
#include "logic/Printing.h"
#include "program/Horn.h"
#include "program/run/Code.h"
#include "support/Escape.h"

#include <fmt/format.h>

#include <algorithm>

namespace invgen::driver {
namespace {

using frontend::Diagnostic;
using Made = std::variant<std::string, Diagnostic>;
using Predicates = std::vector<std::string>;

/// A replay spells out each input, so a longer run would give a file too large to compile.
constexpr std::uint64_t maxReplayInputs = 50'000'000;

Diagnostic nothingToWrite(const Source& source, const std::string& reason) {
  return {Diagnostic::Severity::Note, reason, {source.path}};
}

/// The lemmas that the proofs need; under `--infer`, all.
Invariant provedInvariant(const Task& task, bool infer) {
  Invariant invariant = infer ? task.lemmas : Invariant(task.graph.cuts().size());
  for (const check::Proof* proof : task.distinctProofs())
    if (proof->argument().rule == check::Argument::Rule::Induction)
      mergeLemmas(invariant, proof->argument().invariant);
  return invariant;
}

/// What holds in each copy of a loop: the predicates that all share, and one copy's other ones.
Predicates disjunctionOf(const std::set<Predicates>& copies) {
  Predicates shared = *copies.begin();
  for (const Predicates& copy : copies)
    std::erase_if(shared, [&](const auto& text) { return std::ranges::count(copy, text) == 0; });
  Predicates cases;
  for (Predicates rest : copies) {
    std::erase_if(rest, [&](const auto& text) { return std::ranges::count(shared, text) > 0; });
    if (rest.empty())
      return shared;
    cases.push_back(fmt::format("({})", fmt::join(rest, ") && (")));
  }
  shared.push_back(fmt::format("({})", fmt::join(cases, ") || (")));
  return shared;
}

Made annotate(const FileContext& file, const Agenda& agenda, bool infer) {
  std::map<Place, std::set<Predicates>> copies;
  for (const Task& task : agenda.tasks) {
    const Invariant invariant = provedInvariant(task, infer);
    for (BlockId block = 0; block < task.program.blocks.size(); ++block) {
      const std::optional<LoopSite>& loop = task.program.blocks[block].loop;
      const std::optional<CutId> cut = task.graph.cutAt(block);
      if (loop)
        copies[loop->place].insert(cut ? predicatesInScope(task.program, *loop, invariant[*cut])
                                       : Predicates());
    }
  }
  std::vector<frontend::LoopInvariants> loops;
  for (const auto& [place, predicates] : copies)
    loops.push_back({place, disjunctionOf(predicates)});
  return frontend::annotateFile(file.program.project, file.index, loops);
}

Made replay(const FileContext& file, const Agenda& agenda) {
  for (const auto& [key, occurrences] : agenda.properties) {
    const auto refuted = std::ranges::find_if(occurrences, &Occurrence::isRefuted);
    if (refuted == occurrences.end())
      continue;
    const check::FailingRun& run = refuted->task->counterexamples.at(refuted->id).evidence->run();
    std::vector<frontend::ReplayInput> inputs;
    for (const check::InputStretch& stretch : run.inputs) {
      if (inputs.size() + stretch.repeats * stretch.inputs.size() > maxReplayInputs)
        return Diagnostic{Diagnostic::Severity::Warning,
                          fmt::format("no replay: the run takes over {} inputs", maxReplayInputs),
                          key.first};
      for (std::uint64_t repeat = 0; repeat < stretch.repeats; ++repeat)
        for (const check::InputValue& entry : stretch.inputs)
          inputs.push_back({entry.input, run::toRational(entry.value),
                            run::isSame(entry.value, run::Value(-0.0))});
    }
    return frontend::writeReplay(file.program.project, file.index, refuted->task->program,
                                 run.property, inputs,
                                 run.fillsLocals ? std::optional(run::fillByte) : std::nullopt);
  }
  return nothingToWrite(file.source(), "no replay: nothing is refuted");
}

std::string heading(const Source& source, const Task& task) {
  return escapeUnprintable(fmt::format("; {}, from {}", source.path, task.program.entryPoint));
}

Made hornClauses(const Source& source, const Agenda& agenda) {
  std::vector<std::string> scripts;
  for (const Task& task : agenda.tasks) {
    if (task.program.properties.empty())
      continue;
    if (const Unmodelled* code = task.graph.unmodelled())
      return Diagnostic{Diagnostic::Severity::Error, "not modelled: " + code->what, code->place};
    scripts.push_back(heading(source, task) + "\n" + toHornClauses(task.graph));
  }
  return fmt::format("{}", fmt::join(scripts, "(reset)\n"));
}

std::string scriptOf(const check::ConditionFormula& condition, const Program& program) {
  // The number keeps apart variables of one name, and all of them from SMT-LIB's own symbols.
  const Naming name = [&](Var var) {
    std::string text =
        var.index < program.variables.size() ? program.variables[var.index].name : "";
    std::erase_if(text, [](char letter) { return letter == '|' || letter == '\\'; });
    return fmt::format("|{}#{}|", text, var.index);
  };
  std::string script = "(set-logic ALL)\n";
  for (const Var var : condition.negation.variables())
    script +=
        fmt::format("(declare-const {} {})\n", name(var), var.sort == Sort::Real ? "Real" : "Int");
  return script + fmt::format("(assert {})\n(check-sat)\n", toSmtLib(condition.negation, name));
}

Made conditions(const Source& source, const Agenda& agenda, std::vector<Message>& messages) {
  std::vector<std::string> scripts;
  for (const Task& task : agenda.tasks) {
    for (const check::Proof* proof : task.distinctProofs()) {
      const check::Argument& argument = proof->argument();
      if (argument.rule == check::Argument::Rule::Exploration || !argument.filters.empty())
        for (const PropertyId id : argument.properties)
          messages.push_back(
              {Message::Severity::Warning,
               fmt::format("this proof {}, so it has no conditions to write",
                           argument.filters.empty() ? "executes every run"
                                                    : "rests on a filter's peak gain"),
               locationOf(task.program.properties[id].place)});
      for (const check::ConditionFormula& each : check::conditionFormulas(task.graph, argument))
        scripts.push_back(fmt::format("{}: {}. It holds if the answer is unsat.\n{}",
                                      heading(source, task), escapeUnprintable(each.condition),
                                      scriptOf(each, task.program)));
    }
  }
  return fmt::format("{}", fmt::join(scripts, "(reset)\n"));
}

Made picture(const Source& source, const Agenda& agenda, const VerifyOptions& options) {
  for (const Task& task : agenda.tasks) {
    const Invariant invariant = provedInvariant(task, options.goal == VerifyOptions::Goal::Infer);
    if (std::optional<std::string> svg =
            drawInvariant(task.graph, plainPart(invariant), options.plotVariables))
      return std::move(*svg);
  }
  return nothingToWrite(source, options.plotVariables.empty()
                                    ? "no plot: there is no invariant to draw"
                                    : "no plot: no loop with an invariant has those variables");
}

Made make(Artifact artifact, FileReport& report, const FileContext& file, const Agenda& agenda,
          const VerifyOptions& options) {
  const Source& source = file.source();
  switch (artifact) {
  case Artifact::AnnotatedSource:
    return annotate(file, agenda, options.goal == VerifyOptions::Goal::Infer);
  case Artifact::Certificate:
    if (std::ranges::all_of(agenda.tasks, [](const Task& task) { return task.proofs.empty(); }))
      return nothingToWrite(source, "no certificate: nothing is proved");
    return writeCertificate(source, agenda);
  case Artifact::Replay:
    return replay(file, agenda);
  case Artifact::HornClauses:
    return hornClauses(source, agenda);
  case Artifact::Conditions:
    return conditions(source, agenda, report.messages);
  case Artifact::Plot:
    break;
  }
  return picture(source, agenda, options);
}

} // namespace

void addArtifacts(FileReport& report, const FileContext& file, const Agenda& agenda,
                  const VerifyOptions& options) {
  // Of several files, most have nothing to write.
  const bool isAlone = std::ranges::count(file.program.files, true, &ParsedFile::isChecked) == 1;
  for (const Artifact artifact : options.artifacts) {
    Made made = make(artifact, report, file, agenda, options);
    if (auto* text = std::get_if<std::string>(&made))
      report.artifacts[artifact] = std::move(*text);
    else if (isAlone || std::get<Diagnostic>(made).severity != Diagnostic::Severity::Note)
      report.messages.push_back(messageOf(std::get<Diagnostic>(made)));
  }
}

} // namespace invgen::driver
