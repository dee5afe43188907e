#include "driver/FileVerifier.h"
#include "engines/Engine.h"
#include "invgen/invgen.h"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>

namespace invgen {
namespace {

/// The opening of the schedule has two attempts; more workers seldom answer an easy file sooner.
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
  Report report{.floats = options.source.floats.value_or(FloatModel::Ieee)};
  auto found = driver::findSources(files, options.source);
  if (const std::optional<std::string> misuse = findMisuse(options))
    found = Message{Message::Severity::Error, *misuse};
  if (const auto* error = std::get_if<Message>(&found)) {
    report.messages.push_back(*error);
    return report;
  }
  const auto& sources = std::get<std::vector<driver::Source>>(found);

  const unsigned jobs =
      std::max(options.jobs.value_or(std::max(availableCores(), defaultWorkersAFile)), 1U);
  driver::Batch batch{{},
                      options.limits,
                      std::min<std::size_t>(jobs, sources.size()),
                      options.log,
                      options.progress};
  std::ranges::transform(sources, std::back_inserter(batch.paths), &driver::Source::path);
  unsigned workers = jobs / batch.filesAtATime;
  if (!options.jobs)
    workers = std::min(workers, options.engine == "auto" ? defaultWorkersAFile : 1);

  report.files = driver::runBatch(batch, [&](const driver::FileContext& context) {
    driver::verifyFile(sources[context.index], options, workers, context);
  });
  if (options.goal != VerifyOptions::Goal::Infer)
    driver::requireProperty(report, options.source.function);
  if (options.goal == VerifyOptions::Goal::Translate)
    for (FileReport& file : report.files)
      if (file.artifacts.contains(Artifact::HornClauses))
        file.properties.clear();
  return report;
}

} // namespace invgen
