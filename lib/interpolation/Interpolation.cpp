#include "interpolation/Interpolation.h"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace invgen::interpolation {
namespace {

/// The constraints of a case that have only shared unknowns.
std::vector<Formula> sharedConstraints(const BasicSet& set, const std::vector<Var>& shared) {
  std::vector<Formula> result = formulaOf(set).conjuncts();
  std::erase_if(result, [&](auto& f) { return !std::ranges::includes(shared, f.variables()); });
  return result;
}

/// Where a case of A and one of B touch along a corner, no polynomial separates them, but the
/// shared constraints of one of the two may.
std::optional<Separator> separateByConstraints(const Sides& sides, const Settings& settings) {
  const smt::Budget budget = settings.queryBudget(10);
  for (const bool ofA : {true, false}) {
    const auto confirm = [&](const std::vector<Formula>& constraints) {
      const Formula all = Formula::all(constraints);
      return confirmByZ3(ofA ? all : !all, sides, budget);
    };
    std::vector<Formula> needed = sharedConstraints(ofA ? sides.a[0] : sides.b[0], sides.shared);
    std::optional<Separator> best = confirm(needed);
    for (std::size_t i = needed.size(); best && i-- > 0;) {
      std::vector<Formula> fewer = needed;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
      if (std::optional<Separator> shorter = confirm(fewer)) {
        best = std::move(shorter);
        needed = std::move(fewer);
      }
    }
    if (best)
      return best;
  }
  return std::nullopt;
}

/// Cheap polynomials first, since they generalise; then constraints; then dearer polynomials.
std::optional<Separator> separate(const Sides& sides, Settings settings) {
  const unsigned highest = std::exchange(settings.maxRelaxation, 2);
  if (std::optional<Separator> separator = findSeparator(sides, settings))
    return separator;
  if (std::optional<Separator> separator = separateByConstraints(sides, settings);
      separator && separator->formula.degree() <= settings.maxDegree)
    return separator;
  settings.maxRelaxation = highest;
  return highest > 2 ? findSeparator(sides, settings) : std::nullopt;
}

/// Separators that hold on all cases of A, and of which one fails on each case of B.
std::optional<std::vector<Separator>> findConjunction(const Sides& sides,
                                                      const Settings& settings) {
  std::vector<Separator> conjuncts;
  for (std::size_t j = 0; j < sides.b.size(); ++j) {
    const auto earlier = std::ranges::find_if(conjuncts, [&](const Separator& separator) {
      return excludes(sides.b[j], separator.formula, settings.queryBudget());
    });
    if (earlier != conjuncts.end())
      earlier->b[j] = {};
    else if (std::optional<Separator> found =
                 separate({sides.a, {sides.b[j]}, sides.shared}, settings))
      conjuncts.push_back({found->formula, std::move(found->a), {{j, found->b[0]}}});
    else
      return std::nullopt;
  }
  return conjuncts;
}

Settings withShareOfTime(Settings settings, double share) {
  settings.deadline = settings.deadline.atMost(settings.deadline.secondsLeft() * share);
  return settings;
}

bool isCompatible(const Sides& sides, const smt::Budget& budget) {
  return decide(sides.both(), budget) == smt::Answer::Sat;
}

} // namespace

std::optional<Interpolant> findCombination(const Sides& sides, const Settings& settings) {
  Settings brief = settings;
  brief.maxRelaxation = std::min(settings.maxRelaxation, 4U);
  if (auto conjuncts = sides.a.size() > 1 ? findConjunction(sides, brief) : std::nullopt)
    return Interpolant{{std::move(*conjuncts)}};

  Interpolant result;
  for (std::size_t i = 0; i < sides.a.size(); ++i) {
    std::optional<std::vector<Separator>> conjuncts =
        findConjunction({{sides.a[i]}, sides.b, sides.shared}, settings);
    if (!conjuncts)
      return std::nullopt;
    for (Separator& separator : *conjuncts)
      separator.a = {{i, separator.a[0]}};
    result.disjuncts.push_back(std::move(*conjuncts));
  }
  return result;
}

Result interpolate(const Sides& sides, const Settings& settings) {
  if (hasEvidentPoint(sides.both(), withShareOfTime(settings, 0.1).deadline))
    return Compatible{};

  std::optional<Interpolant> interpolant;
  if (std::optional<Separator> separator = findSeparator(sides, withShareOfTime(settings, 0.7)))
    interpolant = {{{std::move(*separator)}}};
  else if (isCompatible(sides, withShareOfTime(settings, 0.3).queryBudget(10)))
    return Compatible{};
  else
    interpolant = findCombination(sides, withShareOfTime(settings, 0.6));

  if (interpolant) {
    if (std::optional<std::string> flaw = findFlaw(*interpolant, sides, settings.deadline))
      return Undecided{std::move(*flaw)};
    return std::move(*interpolant);
  }
  if (isCompatible(sides, {withShareOfTime(settings, 0.9).deadline}))
    return Compatible{};
  return Undecided{fmt::format("found no interpolant of degree up to {} in the time allowed",
                               settings.maxDegree)};
}

} // namespace invgen::interpolation
