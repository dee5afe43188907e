#include "interpolation/Certificate.h"

#include "check/EmptinessJson.h"
#include "interpolation/Script.h"

#include <nlohmann/json.hpp>

namespace invgen::interpolation {
namespace {

using nlohmann::json;

constexpr std::string_view formatName = "invgen-interpolant";
constexpr int formatVersion = 1;

struct Damaged : std::runtime_error {
  using std::runtime_error::runtime_error;
};

json writeEvidence(const Separator::Evidence& evidence, const smt::InterpolationProblem& problem) {
  json result = json::array();
  for (const auto& [index, reason] : evidence)
    result.push_back({{"case", index},
                      {"bounds", smt::writeFormula(reason.bounds, problem)},
                      {"proof", reason.certificate ? toJson(*reason.certificate) : json("z3")}});
  return result;
}

Formula readTerm(const json& text, const smt::InterpolationProblem& problem) {
  const auto formula = smt::readFormula(text.get<std::string>(), problem);
  if (const auto* error = std::get_if<smt::InputError>(&formula))
    throw Damaged(std::string("a formula of the certificate does not fit the problem: ") +
                  error->what());
  return std::get<Formula>(formula);
}

Separator::Evidence readEvidence(const json& entries, const smt::InterpolationProblem& problem) {
  Separator::Evidence evidence;
  for (const json& entry : entries) {
    const json& proof = entry.at("proof");
    const Reason reason{emptinessCertificateFromJson(proof), readTerm(entry.at("bounds"), problem)};
    if (!reason.certificate && proof != "z3")
      throw Damaged("a proof in the certificate is malformed");
    evidence[entry.at("case").get<std::size_t>()] = reason;
  }
  return evidence;
}

Interpolant readInterpolant(const json& file, const smt::InterpolationProblem& problem) {
  if (file.at("format") != formatName || file.at("version") != formatVersion)
    throw Damaged("this is not version 1 of the certificate of an interpolant");
  Interpolant result;
  for (const json& disjunct : file.at("disjuncts")) {
    std::vector<Separator>& conjuncts = result.disjuncts.emplace_back();
    for (const json& separator : disjunct)
      conjuncts.push_back({readTerm(separator.at("formula"), problem),
                           readEvidence(separator.at("A"), problem),
                           readEvidence(separator.at("B"), problem)});
  }
  if (readTerm(file.at("interpolant"), problem) != result.formula())
    throw Damaged("the interpolant is not the one that the proofs are about");
  return result;
}

} // namespace

bool isInterpolationCertificate(std::string_view certificate) {
  return certificate.find('"' + std::string(formatName) + '"') != std::string_view::npos;
}

std::string writeCertificate(const Interpolant& interpolant,
                             const smt::InterpolationProblem& problem) {
  json disjuncts = json::array();
  for (const std::vector<Separator>& disjunct : interpolant.disjuncts) {
    json& conjuncts = disjuncts.emplace_back(json::array());
    for (const Separator& separator : disjunct)
      conjuncts.push_back({{"formula", smt::writeFormula(separator.formula, problem)},
                           {"A", writeEvidence(separator.a, problem)},
                           {"B", writeEvidence(separator.b, problem)}});
  }
  // One member a line, with the long one last.
  const auto member = [](std::string_view name, const json& value) {
    return json(name).dump() + ": " + value.dump(-1, ' ', false, json::error_handler_t::replace);
  };
  return "{" + member("format", formatName) + ",\n " + member("version", formatVersion) + ",\n " +
         member("interpolant", smt::writeFormula(interpolant.formula(), problem)) + ",\n " +
         member("unknowns", problem.names) + ",\n " + member("disjuncts", disjuncts) + "}\n";
}

std::variant<Interpolant, std::string> readCertificate(std::string_view text,
                                                       const smt::InterpolationProblem& problem) {
  try {
    return readInterpolant(json::parse(text), problem);
  } catch (const Damaged& error) {
    return error.what();
  } catch (const json::exception&) {
    return "the certificate is damaged or incomplete";
  }
}

} // namespace invgen::interpolation
