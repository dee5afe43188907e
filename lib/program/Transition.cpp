#include "program/Transition.h"

namespace invgen {

Formula Transition::after(const Formula& lemma) const {
  Formula holds = lemma.substitute(next);
  if (!nextIsNan.empty())
    for (const Var var : lemma.variables())
      if (const auto nan = nextIsNan.find(var); nan != nextIsNan.end())
        holds = holds && !nan->second;
  return holds;
}

std::optional<PropertyId> Obligation::property() const {
  const auto* check = std::get_if<Assert>(statement);
  return check != nullptr ? std::optional(check->property) : std::nullopt;
}

} // namespace invgen
