#include "check/Refit.h"

#include <algorithm>
#include <cmath>

namespace invgen::check {
namespace {

using Renaming = std::map<Var, Var>;

/// The slack for rounding errors is rounded to two digits, so a constant may move a little.
constexpr double likeness = 1e-3;
constexpr std::size_t mostPairings = 20'000;
constexpr std::size_t mostExactChecks = 8;

Rational largestCoefficient(const Polynomial& polynomial) {
  Rational largest;
  for (const Term& term : polynomial.terms())
    largest = std::max(largest, term.coefficient.abs());
  return largest;
}

/// Nothing if the renaming lacks one of the unknowns.
std::optional<Monomial> renamed(const Monomial& monomial, const Renaming& renaming) {
  Monomial result;
  for (const Power& power : monomial.powers()) {
    const auto image = renaming.find(power.var);
    if (image == renaming.end())
      return std::nullopt;
    result = result * Monomial(image->second, power.exponent);
  }
  return result;
}

/// A constraint of the set that may be `factor` times a saved one.
struct Counterpart {
  std::size_t index = 0;
  const Polynomial* polynomial = nullptr;
  Rational factor;
};

struct SavedConstraint {
  bool isEquation = false;
  std::size_t index = 0;
  const Polynomial* polynomial = nullptr;
  std::vector<Counterpart> counterparts;

  /// The largest relative difference in the terms that the renaming covers.
  [[nodiscard]] double distance(const Counterpart& other, const Renaming& renaming) const {
    double largest = 0;
    for (const Term& term : polynomial->terms())
      if (const std::optional<Monomial> image = renamed(term.monomial, renaming)) {
        const Rational ratio =
            other.polynomial->coefficient(*image) / (other.factor * term.coefficient);
        largest = std::max(largest, std::abs((ratio - 1).toDouble()));
      }
    return largest;
  }
};

/// Tries an image for one unknown after another, for as long as each constraint has a counterpart.
class Refitting {
public:
  Refitting(const EmptinessCertificate& saved, const BasicSet& set, Constraints derived)
      : saved_(&saved), set_(&set), derived_(std::move(derived)),
        targets_(set.toFormula().variables()) {}

  std::optional<EmptinessCertificate> run() {
    std::vector<SavedConstraint> constraints;
    for (const auto& [index, polynomial] : saved_->inequalities)
      constraints.push_back(withCounterparts({false, index, &polynomial}));
    for (const auto& [index, polynomial] : saved_->equations)
      constraints.push_back(withCounterparts({true, index, &polynomial}));
    return extend({}, std::move(constraints));
  }

private:
  SavedConstraint withCounterparts(SavedConstraint saved) {
    for (const Var var : saved.polynomial->variables())
      if (std::ranges::count(unknowns_, var) == 0)
        unknowns_.push_back(var);
    const auto& all = saved.isEquation ? derived_.equations : derived_.inequalities;
    for (std::size_t index = 0; index < all.size(); ++index) {
      if (all[index].terms().size() != saved.polynomial->terms().size())
        continue;
      const Rational factor = all[index].isZero() ? Rational(1)
                                                  : largestCoefficient(all[index]) /
                                                        largestCoefficient(*saved.polynomial);
      saved.counterparts.push_back({index, &all[index], factor});
      if (saved.isEquation)
        saved.counterparts.push_back({index, &all[index], -factor});
    }
    return saved;
  }

  std::optional<EmptinessCertificate> extend(const Renaming& renaming,
                                             std::vector<SavedConstraint> constraints) {
    for (SavedConstraint& constraint : constraints) {
      std::erase_if(constraint.counterparts, [&](const Counterpart& other) {
        return constraint.distance(other, renaming) > likeness;
      });
      if (constraint.counterparts.empty())
        return std::nullopt;
    }
    if (renaming.size() == unknowns_.size()) {
      ++exactChecks_;
      EmptinessCertificate result = translated(renaming, constraints);
      return provesEmpty(result, *set_) ? std::optional(std::move(result)) : std::nullopt;
    }
    for (const Var target : targets_) {
      if (std::ranges::any_of(renaming, [&](const auto& pair) { return pair.second == target; }))
        continue;
      if (++pairings_ > mostPairings || exactChecks_ >= mostExactChecks)
        break;
      Renaming longer = renaming;
      longer[unknowns_[renaming.size()]] = target;
      if (std::optional<EmptinessCertificate> result = extend(longer, constraints))
        return result;
    }
    return std::nullopt;
  }

