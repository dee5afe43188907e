#include "program/Transformers.h"

namespace invgen {
namespace {

enum class Renamed : std::uint8_t { Locals, All };

void rename(const std::vector<Var>& vars, Renamed which, Substitution& names, LocalSupply& locals) {
  for (const Var var : vars)
    if ((which == Renamed::All || locals.isLocal(var)) && !names.contains(var))
      names[var] = locals.fresh(var.sort);
}

Substitution newNames(const Transition& transition, Renamed which, LocalSupply& locals) {
  Substitution names;
  rename(transition.guard().variables(), which, names, locals);
  for (const auto& [var, value] : transition.next)
    rename(value.variables(), which, names, locals);
  return names;
}

} // namespace

Formula strongestPostcondition(const Formula& before, const Transition& transition,
                               LocalSupply& locals) {
  const Substitution names = newNames(transition, Renamed::All, locals);
  // The locals of `before` are its own, even where the transition's have the same numbers.
  Substitution earlier = names;
  std::erase_if(earlier, [&](const auto& entry) { return locals.isLocal(entry.first); });
  rename(before.variables(), Renamed::All, earlier, locals);

  std::vector<Formula> parts{before.substitute(earlier), transition.guard().substitute(names)};
  for (const auto& [var, value] : transition.next)
    parts.push_back(equal(var, value.substitute(names)));
  return Formula::all(std::move(parts));
}

Formula weakestPrecondition(const Transition& transition, const Formula& after,
                            LocalSupply& locals) {
  const Substitution names = newNames(transition, Renamed::Locals, locals);
  Substitution later;
  for (const auto& [var, value] : transition.next)
    later[var] = value.substitute(names);
  rename(after.variables(), Renamed::All, later, locals);
  return transition.guard().substitute(names) && after.substitute(later);
}

Formula failingStates(const Obligation& obligation, LocalSupply& locals) {
  const Formula failing = obligation.guard() && !obligation.condition;
  Substitution names;
  rename(failing.variables(), Renamed::Locals, names, locals);
  return failing.substitute(names);
}

} // namespace invgen
