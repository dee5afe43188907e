#include "invgen/invgen.h"
#include "report/Formats.h"
#include "report/Wording.h"

#include <nlohmann/json.hpp>

#include <array>

namespace invgen {

using nlohmann::json;

// The names of these members are the documented format: renaming one is a new version.
NLOHMANN_JSON_SERIALIZE_ENUM(Message::Severity, {{Message::Severity::Note, "note"},
                                                 {Message::Severity::Warning, "warning"},
                                                 {Message::Severity::Error, "error"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Location, file, line, column, endLine, endColumn)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Message, severity, text, location, doubtsBuild, saysNotChecked)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(VariableRange, name, low, high, lowestReached, highestReached,
                                   bits, location)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LoopReport, location, entryPoint, invariants, ranges,
                                   staticInvariants)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Proved, method, loops, assumptions, assumedProperties)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(NamedValue, name, value)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Snapshot, step, repeats, location, values)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Refuted, entryPoint, inputs, omittedInputs, trace, failure,
                                   functionsWithoutBody, reason)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Unknown, cause, causeLocation, advice)

// NOLINTNEXTLINE(readability-identifier-naming): nlohmann::json looks for this name.
void to_json(json& object, const PropertyReport& property) {
  std::visit([&](const auto& verdict) { object = verdict; }, property.verdict);
  object["verdict"] = report::verdictOf(property);
  object["kind"] = property.kind;
  object["text"] = property.text;
  object["location"] = property.location;
  object["engine"] = property.engine;
}

// NOLINTNEXTLINE(readability-identifier-naming): nlohmann::json looks for this name.
void from_json(const json& object, PropertyReport& property) {
  if (object.at("verdict") == "proved")
    property.verdict = object.get<Proved>();
  else if (object.at("verdict") == "refuted")
    property.verdict = object.get<Refuted>();
  else
    property.verdict = object.get<Unknown>();
  object.at("kind").get_to(property.kind);
  object.at("text").get_to(property.text);
  object.at("location").get_to(property.location);
  object.at("engine").get_to(property.engine);
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(FileReport, path, properties, loops, messages, complete, seconds,
                                   headers, target, notChecked)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(InterpolationReport, outcome, interpolant, response, messages)

namespace report {

std::string toJsonText(const Report& report) {
  constexpr std::array outcomes{"proved", "refuted", "unknown", "error"};
  const Tally tally = tallyOf(report);
  const json document{
      {"format", "invgen-report"},
      {"version", 1},
      {"invgen", version()},
      {"float", report.floats == FloatModel::Real ? "real" : "ieee"},
      {"verdict", outcomes.at(static_cast<std::size_t>(report.outcome()))},
      {"summary",
       {{"proved", tally.proved},
        {"refuted", tally.refuted},
        {"unknown", tally.unknown},
        {"errors", tally.errors},
        {"notChecked", tally.notChecked},
        {"targets", tally.targets}}},
      {"strict", report.strict},
      {"files", report.files},
      {"messages", report.messages},
  };
  return document.dump(2, ' ', false, json::error_handler_t::replace) + "\n";
}

// CBOR, because JSON text cannot hold the bytes of a Latin-1 source or file name.
template <class AnyReport>
std::string serialise(const AnyReport& report) {
  json object = report;
  object["artifacts"] = report.artifacts;
  std::string bytes;
  json::to_cbor(object, bytes);
  return bytes;
}

template <class AnyReport>
AnyReport deserialise(std::string_view bytes) {
  const json object = json::from_cbor(bytes);
  auto report = object.get<AnyReport>();
  object.at("artifacts").get_to(report.artifacts);
  return report;
}

template std::string serialise(const FileReport&);
template std::string serialise(const InterpolationReport&);
template FileReport deserialise(std::string_view);
template InterpolationReport deserialise(std::string_view);

} // namespace report
} // namespace invgen
