#include "driver/Certificate.h"

#include "check/ProofJson.h"
#include "driver/Attempt.h"
#include "driver/Describe.h"
#include "driver/Verdicts.h"
#include "invgen/invgen.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <array>

namespace invgen::driver {
namespace {

using nlohmann::json;

/// In the order of frontend::DataModel.
constexpr std::array dataModelNames{"target", "LP64", "ILP32"};

using Certificates = std::vector<EmptinessCertificate>;
using Checked = std::variant<check::Proof, check::Rejection>;

/// Where no saved sum of squares fits, the checker turns to Z3. That is how a few proofs were
/// found, but far more often the proof is broken, and Z3 would use up all the time.
constexpr double shareAfterMisfit = 1.0 / 6;

struct Misfit : std::exception {
  std::string condition;
  explicit Misfit(std::string name) : condition(std::move(name)) {}
};

/// Checks a claim with no search: sums of squares come from the claim alone.
Checked recheck(const CutGraph& graph, const check::Claim& claim, const Deadline& deadline) {
  std::map<std::string, Certificates> saved;
  for (const check::Discharge& discharge : claim.discharges)
    std::ranges::copy(discharge.certificates, std::back_inserter(saved[discharge.condition]));
  std::set<std::string> asked;
  std::optional<check::Rejection> misfit;
  const check::Certifier lookUp = [&](const std::string& condition, const BasicSet& set) {
    const auto found = saved.find(condition);
    if (found == saved.end() || found->second.empty())
      return Certificates();
    asked.insert(condition);
    for (const EmptinessCertificate& certificate : found->second)
      if (provesEmpty(certificate, set))
        return Certificates{certificate};
    if (!misfit)
      throw Misfit(condition);
    return Certificates();
  };
  Checked result = check::Rejection();
  try {
    result = check::checkArgument(graph, claim.argument, lookUp, deadline);
  } catch (const Misfit& first) {
    misfit = {first.condition, "a saved sum of squares does not fit"};
    result = check::checkArgument(graph, claim.argument, lookUp,
                                  deadline.atMost(shareAfterMisfit * deadline.secondsLeft()));
  }
  const auto* proof = std::get_if<check::Proof>(&result);
  if (!proof)
    return misfit ? *misfit : result;
  for (const auto& [condition, used] : proof->discharges()) {
    if (!saved.contains(condition))
      return check::Rejection{condition, "it is missing from the certificate"};
    // Z3 may make up for a damaged sum of squares, but an auditor wants to hear of it.
    if (misfit && asked.contains(condition) && used.size() < saved[condition].size())
      return *misfit;
  }
  return result;
}

/// Records the proofs that hold, and returns for other properties why theirs does not.
std::map<PropertyId, std::string> recheckTask(Task& task, const json& proofs,
                                              const Deadline& deadline) {
  std::map<PropertyId, std::string> rejections;
  try {
    const check::ProofJson reader(task.graph);
    for (const json& entry : proofs) {
      const check::Claim claim = reader.readClaim(entry);
      auto result = recheck(task.graph, claim, deadline);
      if (const auto* rejection = std::get_if<check::Rejection>(&result))
        for (const PropertyId id : claim.argument.properties)
          rejections[id] = rejection->condition + ": " + rejection->reason;
      else
        task.add({std::make_shared<check::Proof>(std::get<check::Proof>(std::move(result))),
                  "certificate"});
    }
  } catch (const check::Mismatch& mismatch) {
    for (PropertyId id = 0; id < task.program.properties.size(); ++id)
      rejections[id] = mismatch.what();
  }
  // A damaged proof must not hide behind another one of the same property.
  for (const auto& [id, reason] : rejections)
    task.proofs.erase(id);
  return rejections;
}

std::vector<Message> notesOnScope(const Source& source, const json& certificate) {
  std::vector<Message> notes;
  if (!source.options.function.empty())
    notes.push_back({Message::Severity::Note,
                     "only the entry point '" + source.options.function + "' is covered",
                     {source.path}});
  const auto flags = certificate.at("options").at("compilerFlags").get<std::vector<std::string>>();
  if (flags != source.options.compilerFlags)
    notes.push_back({Message::Severity::Note,
                     fmt::format("the certificate was made with other compiler flags: '{}'",
                                 fmt::join(flags, " ")),
                     {source.path}});
  return notes;
}

} // namespace

std::string writeCertificate(const Source& source, const Agenda& agenda) {
  json entryPoints = json::object();
  for (const Task& task : agenda.tasks) {
    const check::ProofJson writer(task.graph);
    json entry{{"properties", json::array()}, {"proofs", json::array()}};
    for (const Property& property : task.program.properties)
      entry["properties"].push_back(property.text);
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
        {"function", options.function},
        {"compilerFlags", options.compilerFlags}}},
      {"entryPoints", entryPoints},
  };
  return certificate.dump(1, ' ', false, json::error_handler_t::replace) + "\n";
}

SourceOptions optionsFor(const json& certificate, SourceOptions given) {
  const json& saved = certificate.at("options");
  if (!given.floats)
    given.floats = saved.at("float") == "real" ? FloatModel::Real : FloatModel::Ieee;
  if (const json& model = saved.at("dataModel"); !given.dataModel && model != "target")
    given.dataModel = model == "ILP32" ? DataModel::ILP32 : DataModel::LP64;
  given.checkOverflow = given.checkOverflow || saved.at("checkOverflow").get<bool>();
  if (given.function.empty())
    given.function = saved.at("function").get<std::string>();
  return given;
}

void recheckFile(const Source& source, const json& certificate, const FileContext& context) {
  FileReport report{.path = source.path, .messages = notesOnScope(source, certificate)};
  Agenda agenda(load(source, report).programs);
  const json& entryPoints = certificate.at("entryPoints");
  std::map<const Task*, std::map<PropertyId, std::string>> rejections;
  for (Task& task : agenda.tasks) {
    if (const auto entry = entryPoints.find(task.program.entryPoint); entry != entryPoints.end())
      rejections[&task] = recheckTask(task, entry->at("proofs"), context.deadline);
    task.vacuity = findVacuity(task, task.lemmas, false);
  }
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
