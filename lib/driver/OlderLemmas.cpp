#include "driver/OlderLemmas.h"

#include "engines/Induction.h"

#include <algorithm>

namespace invgen::driver {
namespace {

constexpr std::size_t mostSubstitutions = 64;
constexpr std::size_t mostConstants = 24;
constexpr unsigned workOnCandidates = 2'000'000;

std::string withoutOrdinal(const std::string& name) { return name.substr(0, name.find('#')); }

std::set<Rational> constantsOf(const Program& program) {
  std::set<Rational> constants;
  const auto collect = [&](const std::vector<Expr>& expressions) {
    for (const Expr& expression : expressions)
      forEachNode(expression, [&](const ExprNode& node) {
        if (node.op == Op::Constant && constants.size() < mostConstants)
          constants.insert(node.value);
      });
  };
  for (const Block& block : program.blocks)
    collect(expressionsOf(block.terminator));
  for (const Block& block : program.blocks)
    for (const Statement& statement : block.statements)
      collect(expressionsOf(statement));
  return constants;
}

/// Each substitution, with each of the values for one more unknown.
std::vector<Substitution> extended(const std::vector<Substitution>& substitutions, Var var,
                                   const std::vector<Polynomial>& values) {
  std::vector<Substitution> result;
  for (const Substitution& substitution : substitutions)
    for (const Polynomial& value : values)
      if (result.size() < mostSubstitutions)
        result.emplace_back(substitution)[var] = value;
  return result;
}

/// Substitutes, and takes as true the atoms that have an unknown with no value, or that would be a
/// congruence of fractions. In negation normal form that only weakens the whole.
Formula rewritten(const Formula& lemma, const Substitution& values) {
  return lemma.mapAtoms([&](const Atom& atom) -> Formula {
    if (!std::ranges::all_of(atom.polynomial.variables(),
                             [&](Var var) { return values.contains(var); }))
      return {};
    const Polynomial polynomial = atom.polynomial.substitute(values);
    if (!atom.modulus.isZero() && !polynomial.content().isInteger())
      return {};
    return Atom{polynomial, atom.relation, atom.modulus};
  });
}

} // namespace

OlderLemmas::OlderLemmas(const CutGraph& graph, const check::LooseClaim& claim)
    : graph_(&graph), claim_(&claim), names_(graph),
      namesFit_(claim.argument.invariant.size() == graph.cuts().size()) {
  for (CutId cut = 0; namesFit_ && cut < graph.cuts().size(); ++cut) {
    const std::vector<Var> vars = Formula::all(claim.argument.invariant[cut]).variables();
    for (const Var var : vars) {
      const auto namesakes = std::ranges::count_if(vars, [&](Var other) {
        return withoutOrdinal(claim.names[other.index]) == withoutOrdinal(claim.names[var.index]);
      });
      const auto count = std::ssize(meanings(var, cut));
      namesFit_ &= count >= namesakes;
      isAmbiguous_ |= count > 1;
    }
  }
}

std::vector<Var> OlderLemmas::meanings(Var saved, CutId cut) const {
  const std::string& name = claim_->names.at(saved.index);
  std::vector<Var> result;
  for (const Var var : graph_->cuts()[cut].state)
    if (withoutOrdinal(names_.nameOf(var)) == withoutOrdinal(name))
      result.insert(names_.nameOf(var) == name ? result.begin() : result.end(), var);
  return result;
}

Invariant OlderLemmas::asNamed() const {
  Invariant invariant = claim_->argument.invariant;
  for (CutId cut = 0; cut < invariant.size(); ++cut) {
    Substitution values;
    for (const Var var : Formula::all(invariant[cut]).variables())
      values[var] = meanings(var, cut).front();
    for (Formula& lemma : invariant[cut])
      lemma = rewritten(lemma, values);
  }
  return invariant;
}

std::vector<Polynomial> OlderLemmas::standIns(Var gone, const std::vector<Formula>& loop) const {
  std::vector<Polynomial> values;
  const auto add = [&](const Polynomial& value) {
    if (std::ranges::count(values, value) == 0)
      values.push_back(value);
  };
  for (const Formula& lemma : Formula::all(loop).conjuncts()) {
    if (!lemma.isAtom() || !lemma.atom().modulus.isZero())
      continue;
    const Polynomial& polynomial = lemma.atom().polynomial;
    if (const Polynomial slope = polynomial.derivative(gone); slope.isConstant() && !slope.isZero())
      add(gone - polynomial * (1 / slope.constantTerm()));
  }
  for (const Rational& constant : constantsOf(graph_->program()))
    add(constant);
  return values;
}

std::vector<Formula> OlderLemmas::readings(const Formula& lemma, const std::vector<Formula>& loop,
                                           CutId cut) const {
  std::vector<Substitution> replacements(1);
  for (const Var var : lemma.variables()) {
    std::vector<Polynomial> values{var};
    if (meanings(var, cut).empty())
      std::ranges::move(standIns(var, loop), std::back_inserter(values));
    replacements = extended(replacements, var, values);
  }
  std::vector<Formula> result;
  for (const Substitution& replacement : replacements) {
    const Formula replaced = rewritten(lemma, replacement);
    std::vector<Substitution> renamings(1);
    for (const Var var : replaced.variables())
      if (const std::vector<Var> vars = meanings(var, cut); !vars.empty())
        renamings = extended(renamings, var, {vars.begin(), vars.end()});
    for (const Substitution& renaming : renamings)
      result.push_back(rewritten(replaced, renaming));
  }
  return result;
}

std::optional<Invariant> OlderLemmas::adapted(const check::Certifier& certifier,
                                              const Deadline& deadline) const {
  const Invariant& saved = claim_->argument.invariant;
  const std::size_t cuts = graph_->cuts().size();
  Invariant candidates(cuts);
  std::vector<std::pair<CutId, std::vector<Formula>>> alternatives;
  for (CutId cut = entryCut + 1; cut < cuts; ++cut)
    for (CutId old = entryCut + 1; old < saved.size(); ++old)
      for (const Formula& lemma : saved[old])
        if (old == cut || saved.size() != cuts)
          alternatives.emplace_back(cut, readings(lemma, saved[old], cut));
  for (const auto& [cut, formulas] : alternatives)
    for (const Formula& formula : formulas)
      if (!formula.isTrue() && std::ranges::count(candidates[cut], formula) == 0)
        candidates[cut].push_back(formula);

  const check::Effort effort{workOnCandidates, workOnCandidates / 4, true, certifier, deadline};
  Invariant kept = engines::Induction(*graph_, effort).prune(Invariant(cuts), candidates);
  const auto survives = [&](const auto& entry) {
    return std::ranges::any_of(entry.second, [&](const Formula& formula) {
      return formula.isTrue() || std::ranges::count(kept[entry.first], formula) > 0;
    });
  };
  if (namesFit() && !std::ranges::all_of(alternatives, survives))
    return std::nullopt;
  return kept;
}

} // namespace invgen::driver
