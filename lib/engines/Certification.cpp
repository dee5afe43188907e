#include "engines/Certification.h"

#include "check/Refit.h"
#include "sos/Certify.h"

namespace invgen::engines {

check::Certifier sumOfSquaresCertifier(const Settings& settings) {
  auto answers = std::make_shared<std::map<Formula, std::vector<EmptinessCertificate>>>();
  return [settings, answers](const std::string& /*condition*/, const BasicSet& set) {
    const auto [answer, isNew] = answers->try_emplace(set.toFormula());
    if (isNew)
      if (auto certificate = sos::certifyEmpty(set, settings.effort, settings.deadline))
        answer->second.push_back(check::withConstraints(std::move(*certificate), set));
    return answer->second;
  };
}

} // namespace invgen::engines
