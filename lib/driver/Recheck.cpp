#include "driver/Recheck.h"

#include "check/Refit.h"
#include "driver/OlderLemmas.h"
#include "engines/Certification.h"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace invgen::driver {
namespace {

using nlohmann::json;
using Certificates = std::vector<EmptinessCertificate>;
using SavedSquares = std::map<std::string, Certificates>;
using Checked = std::variant<check::Proof, check::Rejection>;

/// Where no saved sum of squares fits, the checker turns to Z3. That is how a few proofs were
/// found, but far more often the proof is broken, and Z3 would use up all the time.
constexpr double shareAfterMisfit = 1.0 / 6;

struct Misfit : std::exception {
  std::string condition;
  explicit Misfit(std::string name) : condition(std::move(name)) {}
};

SavedSquares squaresOf(const check::Claim& claim) {
  SavedSquares saved;
  for (const check::Discharge& discharge : claim.discharges)
    std::ranges::copy(discharge.certificates, std::back_inserter(saved[discharge.condition]));
  return saved;
}

/// One that proves the set empty, or none.
Certificates oneThatFits(const Certificates& certificates, const BasicSet& set) {
  for (const EmptinessCertificate& certificate : certificates)
    if (std::optional<EmptinessCertificate> fitted = check::refit(certificate, set))
      return {std::move(*fitted)};
  return {};
}

std::string reasonOf(const check::Rejection& rejection) {
  return rejection.condition + ": " + rejection.reason;
}

/// Checks a claim with no search: sums of squares come from the claim alone.
Checked recheck(const CutGraph& graph, const check::Claim& claim, const Deadline& deadline) {
  SavedSquares saved = squaresOf(claim);
  std::set<std::string> asked;
  std::optional<check::Rejection> misfit;
  const check::Certifier lookUp = [&](const std::string& condition, const BasicSet& set) {
    const auto found = saved.find(condition);
    if (found == saved.end() || found->second.empty())
      return Certificates();
    asked.insert(condition);
    Certificates fitting = oneThatFits(found->second, set);
    if (fitting.empty() && !misfit)
      throw Misfit(condition);
    return fitting;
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

/// The saved property that each of the program's is, if any. Equal texts pair off in order. One
/// with a new text keeps its number, unless the text that had that number is still there.
std::vector<std::optional<PropertyId>> savedNumbers(const std::vector<Property>& properties,
                                                    const std::vector<std::string>& texts) {
  std::vector<std::optional<PropertyId>> numbers(properties.size());
  std::map<std::string, unsigned> seen;
  for (PropertyId id = 0; id < properties.size(); ++id) {
    const unsigned earlier = seen[properties[id].text]++;
    for (PropertyId saved = 0, matches = 0; saved < texts.size() && matches <= earlier; ++saved)
      if (texts[saved] == properties[id].text) {
        numbers[id] = saved;
        ++matches;
      }
    if (!numbers[id] && id < texts.size() &&
        std::ranges::count(properties, texts[id], &Property::text) == 0)
      numbers[id] = id;
  }
  return numbers;
}

class OlderRecheck {
public:
  OlderRecheck(const CutGraph& graph, const Deadline& deadline)
      : graph_(graph), settings_{.effort = 1, .deadline = deadline},
        search_(engines::sumOfSquaresCertifier(settings_)) {}

  void tryClaim(const check::LooseClaim& claim, const std::vector<PropertyId>& properties) {
    SavedSquares saved = squaresOf(claim);
    bool hasNewSquares = false;
    const check::Certifier certifier = [&](const std::string& condition, const BasicSet& set) {
      Certificates found = oneThatFits(saved[condition], set);
      if (found.empty()) {
        found = search_(condition, set);
        hasNewSquares |= !found.empty();
      }
      return found;
    };
    const auto checkWith = [&](Invariant invariant) {
      return check::checkArgument(
          graph_, {claim.argument.rule, claim.argument.depth, std::move(invariant), properties},
          certifier, settings_.deadline);
    };
    const bool isInduction = claim.argument.rule == check::Argument::Rule::Induction;
    const OlderLemmas lemmas(graph_, claim);
    Checked checked = check::Rejection{"the invariant", "it does not hold of this code"};
    if (!isInduction || lemmas.namesFit())
      checked = checkWith(isInduction ? lemmas.asNamed() : Invariant());
    if (isInduction && checked.index() > 0 && (!lemmas.namesFit() || lemmas.isAmbiguous()))
      if (std::optional<Invariant> adapted = lemmas.adapted(certifier, settings_.deadline)) {
        checked = checkWith(std::move(*adapted));
        result.hasNewLemmas |= checked.index() == 0;
      }
    if (auto* proof = std::get_if<check::Proof>(&checked)) {
      result.proofs.push_back(std::move(*proof));
      result.hasNewSquares |= hasNewSquares;
      for (const PropertyId id : properties)
        result.rejections.erase(id);
      return;
    }
    for (const PropertyId id : properties)
      result.rejections.try_emplace(id, reasonOf(std::get<check::Rejection>(checked)));
  }

  Rechecked result;

private:
  const CutGraph& graph_;
  engines::Settings settings_;
  check::Certifier search_;
};

} // namespace

Rechecked recheckAsSaved(const CutGraph& graph, const json& entryPoint, const Deadline& deadline) {
  Rechecked result;
  try {
    const check::ProofJson reader(graph);
    for (const json& entry : entryPoint.at("proofs")) {
      const check::Claim claim = reader.readClaim(entry);
      Checked checked = recheck(graph, claim, deadline);
      if (const auto* rejection = std::get_if<check::Rejection>(&checked))
        for (const PropertyId id : claim.argument.properties)
          result.rejections[id] = reasonOf(*rejection);
      else
        result.proofs.push_back(std::get<check::Proof>(std::move(checked)));
    }
  } catch (const check::Mismatch& mismatch) {
    for (PropertyId id = 0; id < graph.program().properties.size(); ++id)
      result.rejections[id] = mismatch.what();
  }
  return result;
}

Rechecked recheckOlder(const CutGraph& graph, const json& entryPoint, const Deadline& deadline) {
  const std::vector<Property>& properties = graph.program().properties;
  const auto texts = entryPoint.at("properties").get<std::vector<std::string>>();
  const auto numbers = savedNumbers(properties, texts);
  std::vector<check::LooseClaim> claims;
  for (const json& entry : entryPoint.at("proofs"))
    claims.push_back(check::ProofJson::readLooseClaim(entry));
  const auto covers = [&](const check::Claim& claim, PropertyId id) {
    return numbers[id] && std::ranges::count(claim.argument.properties, *numbers[id]) > 0;
  };

  OlderRecheck older(graph, deadline);
  for (const check::LooseClaim& claim : claims) {
    std::vector<PropertyId> covered;
    for (PropertyId id = 0; id < properties.size(); ++id)
      if (covers(claim, id))
        covered.push_back(id);
    if (!covered.empty())
      older.tryClaim(claim, covered);
  }
  // Properties with one text may have changed places.
  for (PropertyId id = 0; id < properties.size(); ++id)
    for (const check::LooseClaim& claim : claims)
      if (older.result.rejections.contains(id) &&
          std::ranges::count(properties, properties[id].text, &Property::text) > 1 &&
          std::ranges::any_of(claim.argument.properties, [&](PropertyId saved) {
            return saved < texts.size() && texts[saved] == properties[id].text;
          }))
        older.tryClaim(claim, {id});
  return std::move(older.result);
}

} // namespace invgen::driver
