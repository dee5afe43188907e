#include "driver/FileVerifier.h"

#include "driver/Artifacts.h"
#include "driver/Describe.h"
#include "driver/Scheduler.h"
#include "driver/Verdicts.h"
#include "engines/Reach.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace invgen::driver {
namespace {

using Goal = VerifyOptions::Goal;

// Shares of the timeout, taken from its end.
constexpr double shareOfRealReading = 0.15;
constexpr double shareOfPatience = 0.3;
constexpr double shareOfRanges = 0.15;
constexpr double shareOfArtifacts = 0.1;
constexpr double mostSecondsForArtifacts = 2;
constexpr double mostSecondsForInvariants = 10;

bool hasFloats(const Task& task) {
  return std::ranges::any_of(task.program.variables,
                             [](const Variable& variable) { return variable.type.isFloat(); });
}

class FileVerifier {
public:
  FileVerifier(const VerifyOptions& options, unsigned workers, const FileContext& context)
      : options_(options), context_(context), parsed_{context.source().path},
        agenda_(load(context.program, context.index, parsed_),
                infers() ? CutGraph::Keep::LoopVariables : CutGraph::Keep::Conditions),
        plan_{scheduleFor(options.engine, infers(), options.limits.timeout),
              workers,
              options.limits.megabytes,
              options.maxDegree,
              context.log,
              std::clamp(shareOfPatience * options.limits.timeout, 1.0, 5.0)} {}

  void run() {
    if (options_.goal != Goal::Translate && !agenda_.tasks.empty()) {
      publishInterim();
      search();
    }
    FileReport report = parsed_;
    if (options_.goal != Goal::Translate)
      addPreconditionMessages(report, agenda_);
    addVerdicts(report, agenda_, [&](const Occurrence& open) { return excuse(open); });
    if (infers())
      addInferences(report);
    const bool hasErrors =
        std::ranges::count(report.messages, Message::Severity::Error, &Message::severity) > 0;
    if (!options_.artifacts.empty() && !hasErrors) {
      context_.publish(report);
      addArtifacts(report, context_, agenda_, options_);
    }
    context_.publish(report);
    // This needs Z3, after which no worker may be forked.
    if (infers() && !context_.deadline.passed()) {
      report.loops = inferredLoops(true);
      context_.publish(report);
    }
  }

private:
  [[nodiscard]] bool infers() const { return options_.goal == Goal::Infer; }

  /// What stands if this process has to be killed.
  void publishInterim() const {
    FileReport report = parsed_;
    addPreconditionMessages(report, agenda_);
    addVerdicts(report, agenda_, [](const Occurrence& open) {
      return Unknown{"the analysis was cut short", locationOf(open.property().place),
                     "try a longer --timeout"};
    });
    context_.publish(report);
  }

  [[nodiscard]] Deadline before(const Deadline& deadline, double share) const {
    return Deadline::in(deadline.secondsLeft() - share * options_.limits.timeout);
  }

  void search() {
    const double reserve =
        std::min(shareOfArtifacts, mostSecondsForArtifacts / options_.limits.timeout);
    const Deadline end = before(context_.deadline, (options_.artifacts.empty() ? 0 : reserve) +
                                                       (infers() ? shareOfRanges : 0));
    if (!infers() && std::ranges::any_of(agenda_.tasks, hasFloats)) {
      runSchedule(agenda_, plan_, before(end, shareOfRealReading));
      if (!agenda_.patience)
        tryRealReading(end);
    }
    runSchedule(agenda_, plan_, end);
    if (!options_.artifacts.empty())
      improveProofs(end.atMost(mostSecondsForInvariants));
  }

  [[nodiscard]] bool servesArtifacts(const check::Proof& proof) const {
    const std::set<Artifact>& wanted = options_.artifacts;
    if (wanted.contains(Artifact::AnnotatedSource) || wanted.contains(Artifact::Plot))
      return isPlainInduction(proof);
    return !wanted.contains(Artifact::Conditions) ||
           (proof.argument().rule != check::Argument::Rule::Exploration &&
            proof.argument().filters.empty());
  }

