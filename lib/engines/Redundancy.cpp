#include "engines/Redundancy.h"

#include "logic/Bounds.h"

#include <algorithm>
#include <set>
#include <tuple>

namespace invgen::engines {
namespace {

class Knowledge {
public:
  explicit Knowledge(const std::vector<Formula>& lemmas) {
    for (const Formula& lemma : lemmas)
      add(lemma);
  }

  void add(const Formula& lemma) {
    lemmas_.insert(lemma);
    // No nonlinear inequality, so that a bound is never dropped for one that is harder to use.
    if (lemma.size() <= 1 && (lemma.degree() <= 1 || lemma.atom().relation == Relation::Zero))
      consistent_ = consistent_ && bounds_.assume(lemma);
  }

  [[nodiscard]] bool implies(const Formula& lemma) const {
    const auto isKnown = [&](const Formula& part) { return lemmas_.contains(part); };
    if (!consistent_ || isKnown(lemma) || isKnown(equationBehind(lemma)) ||
        std::ranges::any_of(lemma.operands(), isKnown))
      return true;
    if (lemma.isAtom())
      return bounds_.simplify(lemma).isTrue();
    Bounds denied = bounds_;
    return !denied.assume(!lemma);
  }

private:
  /// The equation that would make a congruence needless; or else the lemma itself.
  static Formula equationBehind(const Formula& lemma) {
    const bool isCongruence = lemma.isAtom() && lemma.atom().relation == Relation::Divisible;
    return isCongruence ? equal(lemma.atom().polynomial, 0) : lemma;
  }

  std::set<Formula> lemmas_;
  Bounds bounds_;
  bool consistent_ = true;
};

/// Few atoms and few variables first; then equations; then p + c >= 0 for the smallest c.
auto simplicity(const Formula& lemma) {
  Rational constant;
  bool isEquation = false;
  lemma.forEachAtom([&](const Atom& atom) {
    constant += atom.polynomial.constantTerm();
    isEquation = atom.relation == Relation::Zero;
  });
  return std::tuple(lemma.size(), lemma.variables().size(), !isEquation, constant);
}

} // namespace

std::vector<Formula> notImpliedBy(std::vector<Formula> lemmas, const std::vector<Formula>& known) {
  const Knowledge knowledge(known);
  std::erase_if(lemmas, [&](const Formula& lemma) { return knowledge.implies(lemma); });
  return lemmas;
}

std::vector<Formula> withoutRedundant(std::vector<Formula> lemmas,
                                      const std::vector<Formula>& known) {
  std::multimap<decltype(simplicity({})), std::size_t> order;
  for (std::size_t i = 0; i < lemmas.size(); ++i)
    order.emplace(simplicity(lemmas[i]), i);
  Knowledge knowledge(known);
  for (const auto& [key, index] : order) {
    if (knowledge.implies(lemmas[index]))
      lemmas[index] = Formula();
    else
      knowledge.add(lemmas[index]);
  }
  std::erase(lemmas, Formula());
  return lemmas;
}

} // namespace invgen::engines
