#include "driver/Certificate.h"
#include "driver/Combine.h"
#include "driver/Interpolate.h"
#include "interpolation/Script.h"
#include "invgen/invgen.h"
#include "support/Files.h"

#include <nlohmann/json.hpp>

namespace invgen {
namespace {

using nlohmann::json;

constexpr std::size_t maxCertificateBytes = 256 << 20;
constexpr int maxNesting = 1000;

/// Throws with the reason if the file is no certificate of a known version.
json parseCertificate(const std::string& text) {
  json certificate = json::parse(text, [](int depth, json::parse_event_t, json&) {
    if (depth > maxNesting)
      throw std::invalid_argument("it is nested too deeply");
    return true;
  });
  if (!certificate.is_object() || certificate["format"] != driver::programCertificateFormat)
    throw std::invalid_argument("it is not one that invgen wrote");
  if (certificate["version"] != 1 && certificate["version"] != driver::certificateVersion)
    throw std::invalid_argument("this invgen does not know version " +
                                certificate["version"].dump());
  return certificate;
}

Message unreadable(const std::string& path, const std::exception& error) {
  std::string reason = error.what();
  if (reason.starts_with("[json.exception"))
    reason.erase(0, reason.find(' ') + 1);
  return {Message::Severity::Error, "cannot read the certificate: " + reason, {path}};
}

} // namespace

Report checkCertificate(const std::string& file, const std::string& certificateFile,
                        const CheckOptions& options) {
  const auto content = readWholeFile(certificateFile, maxCertificateBytes);
  if (const auto* error = std::get_if<std::error_code>(&content))
    return {.messages = {unreadable(certificateFile, std::system_error(*error))}};
  const auto& text = std::get<std::string>(content);
  const bool isInterpolant = interpolation::isInterpolationCertificate(text);
  if (isInterpolant && !options.moreFiles.empty())
    return {.messages = {{Message::Severity::Error, "an interpolant is checked against one file"}}};
  if (isInterpolant)
    return driver::recheckInterpolant(file, text, options.limits);

  json certificate;
  SourceOptions reading;
  try {
    certificate = parseCertificate(text);
    reading = driver::optionsFor(certificate, options.source);
  } catch (const std::exception& error) {
    return {.messages = {unreadable(certificateFile, error)}};
  }
  std::vector<std::string> files{file};
  files.insert(files.end(), options.moreFiles.begin(), options.moreFiles.end());
  auto sources = driver::findProgram(files, reading);
  if (const auto* error = std::get_if<Message>(&sources))
    return {.messages = {*error}};
  for (driver::Source& source : std::get<driver::ProgramSources>(sources).all)
    source.options.isVersion1 = certificate["version"] == 1;
  const auto recheck = [&](const driver::FileContext& context) {
    const std::string& path = context.source().path;
    try {
      driver::recheckFile(certificate, context);
    } catch (const json::exception& error) {
      context.publish({.path = path, .messages = {unreadable(certificateFile, error)}});
    } catch (const std::invalid_argument& error) {
      context.publish({.path = path, .messages = {unreadable(certificateFile, error)}});
    }
  };
  Report report =
      driver::runBatch({std::get<driver::ProgramSources>(sources), options.limits, recheck});
  report.floats = *reading.floats;
  driver::combineVerdicts(report);
  for (const std::string& warning : driver::narrowings(certificate, options.source))
    report.files.front().messages.push_back(
        {Message::Severity::Warning, warning, {certificateFile}, true});
  driver::requireProperty(report, reading.function);
  report.strict = options.strict;
  return report;
}

} // namespace invgen
