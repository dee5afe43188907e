#include "logic/Remainders.h"

#include "logic/Bounds.h"

namespace invgen {

std::optional<Substitution> quotientByRemainder(const std::vector<Formula>& atoms,
                                                std::uint32_t first) {
  Bounds bounds;
  std::vector<Polynomial> candidates;
  for (const Formula& atom : atoms) {
    const std::vector<Var> vars = atom.variables();
    if (!atom.isAtom() || vars.size() < 2 || vars.back().sort != Sort::Integer ||
        vars.back().index < first)
      continue;
    if (!bounds.assume(atom))
      return std::nullopt;
    candidates.push_back(atom.atom().polynomial);
  }
  for (const Polynomial& remainder : candidates) {
    const Var quotient = remainder.variables().back();
    const Polynomial slope = remainder.derivative(quotient);
    const Interval range = bounds.range(remainder);
    if (slope.isConstant() && range.isBounded() &&
        *range.high - *range.low <= slope.constantTerm().abs()) {
      const Polynomial error = Var{quotient.index, Sort::Real};
      return Substitution{{quotient, quotient + (error - remainder) * (1 / slope.constantTerm())}};
    }
  }
  return std::nullopt;
}

} // namespace invgen
