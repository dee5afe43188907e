#include "interpolation/Script.h"

#include "interpolation/Certificate.h"
#include "interpolation/Interpolation.h"
#include "interpolation/Picture.h"
#include "support/Overloaded.h"

#include <fmt/core.h>

namespace invgen::interpolation {
namespace {

using Problem = smt::InterpolationProblem;

InterpolationReport reportOf(const smt::InputError& error, const std::string& file) {
  const Location location{file, error.position.line, error.position.column};
  return {.outcome = Outcome::Error,
          .messages = {{Message::Severity::Error, error.what(), location}}};
}

InterpolationReport reportOf(const Result& result, const Problem& problem,
                             const std::string& file) {
  const auto onInterpolant = [&](const Interpolant& interpolant) -> InterpolationReport {
    const std::string term = smt::writeFormula(interpolant.formula(), problem);
    return {Outcome::Proved, term,
            problem.definition ? fmt::format("(define-fun {} () Bool {})\n",
                                             smt::quoteSymbol(*problem.definition), term)
                               : fmt::format("unsat\n({})\n", term)};
  };
  const auto onCompatible = [&](const Compatible&) -> InterpolationReport {
    if (!problem.definition)
      return {.outcome = Outcome::Refuted, .response = "sat\n"};
    return {.outcome = Outcome::Refuted,
            .response = "fail\n",
            .messages = {
                {Message::Severity::Note, "the assertions do not imply the conjecture", {file}}}};
  };
  const auto onUndecided = [&](const Undecided& undecided) -> InterpolationReport {
    return {.response = problem.definition ? "fail\n" : "unknown\n",
            .messages = {{Message::Severity::Note, undecided.cause, {file}}}};
  };
  return std::visit(Overloaded{onInterpolant, onCompatible, onUndecided}, result);
}

/// Reads the problem and splits it into cases for `work`, or reports why that fails.
InterpolationReport
withProblem(std::string_view text, const std::string& file,
            const std::function<InterpolationReport(const Problem&, const Sides&)>& work) {
  const auto parsed = smt::readProblem(text);
  if (const auto* error = std::get_if<smt::InputError>(&parsed))
    return reportOf(*error, file);
  const auto& problem = std::get<Problem>(parsed);
  if (const std::optional<Sides> sides = sidesOf(problem.a, problem.b))
    return work(problem, *sides);
  const std::string cause = fmt::format(
      "the limit of {} cases in a formula's disjunctive normal form is exceeded", maxCases);
  return reportOf(Undecided{cause}, problem, file);
}

void addArtifacts(InterpolationReport& report, const Result& result, const Problem& problem,
                  const Sides& sides, const InterpolateOptions& options, const std::string& file) {
  const auto* interpolant = std::get_if<Interpolant>(&result);
  const auto warn = [&](const std::string& text) {
    report.messages.push_back({Message::Severity::Warning, text, {file}});
  };
  if (options.artifacts.contains(Artifact::Certificate)) {
    if (interpolant != nullptr)
      report.artifacts[Artifact::Certificate] = writeCertificate(*interpolant, problem);
    else
      warn("no certificate is written, as there is no interpolant");
  }
  if (options.artifacts.contains(Artifact::Plot)) {
    const auto formula =
        interpolant != nullptr ? std::optional(interpolant->formula()) : std::nullopt;
    if (auto svg = drawProblem(problem, sides, formula, options.plotVariables))
      report.artifacts[Artifact::Plot] = std::move(*svg);
    else
      warn("no plot is written: its variables must be one or two that the problem declares");
  }
}

} // namespace

InterpolationReport answerScript(std::string_view text, const std::string& file,
                                 const InterpolateOptions& options, const Deadline& deadline) {
  Settings settings{.log = options.log, .deadline = deadline};
  settings.maxDegree =
      std::min<unsigned>(options.maxDegree.value_or(settings.maxDegree), smt::limits::degree);
  settings.maxRelaxation = std::max(settings.maxRelaxation, settings.maxDegree + 2);
  return withProblem(text, file, [&](const Problem& problem, const Sides& sides) {
    const Result result = interpolate(sides, settings);
    InterpolationReport report = reportOf(result, problem, file);
    addArtifacts(report, result, problem, sides, options, file);
    return report;
  });
}

InterpolationReport recheckScript(std::string_view text, const std::string& file,
                                  std::string_view certificate, const Deadline& deadline) {
  return withProblem(text, file, [&](const Problem& problem, const Sides& sides) {
    const auto saved = readCertificate(certificate, problem);
    if (const auto* damage = std::get_if<std::string>(&saved))
      return reportOf(Undecided{*damage}, problem, file);
    if (const auto flaw = findFlaw(std::get<Interpolant>(saved), sides, deadline))
      return reportOf(Undecided{*flaw}, problem, file);
    return reportOf(std::get<Interpolant>(saved), problem, file);
  });
}

} // namespace invgen::interpolation
