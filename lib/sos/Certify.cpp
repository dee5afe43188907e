#include "sos/Certify.h"

#include "sos/Coordinates.h"
#include "sos/Rounding.h"
#include "sos/Sampling.h"

#include <algorithm>

namespace invgen::sos {
namespace {

constexpr unsigned maxDegree = 16;

unsigned degreeOf(const BasicSet& set) {
  unsigned degree = 2;
  for (const auto* polynomials : {&set.nonnegative, &set.positive, &set.zero})
    for (const Polynomial& polynomial : *polynomials)
      degree = std::max(degree, polynomial.degree());
  return degree + (degree % 2);
}

/// The number of monomials up to a degree: the size of a dense program.
double denseSize(std::size_t variables, unsigned degree) {
  double size = 1;
  for (unsigned k = 1; k <= degree; ++k)
    size = size * static_cast<double>(variables + k) / k;
  return size;
}

/// The bounded unknowns, such as rounding errors, that move no constraint by more than a trifle.
std::vector<Var> negligibleUnknowns(const BasicSet& set, const Scaling& scaling) {
  const std::optional<Constraints> scaled =
      constraintsOf({set.nonnegative, set.positive, set.zero}, {.scaling = scaling});
  if (!scaled)
    return {};
  std::map<Var, Rational> influence;
  for (const auto* polynomials : {&scaled->inequalities, &scaled->equations})
    for (const Polynomial& polynomial : *polynomials) {
      if (polynomial.degree() == 1 && polynomial.variables().size() == 1)
        continue;
      const Rational unit = unitOf(polynomial);
      for (const Term& term : polynomial.terms())
        for (const Power& power : term.monomial.powers())
          influence[power.var] = std::max(influence[power.var], term.coefficient.abs() * unit);
    }
  std::vector<Var> result;
  for (const auto& [var, range] : set.box)
    if (range.isBounded() && !range.isPoint() && influence[var] < Rational(1, 10'000))
      result.push_back(var);
  return result;
}

/// The set with those unknowns at their centres. Its inequalities keep their numbers, so that a
/// decomposition for it also fits the set itself, with the unknowns' effect in the residual.
BasicSet withoutUnknowns(BasicSet set, const std::vector<Var>& unknowns, const Scaling& scaling) {
  for (const Var var : unknowns) {
    const Interval& range = set.box[var];
    set.box[var] = Interval::point(
        std::clamp(scaling.at(var).centre, range.low.value_or(0), range.high.value_or(0)));
  }
  return set;
}

std::optional<EmptinessCertificate> solve(const Program& program, const BasicSet& set,
                                          const Deadline& deadline) {
  const std::optional<Solution> solution = program.maximiseMargin(deadline);
  if (!solution || solution->objective <= 0)
    return std::nullopt;
  return roundToCertificate(solution->decompositions.front(), set);
}

/// 0 >= margin > 0 on the set.
Program contradiction(const BasicSet& set, const Relaxation& relaxation) {
  Program program;
  program.requirePositive({}, set, relaxation);
  return program;
}

} // namespace

std::optional<EmptinessCertificate> certifyEmptyBy(const Relaxation& relaxation,
                                                   const BasicSet& set, const Deadline& deadline) {
  return solve(contradiction(set, relaxation), set, deadline);
}

std::optional<EmptinessCertificate> certifyEmpty(const BasicSet& set, unsigned effort,
                                                 const Deadline& deadline) {
  const Scaling scaling = chooseScaling(set);
  if (!samplePoints(set, scaling, 4, 1).empty())
    return std::nullopt;

  const bool bounded = std::ranges::all_of(set.variables(), [&](Var var) {
    return set.box.contains(var) && set.box.at(var).isBounded();
  });
  const bool emptyBox =
      std::ranges::any_of(set.box, [](const auto& entry) { return entry.second.isEmpty(); });
  const std::vector<Var> negligible =
      emptyBox ? std::vector<Var>() : negligibleUnknowns(set, scaling);
  const BasicSet core = withoutUnknowns(set, negligible, scaling);
  const std::size_t variables = scaling.size() - negligible.size();
  const double budget = 130 << std::min(effort, 4U);
  const unsigned least = degreeOf(set);

  for (unsigned degree = least; degree <= std::min(maxDegree, least + 4 + (2 * effort));
       degree += 2) {
    const double limit = degree == least ? 8 * budget : budget;
    const bool sparse = denseSize(variables, degree) > limit;
    const Relaxation plain{.degree = degree, .sparse = sparse, .scaling = scaling};
    std::vector<std::pair<const BasicSet*, Relaxation>> attempts{{&core, plain}};
    if (!negligible.empty())
      attempts.emplace_back(&set, plain);
    if (degree <= least + 2 && variables <= 8 + (4 * effort))
      attempts.emplace_back(&core, plain).second.products = true;
    if (!bounded && degree > 2)
      attempts.emplace_back(&core, plain).second.homogenise = true;

    for (const auto& [model, relaxation] : attempts) {
      if (deadline.passed())
        return std::nullopt;
      if (const Program program = contradiction(*model, relaxation);
          static_cast<double>(program.size()) <= limit)
        if (std::optional<EmptinessCertificate> certificate = solve(program, set, deadline))
          return certificate;
    }
    if (sparse)
      break;
  }
  return std::nullopt;
}

} // namespace invgen::sos
