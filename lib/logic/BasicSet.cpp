#include "logic/BasicSet.h"

#include "logic/Bounds.h"

#include <set>

namespace invgen {
namespace {

/// Propagation reaches most of what it can in a few passes over the constraints.
constexpr int propagationPasses = 3;

class Expansion {
public:
  explicit Expansion(std::size_t limit) : limit_(limit), stepsLeft_(64 * limit + 64) {}

  /// Adds the sets of `set` && `pending`, taking all conjuncts before any disjunction.
  bool expand(BasicSet set, Bounds bounds, std::vector<Formula> pending) {
    if (stepsLeft_-- == 0)
      return false;
    std::vector<Formula> choices;
    for (std::size_t i = 0; i < pending.size(); ++i) {
      const Formula formula = pending[i];
      if (formula.kind() == Formula::Kind::And)
        pending.insert(pending.end(), formula.operands().begin(), formula.operands().end());
      else if (!formula.isAtom() || formula.atom().relation == Relation::NonZero)
        choices.push_back(formula);
      else if (bounds.assume(formula))
        add(set, formula.atom());
      else
        return true;
    }
    if (choices.empty())
      return finish(std::move(set), std::move(bounds));
    const std::vector<Formula> options = optionsOf(choices.back());
    for (const Formula& option : options) {
      choices.back() = option;
      if (!expand(set, bounds, choices))
        return false;
    }
    return true;
  }

  std::vector<BasicSet> sets;

private:
  static std::vector<Formula> optionsOf(const Formula& choice) {
    if (!choice.isAtom())
      return choice.operands();
    return {less(choice.atom().polynomial, 0), greater(choice.atom().polynomial, 0)};
  }

  static void add(BasicSet& set, const Atom& atom) {
    if (atom.relation == Relation::NonNegative)
      set.nonnegative.push_back(atom.polynomial);
    else if (atom.relation == Relation::Positive)
      set.positive.push_back(atom.polynomial);
    else if (atom.relation == Relation::Zero)
      set.zero.push_back(atom.polynomial);
  }

  bool finish(BasicSet set, Bounds bounds) {
    for (int pass = 1; pass < propagationPasses; ++pass) {
      for (const auto* group : {&set.nonnegative, &set.positive, &set.zero}) {
        const Interval range = group == &set.zero ? Interval::point(0) : Interval{0, std::nullopt};
        for (const Polynomial& polynomial : *group)
          if (!bounds.assume(polynomial, range))
            return true;
      }
    }
    set.box = bounds.box();
    sets.push_back(std::move(set));
    return sets.size() <= limit_;
  }

  std::size_t limit_;
  std::size_t stepsLeft_;
};

} // namespace

std::vector<Var> BasicSet::variables() const {
  std::set<Var> vars;
  for (const auto* group : {&nonnegative, &positive, &zero})
    for (const Polynomial& polynomial : *group)
      for (const Var var : polynomial.variables())
        vars.insert(var);
  return {vars.begin(), vars.end()};
}

Formula BasicSet::toFormula() const {
  std::vector<Formula> parts;
  parts.reserve(nonnegative.size() + positive.size() + zero.size() + box.size());
  for (const Polynomial& polynomial : nonnegative)
    parts.push_back(atLeast(polynomial, 0));
  for (const Polynomial& polynomial : positive)
    parts.push_back(greater(polynomial, 0));
  for (const Polynomial& polynomial : zero)
    parts.push_back(equal(polynomial, 0));
  for (const auto& [var, range] : box)
    parts.push_back(within(var, range));
  return Formula::all(std::move(parts));
}

std::optional<std::vector<BasicSet>> disjunctiveNormalForm(const Formula& formula,
                                                           std::size_t limit) {
  Expansion expansion(limit);
  if (!expansion.expand({}, {}, {formula}))
    return std::nullopt;
  return std::move(expansion.sets);
}

Formula within(const Polynomial& polynomial, const Interval& range) {
  if (range.isPoint())
    return equal(polynomial, *range.low);
  return (range.low ? atLeast(polynomial, *range.low) : Formula()) &&
         (range.high ? atMost(polynomial, *range.high) : Formula());
}

} // namespace invgen
