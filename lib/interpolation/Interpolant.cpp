#include "interpolation/Interpolant.h"

#include <algorithm>
#include <fmt/core.h>

namespace invgen::interpolation {
namespace {

/// A polynomial that is nonnegative wherever the formula holds.
Polynomial nonnegativeUnder(const Formula& formula) {
  if (formula.isAtom() && (formula.atom().relation == Relation::NonNegative ||
                           formula.atom().relation == Relation::Positive))
    return formula.atom().polynomial;
  return formula.isFalse() ? -1 : 0;
}

/// The first case that is not shown to contradict `excluded`.
std::optional<std::size_t> firstOpenCase(const Separator::Evidence& evidence,
                                         const std::vector<BasicSet>& cases,
                                         const Formula& excluded, const Deadline& deadline) {
  const auto holds = [&](const Reason& reason, const BasicSet& set) {
    if (!reason.certificate)
      return excludes(set, excluded, {deadline});
    const std::optional<BasicSet> confined = confine(set, reason.bounds, {deadline});
    return confined && provesEmpty(*reason.certificate,
                                   whereNonnegative(*confined, nonnegativeUnder(excluded)));
  };
  for (const auto& [index, reason] : evidence)
    if (index >= cases.size() || !holds(reason, cases[index]))
      return index;
  return std::nullopt;
}

std::optional<std::string> findFlaw(const Separator& separator, const Sides& sides,
                                    const Deadline& deadline) {
  if (!std::ranges::includes(sides.shared, separator.formula.variables()))
    return "the interpolant has an unknown that is not shared";
  if (const auto open = firstOpenCase(separator.a, sides.a, !separator.formula, deadline))
    return fmt::format("case {} of A is not shown to imply the interpolant", *open);
  if (const auto open = firstOpenCase(separator.b, sides.b, separator.formula, deadline))
    return fmt::format("case {} of B is not shown to contradict the interpolant", *open);
  return std::nullopt;
}

} // namespace

std::optional<Sides> sidesOf(const Formula& a, const Formula& b) {
  std::optional<std::vector<BasicSet>> casesOfA = disjunctiveNormalForm(a, maxCases);
  std::optional<std::vector<BasicSet>> casesOfB = disjunctiveNormalForm(b, maxCases);
  if (!casesOfA || !casesOfB)
    return std::nullopt;
  Sides sides{std::move(*casesOfA), std::move(*casesOfB)};
  std::ranges::set_intersection(a.variables(), b.variables(), std::back_inserter(sides.shared));
  return sides;
}

Formula Interpolant::formula() const {
  std::vector<Formula> options;
  for (const std::vector<Separator>& disjunct : disjuncts) {
    std::vector<Formula> conjuncts;
    for (const Separator& separator : disjunct)
      conjuncts.push_back(separator.formula);
    options.push_back(Formula::all(std::move(conjuncts)));
  }
  return Formula::any(std::move(options));
}

BasicSet whereNonnegative(BasicSet set, const Polynomial& polynomial) {
  set.nonnegative.push_back(polynomial);
  return set;
}

std::optional<std::string> findFlaw(const Interpolant& interpolant, const Sides& sides,
                                    const Deadline& deadline) {
  for (std::size_t i = 0; i < sides.a.size(); ++i)
    if (std::ranges::none_of(interpolant.disjuncts, [&](const auto& disjunct) {
          return std::ranges::all_of(disjunct, [&](const auto& s) { return s.a.contains(i); });
        }))
      return fmt::format("nothing covers case {} of A", i);
  for (const std::vector<Separator>& disjunct : interpolant.disjuncts) {
    for (std::size_t j = 0; j < sides.b.size(); ++j)
      if (std::ranges::none_of(disjunct, [&](const auto& s) { return s.b.contains(j); }))
        return fmt::format("nothing covers case {} of B", j);
    for (const Separator& separator : disjunct)
      if (std::optional<std::string> flaw = findFlaw(separator, sides, deadline))
        return flaw;
  }
  return std::nullopt;
}

} // namespace invgen::interpolation
