#include "invgen/invgen.h"
#include "report/Formats.h"
#include "report/Wording.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <array>
#include <filesystem>

namespace invgen::report {
namespace {

using nlohmann::json;
namespace fs = std::filesystem;

struct Rule {
  const char* id;
  const char* level;
  const char* summary;
  const char* description;
  const char* help;
};

constexpr Rule refutedRule{
    "refuted", "error", "A property fails",
    "invgen executed a run of the program on which this property is false.",
    "Follow the inputs and the trace, or compile the program that --replay=FILE writes. Fix the "
    "code, or rule the inputs out with a precondition."};
constexpr Rule unknownRule{
    "unknown", "warning", "A property is not proved",
    "invgen found neither a proof of this property nor a run on which it fails.",
    "The message gives the cause. Try a longer --timeout, bounds on the inputs, or a "
    "`loop invariant` annotation."};
constexpr Rule errorRule{
    "input-error", "error", "A file cannot be checked",
    "The C code or an annotation is not valid, or a precondition is contradictory.",
    "Correct the source, or pass the compiler's flags with -p DIR or after --."};
constexpr Rule warningRule{
    "input-warning", "warning", "Less may be checked than was meant",
    "An assertion cannot be reached, or part of the source was not checked.",
    "Make sure that the annotation says what you mean, and that an entry point leads to it."};
constexpr std::array rules{refutedRule, unknownRule, errorRule, warningRule};

json textOf(const std::string& text) { return {{"text", text}}; }

std::string percentEncoded(const std::string& path) {
  std::string uri;
  for (const unsigned char byte : path) {
    const bool isPlain = byte < 0x80 && (std::isalnum(byte) != 0 || byte == '/' || byte == '.' ||
                                         byte == '-' || byte == '_' || byte == '~');
    uri += isPlain ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

/// FNV-1a, which unlike std::hash is the same in every build.
std::uint64_t stableHash(const std::string& text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char byte : text)
    hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

class Results {
public:
  explicit Results(fs::path root) : root_(std::move(root)) {}

  void add(const FileReport& file) {
    for (const Message& message : file.messages)
      if (message.severity != Message::Severity::Note)
        start(message.severity == Message::Severity::Error ? errorRule : warningRule,
              message.location.file.empty() ? Location{file.path} : message.location, message.text);
    for (const PropertyReport& property : file.properties)
      add(property);
  }

  [[nodiscard]] const json& all() const { return results_; }

private:
  void add(const PropertyReport& property) {
    if (std::holds_alternative<Proved>(property.verdict))
      return;
    const bool isRefuted = std::holds_alternative<Refuted>(property.verdict);
    std::string text = verdictOf(property) + ": " + property.text;
    json& result = start(isRefuted ? refutedRule : unknownRule, property.location, text);
    json steps = json::array();
    for (const Message& note : explain(property)) {
      text += "\n" + note.text;
      json step = locationOf(note.location.file.empty() ? property.location : note.location);
      step["message"] = textOf(note.text);
      steps.push_back(isRefuted ? json{{"location", step}} : step);
    }
    result["message"] = textOf(text);
    if (isRefuted)
      result["codeFlows"][0]["threadFlows"][0]["locations"] = steps;
    else
      result["relatedLocations"] = steps;
  }

  /// The fingerprint leaves out the line, so that an alert survives edits above it.
  json& start(const Rule& rule, const Location& location, const std::string& text) {
    const std::uint64_t hash = stableHash(artifactOf(location.file).dump() + rule.id + text);
    json& result = results_.emplace_back();
    result["ruleId"] = rule.id;
    result["level"] = rule.level;
    result["message"] = textOf(text);
    result["locations"].push_back(locationOf(location));
    result["partialFingerprints"]["primaryLocationLineHash"] =
        fmt::format("{:016x}:{}", hash, ++occurrences_[hash]);
    return result;
  }

  [[nodiscard]] json artifactOf(const std::string& file) const {
    std::error_code ignored;
    const fs::path path = fs::absolute(file, ignored).lexically_normal();
    // The second form serves a checkout that is reached through a symbolic link.
    for (const fs::path& form : {path, fs::weakly_canonical(path, ignored)})
      if (const fs::path relative = form.lexically_relative(root_);
          !relative.empty() && *relative.begin() != "..")
        return {{"uri", percentEncoded(relative)}, {"uriBaseId", "%SRCROOT%"}};
    return {{"uri", "file://" + percentEncoded(path)}};
  }

  /// GitHub wants all four numbers of a region.
  [[nodiscard]] json locationOf(const Location& location) const {
    const unsigned line = std::max(location.line, 1U);
    const unsigned column = std::max(location.column, 1U);
    const bool hasEnd = std::pair(location.endLine, location.endColumn) > std::pair(line, column);
    json result;
    result["physicalLocation"] = {
        {"artifactLocation", artifactOf(location.file)},
        {"region",
         {{"startLine", line},
          {"startColumn", column},
          {"endLine", hasEnd ? location.endLine : line},
          {"endColumn", hasEnd ? std::max(location.endColumn, 1U) : column + 1}}}};
    return result;
  }

  fs::path root_;
  json results_ = json::array();
  std::map<std::uint64_t, unsigned> occurrences_;
};

json toolDriver() {
  json driver{{"name", "invgen"}, {"semanticVersion", version()}};
  for (const Rule& rule : rules)
    driver["rules"].push_back({{"id", rule.id},
                               {"shortDescription", textOf(rule.summary)},
                               {"fullDescription", textOf(rule.description)},
                               {"help", textOf(rule.help)},
                               {"defaultConfiguration", {{"level", rule.level}}}});
  return driver;
}

json invocationOf(const Report& report) {
  json invocation{{"executionSuccessful", report.outcome() != Outcome::Error},
                  {"exitCode", static_cast<int>(report.outcome())}};
  std::vector<Message> messages = report.messages;
  if (const std::optional<Message> objection = strictObjection(report))
    messages.push_back(*objection);
  for (const Message& message : messages)
    invocation["toolExecutionNotifications"].push_back(
        {{"level", nameOf(message.severity)}, {"message", textOf(message.text)}});
  return invocation;
}

} // namespace

std::string toSarif(const Report& report, const std::string& root) {
  Results results(root);
  for (const FileReport& file : report.files)
    results.add(file);
  json run;
  run["tool"]["driver"] = toolDriver();
  run["invocations"].push_back(invocationOf(report));
  run["originalUriBaseIds"]["%SRCROOT%"]["uri"] = "file://" + percentEncoded(fs::path(root) / "");
  run["results"] = results.all();
  const Tally tally = tallyOf(report);
  run["properties"] = {
      {"summary", summaryOf(report)}, {"targets", tally.targets}, {"notChecked", tally.notChecked}};
  const json document{{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
                      {"version", "2.1.0"},
                      {"runs", json::array({run})}};
  return document.dump(2, ' ', false, json::error_handler_t::replace) + "\n";
}

} // namespace invgen::report
