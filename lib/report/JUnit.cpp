#include "report/Formats.h"
#include "report/Wording.h"
#include "support/Escape.h"

#include <fmt/core.h>

namespace invgen::report {
namespace {

std::string linesOf(const std::vector<Message>& messages) {
  std::string text;
  for (const Message& message : messages)
    text += toText(message);
  return escapeXml(text);
}

/// What is not checked is a skipped test. Under `--strict` it fails, as does a doubt of the build.
std::string countsOf(const Tally& tally, bool isStrict) {
  const std::size_t skipped = isStrict ? 0 : tally.notChecked;
  const std::size_t failures =
      tally.refuted + tally.unknown + (isStrict ? tally.notChecked + tally.doubts : 0);
  return fmt::format(R"(tests="{}" failures="{}" errors="{}" skipped="{}")",
                     tally.proved + failures + tally.errors + skipped, failures, tally.errors,
                     skipped);
}

std::string problem(const std::string& element, const std::string& type, const std::string& title,
                    const std::vector<Message>& details) {
  return fmt::format(R"(<{0} type="{1}" message="{2}">{3}</{0}>)", element, type, escapeXml(title),
                     linesOf(details));
}

std::string testCase(const std::string& suite, const Location& location, const std::string& title,
                     const std::string& body) {
  return fmt::format("    <testcase classname=\"{}\" name=\"{}\" file=\"{}\" line=\"{}\">\n"
                     "      {}\n    </testcase>\n",
                     escapeXml(suite), escapeXml(toText(location) + ": " + title),
                     escapeXml(location.file), location.line, body);
}

/// Unknown is a failure, not a skipped test, because it fails the gate.
std::string bodyOf(const PropertyReport& property) {
  if (std::holds_alternative<Proved>(property.verdict))
    return "<system-out>" + linesOf(explain(property)) + "</system-out>";
  const std::string verdict = verdictOf(property);
  return problem("failure", verdict, verdict + ": " + property.text, explain(property));
}

std::string caveatsOf(const FileReport& file, bool isStrict) {
  std::string xml;
  for (const Location& location : file.notChecked)
    xml += testCase(file.path, location, "not checked",
                    isStrict ? problem("failure", "not checked", "not checked", {})
                             : R"(<skipped message="not checked"/>)");
  for (const Message& message : file.messages)
    if (isStrict && message.doubtsBuild)
      xml += testCase(file.path, message.location, message.text,
                      problem("failure", "warning", message.text, {message}));
  return xml;
}

std::string testSuite(const FileReport& file, bool isStrict) {
  Tally tally;
  tally.add(file);
  std::string xml = fmt::format("  <testsuite name=\"{}\" {} time=\"{:.3f}\">\n",
                                escapeXml(file.path), countsOf(tally, isStrict), file.seconds);
  if (!file.target.empty())
    xml += fmt::format("    <properties><property name=\"target\" value=\"{}\"/></properties>\n",
                       escapeXml(file.target));
  for (const Message& message : file.messages)
    if (message.severity == Message::Severity::Error)
      xml += testCase(file.path, message.location, message.text,
                      problem("error", "error", message.text, {message}));
  if (!file.complete)
    xml += testCase(file.path, {file.path}, "all properties",
                    problem("failure", "unknown", "unknown: out of time", file.messages));
  for (const PropertyReport& property : file.properties)
    xml += testCase(file.path, property.location, property.text, bodyOf(property));
  xml += caveatsOf(file, isStrict);
  if (!file.messages.empty())
    xml += "    <system-err>" + linesOf(file.messages) + "</system-err>\n";
  return xml + "  </testsuite>\n";
}

} // namespace

std::string toJUnit(const Report& report) {
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  xml += fmt::format("<testsuites name=\"invgen\" {}>\n", countsOf(tallyOf(report), report.strict));
  for (const FileReport& file : report.files)
    xml += testSuite(file, report.strict);
  if (!report.messages.empty())
    xml += testSuite({.path = "invgen", .messages = report.messages}, report.strict);
  return xml + "</testsuites>\n";
}

} // namespace invgen::report
