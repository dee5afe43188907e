#include "driver/Combine.h"
#include "driver/FileVerifier.h"
#include "engines/Engine.h"
#include "invgen/invgen.h"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>

namespace invgen {
namespace {

/// The opening of the schedule has two attempts; more workers seldom answer an easy file sooner.
/// Most files of a program have nothing to prove, so each gets both even if files share the cores.
constexpr unsigned defaultWorkersAFile = 2;

/// Those that this process may use, which in a container can be fewer than the machine has.
unsigned availableCores() {
  cpu_set_t cores;
  return ::sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

std::optional<std::string> findMisuse(const VerifyOptions& options) {
  if (options.engine != "auto" && !engines::findEngine(options.engine))
    return fmt::format("unknown engine '{}': use auto, {}", options.engine,
                       fmt::join(engineNames(), ", "));
  if (!(options.limits.timeout > 0))
    return "the timeout must be positive";
  if (options.goal == VerifyOptions::Goal::Infer &&
      options.artifacts.contains(Artifact::Certificate))
    return "inference has no certificate: make one in a run without it";
  return std::nullopt;
}

} // namespace

std::vector<std::string> engineNames() {
  std::vector<std::string> names;
  for (const engines::Engine& engine : engines::allEngines())
    names.emplace_back(engine.name);
  return names;
}

Report verify(const std::vector<std::string>& files, const VerifyOptions& options) {
  const FloatModel floats = options.source.floats.value_or(FloatModel::Ieee);
  auto found = driver::findProgram(files, options.source);
  if (const std::optional<std::string> misuse = findMisuse(options))
    found = Message{Message::Severity::Error, *misuse};
  if (const auto* error = std::get_if<Message>(&found))
    return {.messages = {*error}, .floats = floats};
  auto& sources = std::get<driver::ProgramSources>(found);
  for (driver::Source& source : sources.all)
    source.options.keepsTokens = options.artifacts.contains(Artifact::Replay);

  const unsigned jobs =
      std::max(options.jobs.value_or(std::max(availableCores(), defaultWorkersAFile)), 1U);
  const std::size_t filesAtATime = std::min<std::size_t>(jobs, sources.checked);
  unsigned workers = jobs / filesAtATime;
  if (!options.jobs)
    workers = options.engine == "auto" ? defaultWorkersAFile : 1;
  const auto work = [&](const driver::FileContext& context) {
    driver::verifyFile(options, workers, context);
  };

  Report report = driver::runBatch(
      {std::move(sources), options.limits, work, filesAtATime, options.log, options.progress});
  report.floats = floats;
  driver::combineArtifacts(report, options.artifacts);
  driver::combineVerdicts(report);
  if (options.goal != VerifyOptions::Goal::Infer)
    driver::requireProperty(report, options.source.function);
  report.strict = options.strict;
  if (options.goal == VerifyOptions::Goal::Translate)
    for (FileReport& file : report.files)
      if (file.artifacts.contains(Artifact::HornClauses))
        file.properties.clear();
  return report;
}

} // namespace invgen
