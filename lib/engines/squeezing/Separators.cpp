#include "engines/squeezing/Separators.h"

#include "interpolation/Interpolation.h"

#include <algorithm>

namespace invgen::engines {
namespace {

using interpolation::Sides;

Sides sidesAt(CutId cut, const States& reached, const States& doomed, const Search& search) {
  return {reached[cut], doomed[cut], search.graph().cuts()[cut].state};
}

interpolation::Settings settingsFor(const Search& search) {
  const unsigned effort = std::min(search.settings().effort, 3U);
  const unsigned degree = search.settings().maxDegree.value_or(effort < 2 ? 2 : 4);
  return {.maxDegree = degree,
          .maxRelaxation = std::max(degree, 4 + (2 * effort)),
          .maxSize = 400U << effort,
          .work = 30'000U << effort,
          .deadline = search.settings().deadline};
}

bool meetByZ3(const Sides& sides, const interpolation::Settings& settings) {
  const smt::Budget budget{settings.deadline.atMost(1), 10 * settings.work};
  return interpolation::decide(sides.both(), budget) == smt::Answer::Sat;
}

/// Z3 is quick on linear sets. Nonlinear ones must not wait for it, so a descent looks at those.
bool evidentlyMeet(const Sides& sides, const interpolation::Settings& settings) {
  const Formula both = sides.both();
  return both.degree() <= 1 ? meetByZ3(sides, settings)
                            : interpolation::hasEvidentPoint(both, settings.deadline);
}

} // namespace

std::variant<Separators, Meeting, NoSeparator> separate(const States& reached, const States& doomed,
                                                        const Search& search) {
  const interpolation::Settings settings = settingsFor(search);
  for (CutId cut = 1; cut < reached.size(); ++cut)
    if (evidentlyMeet(sidesAt(cut, reached, doomed, search), settings))
      return Meeting{};

  Separators result(reached.size());
  for (CutId cut = 1; cut < reached.size(); ++cut) {
    const Sides sides = sidesAt(cut, reached, doomed, search);
    if (const auto separator = interpolation::findSeparator(sides, settings))
      result[cut] = separator->formula;
    else if (meetByZ3(sides, settings))
      return Meeting{};
    else if (const auto combination = interpolation::findCombination(sides, settings))
      result[cut] = combination->formula();
    else
      return NoSeparator{};
  }
  return result;
}

std::optional<Formula> separateInductively(const States& reached, const States& doomed, CutId cut,
                                           const std::vector<Dynamics::Iteration>& iterations,
                                           const Rational& rate, const Search& search) {
  interpolation::Settings settings = settingsFor(search);
  settings.constrain = [&](sos::Program& program, const sos::Expression& h,
                           const sos::Relaxation& relaxation) {
    for (const auto& [guard, next] : iterations) {
      const sos::Expression gain = h.substitute(next) - rate * h;
      // A conserved quantity gains nothing, and so leaves no margin.
      if (rate == 1)
        program.requireNonnegative(gain, guard, relaxation);
      else
        program.requirePositive(gain, guard, relaxation);
    }
  };
  const auto separator = findSeparator(sidesAt(cut, reached, doomed, search), settings);
  return separator ? std::optional(separator->formula) : std::nullopt;
}

} // namespace invgen::engines
