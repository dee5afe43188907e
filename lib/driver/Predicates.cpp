#include "driver/Predicates.h"

#include "logic/TermPrinting.h"
#include "logic/Terms.h"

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
  const terms::Symbols symbols = terms::symbolsOf(value);
  if (symbols.variables.contains(var) || !symbols.boundVariables().empty() ||
      (var.sort == Sort::Integer && !terms::isIntegral(value)))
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

/// Whether the source can spell a polynomial at a loop.
bool isSpelled(const Polynomial& polynomial, const std::map<VariableId, std::string>& names,
               const LoopSite& loop) {
  const terms::Symbols symbols = terms::symbolsOf(polynomial);
  const auto isNamed = [&](Var var) { return terms::isBound(var) || names.contains(var.index); };
  const auto isEarlier = [&](Var array) { return names.at(array.index).ends_with(", Pre)"); };
  bool all = std::ranges::all_of(symbols.variables, isNamed) &&
             std::ranges::all_of(symbols.functions, isNamed);
  terms::forEachApplication(polynomial, [&](Var var, const terms::Application& call) {
    if (call.kind == terms::Application::Kind::Recursion)
      all = all && loop.functions.contains(call.name);
    // Inside `\at`, a variable would be read at that label too.
    if (all && call.kind == terms::Application::Kind::Element && isEarlier(call.function))
      all = std::ranges::all_of(terms::symbolsOf(var).variables, terms::isBound) &&
            std::ranges::all_of(terms::symbolsOf(var).functions, isEarlier);
  });
  return all;
}

/// So reads the lemma that a variable is equal to the element of a buffer which it stands for.
bool equatesWithItself(std::string_view text) {
  const std::size_t sign = text.find(" == ");
  return sign != std::string_view::npos && text.substr(0, sign) == text.substr(sign + 4);
}

/// What the types and the plain lemmas say of the variables.
Bounds boundsOf(const Program& program, const Formula& lemmas) {
  Bounds bounds;
  bool isPossible = true;
  for (const Var var : terms::symbolsOf(lemmas).variables)
    if (!terms::isBound(var))
      isPossible &= bounds.assume(var, program.variables[var.index].type.range());
  const Formula plain = Formula::all(terms::plainAmong(lemmas.conjuncts()));
  return isPossible && bounds.assume(plain) && bounds.assume(plain) ? bounds : Bounds();
}

} // namespace

std::vector<std::string> predicatesInScope(const Program& program, const LoopSite& loop,
                                           std::vector<Formula> lemmas) {
  std::map<VariableId, std::string> names = loop.visible;
  names.insert(loop.cursors.begin(), loop.cursors.end());
  for (const auto& [id, spelling] : loop.buffers)
    names[program.buffers[id].element] = spelling;
  for (Formula& lemma : lemmas)
    lemma = program.withTerms(lemma);
  Formula known = Formula::all(std::move(lemmas));
  for (const Var var : terms::symbolsOf(known).variables) {
    if (names.contains(var.index) || terms::isBound(var))
      continue;
    for (const Formula& lemma : known.conjuncts()) {
      if (const std::optional<Polynomial> value = solveFor(var, lemma)) {
        known = terms::rewrite(known, {{var, *value}});
        break;
      }
    }
  }
  // In negation normal form, taking an atom as true only weakens the whole.
  known = known.mapAtoms([&](const Atom& atom) {
    return isSpelled(atom.polynomial, names, loop) && !hasHugeBound(atom) ? Formula(atom)
                                                                          : Formula();
  });
  const Naming name = [&](Var var) { return names.at(var.index); };
  std::vector<std::string> predicates;
  const std::vector<Formula> all = known.conjuncts();
  const Bounds bounds = boundsOf(program, known);
  for (const Formula& lemma : all) {
    if (std::ranges::any_of(all, [&](const Formula& other) { return isLooser(lemma, other); }))
      continue;
    std::string text =
        terms::isPlain(lemma) ? toText(lemma, name) : terms::toAcsl(lemma, name, bounds);
    if (std::ranges::count(predicates, text) == 0 && !equatesWithItself(text))
      predicates.push_back(std::move(text));
  }
  return predicates;
}

} // namespace invgen::driver
