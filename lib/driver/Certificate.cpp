#include "driver/Certificate.h"

#include "check/ProofJson.h"
#include "driver/Attempt.h"
#include "driver/Describe.h"
#include "driver/Recheck.h"
#include "driver/Verdicts.h"
#include "invgen/invgen.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>

namespace invgen::driver {
namespace {

using nlohmann::json;

/// In the order of frontend::DataModel.
constexpr std::array dataModelNames{"target", "LP64", "ILP32"};

std::string textOf(const json& certificate) {
  return certificate.dump(1, ' ', false, json::error_handler_t::replace) + "\n";
}

/// Several files, or builds of one, may have an entry point of one name. The second is `main#2`.
std::string entryKey(const std::string& name, unsigned number) {
  return number == 1 ? name : fmt::format("{}#{}", name, number);
}

json propertyTexts(const Program& program) {
  json texts = json::array();
  for (const Property& property : program.properties)
    texts.push_back(property.text);
  return texts;
}

/// Whether a lemma in it has a factor that is no variable. Those are not adapted.
bool hasTerms(const json& value) {
  const auto isFactor = [&](const json& part) {
    return part.contains("term") || part.contains("bound");
  };
  if (value.is_array() && value.size() > 2 && value[0].is_string() && isFactor(value[2]))
    return true;
  return value.is_structured() && std::ranges::any_of(value, hasTerms);
}

/// The first entry of the task's name whose proofs all hold, or else the most likely one.
Rechecked recheckTask(const Task& task, const json& certificate, const Deadline& deadline) {
  const json& saved = certificate.at("entryPoints");
  std::vector<const json*> entries;
  for (unsigned number = 1; saved.contains(entryKey(task.program.entryPoint, number)); ++number)
    entries.push_back(&saved.at(entryKey(task.program.entryPoint, number)));
  const auto isAlike = [texts = propertyTexts(task.program)](const json* entry) {
    return entry->at("properties") == texts;
  };
  if (std::ranges::any_of(entries, isAlike))
    std::erase_if(entries, std::not_fn(isAlike));
  const bool isOwn =
      certificate.at("version") == certificateVersion && certificate.at("invgen") == version();
  std::optional<Rechecked> first;
  for (const json* entry : entries) {
    Rechecked result =
        (isOwn || hasTerms(*entry) ? recheckAsSaved : recheckOlder)(task.graph, *entry, deadline);
    if (result.rejections.empty() && !result.proofs.empty())
      return result;
    if (!first)
      first = std::move(result);
  }
  return first.value_or(Rechecked());
}

void addProofs(Task& task, const Rechecked& rechecked) {
  for (const check::Proof& proof : rechecked.proofs) {
    task.add({std::make_shared<check::Proof>(proof), "certificate"});
    mergeLemmas(task.lemmas, proof.argument().invariant);
  }
  // A damaged proof must not hide behind another one of the same property.
  for (const auto& [id, reason] : rechecked.rejections)
    task.proofs.erase(id);
}

void addNote(FileReport& report, const std::string& text) {
  report.messages.push_back({Message::Severity::Note, text, {report.path}});
}

void addRenewalNotes(FileReport& report, const Task& task, const Rechecked& rechecked) {
  const std::string start =
      "another version of invgen saved the proof from " + task.program.entryPoint;
  if (rechecked.hasNewLemmas)
    addNote(report, start + "; its invariant was adapted to the variables that the loops now have");
  if (rechecked.hasNewSquares)
    addNote(report, start + "; its sums of squares no longer fit, and were found again from the "
                            "saved invariant");
}

void addFlagsNote(FileReport& report, const FileContext& context, const json& certificate) {
  const auto flags = certificate.at("options").at("compilerFlags").get<std::vector<std::string>>();
  const auto hasFlags = [&](const ParsedFile& file) {
    return file.isChecked && file.source->options.compilerFlags == flags;
  };
  if (context.index == 0 && std::ranges::none_of(context.program.files, hasFlags))
    addNote(report, fmt::format("the certificate was made with other compiler flags: '{}'",
                                fmt::join(flags, " ")));
}

} // namespace

std::string writeCertificate(const Source& source, const Agenda& agenda) {
  json entryPoints = json::object();
  for (const Task& task : agenda.tasks) {
    const check::ProofJson writer(task.graph);
    json entry{{"properties", propertyTexts(task.program)}, {"proofs", json::array()}};
    for (const check::Proof* proof : task.distinctProofs())
      entry["proofs"].push_back(writer.write(*proof));
    entryPoints[task.program.entryPoint] = std::move(entry);
  }
  const frontend::Options& options = source.options;
  const json certificate{
      {"format", programCertificateFormat},
      {"version", certificateVersion},
      {"invgen", version()},
      {"source", source.path},
      {"options",
       {{"float", options.realFloats ? "real" : "ieee"},
        {"dataModel", dataModelNames.at(static_cast<std::size_t>(options.dataModel))},
        {"checkOverflow", options.checkOverflow},
        {"checkFloat", options.checkFloat},
        {"checkMemory", options.checkMemory},
        {"function", options.function},
        {"assertions", options.assertions},
        {"compilerFlags", options.compilerFlags}}},
      {"entryPoints", entryPoints},
  };
  return textOf(certificate);
}

std::string joinCertificates(const std::vector<std::string>& texts) {
  if (texts.size() == 1)
    return texts.front();
  json joined = json::parse(texts.front());
  json& entryPoints = joined["entryPoints"];
  for (std::size_t index = 1; index < texts.size(); ++index) {
    const json part = json::parse(texts[index]);
    for (const auto& [name, entry] : part.at("entryPoints").items()) {
      unsigned number = 1;
      while (entryPoints.contains(entryKey(name, number)))
        ++number;
      entryPoints[entryKey(name, number)] = entry;
    }
  }
  return textOf(joined);
}

SourceOptions optionsFor(const json& certificate, SourceOptions given) {
  const json& saved = certificate.at("options");
  if (!given.floats)
    given.floats = saved.at("float") == "real" ? FloatModel::Real : FloatModel::Ieee;
  if (const json& model = saved.at("dataModel"); !given.dataModel && model != "target")
    given.dataModel = model == "ILP32" ? DataModel::ILP32 : DataModel::LP64;
  given.checkOverflow = given.checkOverflow || saved.at("checkOverflow").get<bool>();
  given.checkFloat = given.checkFloat || saved.value("checkFloat", false);
  given.checkMemory = given.checkMemory || saved.value("checkMemory", false);
  if (given.function.empty())
    given.function = saved.at("function").get<std::string>();
  for (const json& name : saved.value("assertions", json::array()))
    given.assertions.push_back(name.get<std::string>());
  return given;
}

std::vector<std::string> narrowings(const json& certificate, const SourceOptions& given) {
  const SourceOptions taken = optionsFor(certificate, given);
  std::vector<std::string> warnings;
  const auto warn = [&](const std::string& what, const std::string& option) {
    warnings.push_back(fmt::format(
        "the certificate narrows the claim to {}; give {} if that is meant", what, option));
  };
  if (!given.floats && taken.floats == FloatModel::Real)
    warn("real arithmetic", "--float=real");
  if (!given.dataModel && taken.dataModel) {
    const std::string model = taken.dataModel == DataModel::ILP32 ? "ILP32" : "LP64";
    warn("the data model " + model, "--data-model=" + model);
  }
  if (given.function != taken.function)
    warn("the function '" + taken.function + "'", "--function=" + taken.function);
  // A call of an assertion that has no body is taken to change nothing.
  for (const std::string& name : taken.assertions)
    if (std::ranges::count(given.assertions, name) == 0)
      warn("code in which '" + name + "' is an assertion", "--assert=" + name);
  return warnings;
}

void recheckFile(const json& certificate, const FileContext& context) {
  FileReport report{.path = context.source().path};
  addFlagsNote(report, context, certificate);
  Agenda agenda(load(context.program, context.index, report));
  if (const std::string& function = context.source().options.function;
      !function.empty() && !agenda.tasks.empty())
    addNote(report, "only the entry point '" + function + "' is covered");
  for (Task& task : agenda.tasks)
    if (!task.contradictions)
      task.contradictions = findContradictions(task, {}, context.deadline);
  std::map<const Task*, std::map<PropertyId, std::string>> rejections;
  for (Task& task : agenda.tasks) {
    const Rechecked rechecked = recheckTask(task, certificate, context.deadline);
    addProofs(task, rechecked);
    addRenewalNotes(report, task, rechecked);
    rejections[&task] = rechecked.rejections;
    task.vacuity = findVacuity(task, task.lemmas, false);
  }
  addPreconditionMessages(report, agenda);
  addVerdicts(report, agenda, [&](const Occurrence& open) {
    const std::string& reason = rejections[open.task][open.id];
    return Unknown{reason.empty() ? "the certificate does not cover this property from " +
                                        open.task->program.entryPoint
                                  : "the certificate is rejected: " + reason,
                   locationOf(open.property().place), "verify the file again with --certificate"};
  });
  context.publish(report);
}

} // namespace invgen::driver