  /// The quickest proof may have no invariant to write or draw, so this searches on for one.
  void improveProofs(const Deadline& deadline) {
    std::vector<std::pair<std::set<PropertyId>, std::size_t>> progress;
    for (Task& task : agenda_.tasks) {
      progress.emplace_back(std::exchange(task.open, {}), std::exchange(task.nextAttempt, 0));
      for (const auto& [id, proof] : task.proofs)
        if (!servesArtifacts(*proof.evidence))
          task.open.insert(id);
      // A proof from these lemmas would rest on the filters again.
      if (!infers() && !std::exchange(task.filters, {}).empty())
        task.lemmas = Invariant(task.lemmas.size());
    }
    const std::optional<Deadline> patience = std::exchange(agenda_.patience, deadline);
    Plan plan = plan_;
    plan.schedule = onlyInvariants(scheduleFor(options_.engine, false, options_.limits.timeout));
    runSchedule(agenda_, plan, deadline);
    agenda_.patience = patience;
    for (std::size_t index = 0; Task & task : agenda_.tasks)
      std::tie(task.open, task.nextAttempt) = progress[index++];
  }

  /// Finds which open properties only rounding keeps from a proof. That changes no verdict.
  void tryRealReading(const Deadline& deadline) {
    std::set<PropertyKey> wanted;
    for (const Task& task : agenda_.tasks)
      if (hasFloats(task) && !task.graph.unmodelled())
        for (const PropertyId id : task.open)
          wanted.insert(keyOf(task.program.properties[id]));
    if (wanted.empty())
      return;
    publishInterim();
    if (context_.log)
      context_.log("trying the reading of --float=real");
    Agenda real(loadAsReals(context_.program, context_.index, deadline.secondsLeft() / 2));
    for (Task& task : real.tasks) {
      std::erase_if(task.open, [&](PropertyId id) {
        return !wanted.contains(keyOf(task.program.properties[id]));
      });
      task.contradictions.emplace();
      task.vacuity.emplace();
    }
    runSchedule(real, plan_, deadline);
    for (const auto& [key, occurrences] : real.properties)
      if (std::ranges::all_of(occurrences, &Occurrence::isProved))
        provedOverReals_.insert(key);
  }

  [[nodiscard]] Unknown excuse(const Occurrence& open) const {
    const Location location = locationOf(open.property().place);
    if (options_.goal == Goal::Translate)
      return {"no search was asked for", location};
    if (provedOverReals_.contains(keyOf(open.property())))
      return {"this holds for real numbers, but no proof was found under IEEE-754 rounding",
              location,
              "use --float=real to accept that reading, or bound the inputs so that rounding "
              "errors stay small"};
    if (agenda_.patience && agenda_.hasRefutation())
      return diagnose(open, "in the short try that is made after a refutation");
    if (open.task->nextAttempt < plan_.schedule.size())
      return diagnose(open, fmt::format("within {} s", options_.limits.timeout));
    return diagnose(open, options_.engine == "auto" ? "with any engine"
                                                    : "with the engine " + options_.engine);
  }

  /// From the lemmas alone, or in full with peak gains, assertions and runs.
  [[nodiscard]] std::vector<LoopReport> inferredLoops(bool inFull) const {
    std::vector<LoopReport> loops;
    for (const Task& task : agenda_.tasks) {
      if (task.graph.unmodelled() != nullptr || task.graph.cuts().size() == 1)
        continue;
      const Deadline deadline =
          context_.deadline.atMost(inFull ? 0.8 * context_.deadline.secondsLeft() : 0);
      const auto ranges =
          check::provedRanges(task.graph, plainPart(task.lemmas),
                              inFull ? task.filters : std::vector<check::Filter>(), deadline);
      const auto reached = inFull ? engines::reachedRanges(task.graph, ranges, deadline)
                                  : std::vector<std::optional<Interval>>();
      std::ranges::move(describeLoops(task.graph, task.lemmas, ranges, reached),
                        std::back_inserter(loops));
    }
    return loops;
  }

  void addInferences(FileReport& report) const {
    for (const Task& task : agenda_.tasks) {
      if (const Unmodelled* code = task.graph.unmodelled())
        report.messages.push_back({Message::Severity::Warning,
                                   fmt::format("nothing is inferred from {}; not modelled: {}",
                                               task.program.entryPoint, code->what),
                                   locationOf(code->place)});
    }
    report.loops = inferredLoops(false);
    if (report.loops.empty() && report.messages.empty())
      report.messages.push_back(
          {Message::Severity::Note, "no loop to infer invariants for", {parsed_.path}});
  }

  const VerifyOptions& options_;
  const FileContext& context_;
  /// The messages of the front end, which every report starts from.
  FileReport parsed_;
  Agenda agenda_;
  Plan plan_;
  std::set<PropertyKey> provedOverReals_;
};

} // namespace

void verifyFile(const VerifyOptions& options, unsigned workers, const FileContext& context) {
  FileVerifier(options, workers, context).run();
}

} // namespace invgen::driver