  [[nodiscard]] EmptinessCertificate
  translated(Renaming renaming, const std::vector<SavedConstraint>& constraints) const {
    // The weight of a homogenisation, and any unknown that no constraint has, gets a new number.
    std::uint32_t fresh = targets_.empty() ? 0 : targets_.back().index + 1;
    const auto image = [&](Var var) {
      return renaming.try_emplace(var, Var{fresh++, var.sort}).first->second;
    };
    const auto imageOf = [&](const Monomial& monomial) {
      for (const Power& power : monomial.powers())
        image(power.var);
      return *renamed(monomial, renaming);
    };
    // The weight is the first inequality, and the sphere the last equation. Neither is saved.
    const std::size_t weights = saved_->coordinates.homogenisation ? 1 : 0;
    const auto counterpart = [&](bool isEquation, std::size_t index) {
      for (const SavedConstraint& saved : constraints)
        if (saved.isEquation == isEquation && saved.index == index) {
          Counterpart best = std::ranges::min(saved.counterparts, {}, [&](const auto& other) {
            return saved.distance(other, renaming);
          });
          best.index += isEquation ? 0 : weights;
          return best;
        }
      return Counterpart{isEquation ? derived_.equations.size() : 0, nullptr, 1};
    };

    EmptinessCertificate result{saved_->coordinates, saved_->squares};
    for (Coordinates::Elimination& step : result.coordinates.eliminations)
      step = {counterpart(true, step.equation).index, image(step.var)};
    result.coordinates.scaling.clear();
    for (const auto& [var, scale] : saved_->coordinates.scaling)
      result.coordinates.scaling[image(var)] = scale;
    if (auto& change = result.coordinates.homogenisation) {
      change->weight = image(change->weight);
      std::ranges::transform(change->unbounded, change->unbounded.begin(), image);
    }
    for (EmptinessCertificate::SumOfSquares& square : result.squares) {
      Rational scale = 1;
      for (std::size_t& factor : square.factors) {
        const Counterpart other = counterpart(false, factor);
        factor = other.index;
        scale *= other.factor;
      }
      std::ranges::transform(square.basis, square.basis.begin(), imageOf);
      for (std::vector<Rational>& row : square.gram)
        for (Rational& entry : row)
          entry /= scale;
    }
    for (const auto& [equation, multiplier] : saved_->multipliers) {
      const Counterpart other = counterpart(true, equation);
      std::vector<Term> terms;
      for (const Term& term : multiplier.terms())
        terms.push_back({term.coefficient / other.factor, imageOf(term.monomial)});
      result.multipliers[other.index] += Polynomial::sum(std::move(terms));
    }
    return result;
  }

  const EmptinessCertificate* saved_;
  const BasicSet* set_;
  Constraints derived_;
  std::vector<Var> unknowns_;
  std::vector<Var> targets_;
  std::size_t pairings_ = 0;
  std::size_t exactChecks_ = 0;
};

} // namespace

EmptinessCertificate withConstraints(EmptinessCertificate certificate, const BasicSet& set) {
  const Constraints plain = constraintsOf(set, {}).value();
  const std::size_t weights = certificate.coordinates.homogenisation ? 1 : 0;
  for (const EmptinessCertificate::SumOfSquares& square : certificate.squares)
    for (const std::size_t factor : square.factors)
      if (factor >= weights && factor - weights < plain.inequalities.size())
        certificate.inequalities[factor] = plain.inequalities[factor - weights];
  const auto addEquation = [&](std::size_t index) {
    if (index < plain.equations.size())
      certificate.equations[index] = plain.equations[index];
  };
  for (const Coordinates::Elimination& step : certificate.coordinates.eliminations)
    addEquation(step.equation);
  for (const auto& [index, multiplier] : certificate.multipliers)
    addEquation(index);
  return certificate;
}

std::optional<EmptinessCertificate> refit(const EmptinessCertificate& certificate,
                                          const BasicSet& set) {
  if (provesEmpty(certificate, set))
    return certificate;
  if (certificate.inequalities.empty() && certificate.equations.empty())
    return std::nullopt;
  return Refitting(certificate, set, constraintsOf(set, {}).value()).run();
}

} // namespace invgen::check
