#include "driver/Predicates.h"

#include "logic/Printing.h"

#include <algorithm>

namespace invgen::driver {
namespace {

/// The value that an equation gives a variable, if it is one of the variable's own sort.
std::optional<Polynomial> solveFor(Var var, const Formula& lemma) {
  if (!lemma.isAtom() || lemma.atom().relation != Relation::Zero)
    return std::nullopt;
  const Polynomial& polynomial = lemma.atom().polynomial;
  const Rational coefficient = polynomial.coefficient(Monomial(var));
  if (coefficient.isZero())
    return std::nullopt;
  Polynomial value = Polynomial(var) - polynomial * Polynomial(Rational(1) / coefficient);
  const bool isInteger = value.hasIntegerVariables() && value.content().isInteger();
  if (value.degreeIn(var) > 0 || (var.sort == Sort::Integer && !isInteger))
    return std::nullopt;
  return value;
}

/// Such a bound has 300 digits, and says no more than that a double is finite.
bool hasHugeBound(const Atom& atom) {
  return atom.polynomial.constantTerm().abs() >= Rational::powerOfTwo(1000);
}

/// Whether both bound one polynomial from the same side, and the first leaves it more room.
bool isLooser(const Formula& lemma, const Formula& other) {
  const auto isBound = [](const Formula& each) {
    return each.isAtom() && each.atom().relation <= Relation::Positive;
  };
  if (!isBound(lemma) || !isBound(other))
    return false;
  const auto scaled = [](const Polynomial& p) {
    return p * (1 / (p - p.constantTerm()).content());
  };
  const Polynomial gap = scaled(lemma.atom().polynomial) - scaled(other.atom().polynomial);
  return gap.isConstant() && gap.constantTerm() > 0;
}

std::string quantified(const Formula& lemma, Var element, const std::string& index,
                       const Naming& name) {
  std::vector<Formula> guards;
  std::vector<Formula> claims;
  for (const Formula& part :
       lemma.kind() == Formula::Kind::Or ? lemma.operands() : std::vector{lemma})
    if (std::ranges::binary_search(part.variables(), element))
      claims.push_back(part);
    else
      guards.push_back(!part);
  return "\\forall integer " + index + "; " +
         (guards.empty() ? "" : toText(Formula::all(guards), name) + " ==> ") +
         toText(Formula::any(claims), name);
}

} // namespace

std::vector<std::string> predicatesInScope(const Program& program, const LoopSite& loop,
                                           std::vector<Formula> lemmas) {
  std::map<VariableId, std::string> names = loop.visible;
  for (const auto& [id, spelling] : loop.buffers)
    for (const VariableId variable : {program.buffers[id].element, program.anyIndex})
      names[variable] = program.variables[variable].name;
  const auto isHidden = [&](Var var) { return !names.contains(var.index); };
  const Naming name = [&](Var var) { return names.at(var.index); };
  Formula known = Formula::all(std::move(lemmas));
  for (const Var var : known.variables()) {
    if (!isHidden(var))
      continue;
    for (const Formula& lemma : known.conjuncts()) {
      if (const std::optional<Polynomial> value = solveFor(var, lemma)) {
        known = known.substitute({{var, *value}});
        break;
      }
    }
  }
  // In negation normal form, taking an atom as true only weakens the whole.
  known = known.mapAtoms([&](const Atom& atom) {
    return std::ranges::any_of(atom.polynomial.variables(), isHidden) || hasHugeBound(atom)
               ? Formula()
               : Formula(atom);
  });
  std::vector<std::string> predicates;
  const std::vector<Formula> all = known.conjuncts();
  for (const Formula& lemma : all) {
    if (std::ranges::any_of(all, [&](const Formula& other) { return isLooser(lemma, other); }))
      continue;
    const std::optional<BufferId> buffer = program.bufferIn(lemma);
    const std::string text =
        buffer ? quantified(lemma, program.unknown(program.buffers[*buffer].element),
                            names.at(program.anyIndex), name)
               : toText(lemma, name);
    const bool hasLooseIndex =
        !buffer && !program.buffers.empty() &&
        std::ranges::binary_search(lemma.variables(), program.unknown(program.anyIndex));
    if (!hasLooseIndex && std::ranges::count(predicates, text) == 0)
      predicates.push_back(text);
  }
  return predicates;
}

} // namespace invgen::driver
