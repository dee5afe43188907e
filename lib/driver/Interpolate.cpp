#include "driver/Interpolate.h"

#include "driver/Batch.h"
#include "interpolation/Script.h"
#include "invgen/invgen.h"
#include "report/Formats.h"
#include "support/Files.h"
#include "support/Workers.h"

#include <fmt/core.h>

namespace invgen {
namespace {

constexpr std::size_t maxScriptBytes = 16 << 20;

// The first byte of a message from the worker.
constexpr char logTag = 'L';
constexpr char reportTag = 'R';

using ScriptWork = std::function<InterpolationReport(
    const std::string& script, const InterpolateOptions& options, const Deadline& deadline)>;

InterpolationReport failure(const std::string& file, const std::string& text) {
  return {.outcome = Outcome::Error, .messages = {{Message::Severity::Error, text, {file}}}};
}

InterpolationReport unknown(const std::string& file, const std::string& cause) {
  return {.response = "unknown\n", .messages = {{Message::Severity::Note, cause, {file}}}};
}

/// Reads the file and works on it in a process that can be killed.
InterpolationReport inWorker(const std::string& file, const InterpolateOptions& options,
                             const ScriptWork& work) {
  const Deadline deadline = Deadline::in(options.limits.timeout);
  InterpolationReport result =
      unknown(file, fmt::format("no answer within {} s", options.limits.timeout));
  Job job{.limit = Deadline::in(options.limits.timeout + driver::secondsToReport),
          .megabytes = options.limits.megabytes};
  job.work = [&](const Channel& channel) {
    InterpolateOptions forwarding = options;
    if (options.log)
      forwarding.log = [&](const std::string& line) { channel.send(logTag + line); };
    const auto script = readWholeFile(file, maxScriptBytes);
    const auto* error = std::get_if<std::error_code>(&script);
    channel.send(reportTag +
                 report::serialise(error ? failure(file, "cannot read: " + error->message())
                                         : work(std::get<0>(script), forwarding, deadline)));
  };
  job.onMessage = [&](std::string_view message) {
    if (message.front() == reportTag)
      result = report::deserialise<InterpolationReport>(message.substr(1));
    else
      options.log(std::string(message.substr(1)));
  };
  job.onEnd = [&](const WorkerEnd& end) {
    if (end.kind == WorkerEnd::Kind::Crashed)
      result = unknown(file, "the worker failed: " + end.reason);
  };
  try {
    Workers workers;
    workers.start(std::move(job));
    workers.waitForAll();
  } catch (const std::system_error& error) {
    return failure(file, error.what());
  }
  return result;
}

} // namespace

InterpolationReport interpolate(const std::string& file, const InterpolateOptions& options) {
  return inWorker(file, options, [&](const auto& script, const auto& settings, const auto& end) {
    return interpolation::answerScript(script, file, settings, end);
  });
}

Report driver::recheckInterpolant(const std::string& file, const std::string& certificate,
                                  const Limits& limits) {
  const InterpolationReport result =
      inWorker(file, {{limits}}, [&](const auto& script, const auto&, const auto& end) {
        return interpolation::recheckScript(script, file, certificate, end);
      });
  FileReport report{.path = file, .messages = result.messages};
  PropertyReport claim{"interpolant", "the saved interpolant separates the two formulas", {file}};
  if (result.outcome == Outcome::Proved) {
    claim.verdict = Proved{"rechecking its certificate"};
    claim.engine = "certificate";
  } else {
    claim.verdict =
        Unknown{"the certificate is rejected", {file}, "interpolate again with --certificate"};
  }
  if (result.outcome != Outcome::Error)
    report.properties.push_back(std::move(claim));
  return {.files = {report}, .floats = FloatModel::Real};
}

} // namespace invgen
