#include "check/Refit.h"

#include "check/EmptinessJson.h"
#include "engines/Certification.h"

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <random>

namespace invgen::check {
namespace {

using Unknowns = std::vector<Polynomial>;
using Problem = std::vector<Formula> (*)(const Unknowns&, const Rational& margin);

/// A step of a filter leaves an ellipse.
std::vector<Formula> filterStep(const Unknowns& v, const Rational& margin) {
  const auto energy = [](const Polynomial& a, const Polynomial& b) { return a * a + 2 * b * b; };
  const Polynomial next = Rational(1, 2) * v[0] - Rational(1, 4) * v[1] + v[2];
  return {atMost(energy(v[0], v[1]), 100), within(v[2], {-1, 2}), equal(v[3], next),
          greater(energy(v[3], Rational(1, 2) * v[0]), 120 * margin)};
}

/// Two of its unknowns can change places.
std::vector<Formula> symmetric(const Unknowns& v, const Rational& margin) {
  const Polynomial norm = v[1] * v[1] + v[3] * v[3];
  return {atLeast(v[0], 3 * norm + 2), equal(v[2], v[0] + v[1] * v[3]), less(v[2], norm + margin),
          within(v[1], {-3, 4}), within(v[3], {-3, 4})};
}

/// With other numbers for the unknowns, and the constraints scaled and in another order.
BasicSet shuffled(Problem problem, const Rational& margin, unsigned seed) {
  std::mt19937 random(seed);
  Unknowns unknowns;
  for (std::uint32_t index = 0; index < 4; ++index)
    unknowns.emplace_back(Var{index + seed});
  std::ranges::shuffle(unknowns, random);
  std::vector<Formula> parts = problem(unknowns, margin);
  std::ranges::shuffle(parts, random);
  BasicSet set = disjunctiveNormalForm(Formula::all(parts), 1).value().at(0);
  for (Polynomial& equation : set.zero)
    equation *= seed % 2 == 0 ? 1 : -3;
  for (Polynomial& inequality : set.positive)
    inequality *= 1 + seed;
  return set;
}

TEST(Refit, ASavedCertificateSurvivesRenumbering) {
  for (const Problem problem : {filterStep, symmetric}) {
    const auto found = engines::sumOfSquaresCertifier({})("", shuffled(problem, 1, 0));
    ASSERT_EQ(found.size(), 1);
    const EmptinessCertificate saved = emptinessCertificateFromJson(toJson(found[0])).value();
    for (unsigned seed = 1; seed <= 8; ++seed) {
      const BasicSet set = shuffled(problem, 1, seed);
      EXPECT_FALSE(provesEmpty(saved, set));
      const std::optional<EmptinessCertificate> fitted = refit(saved, set);
      EXPECT_TRUE(fitted && provesEmpty(*fitted, set)) << seed;
    }
  }
}

TEST(Refit, FitsNoSetThatHasAPoint) {
  const auto found = engines::sumOfSquaresCertifier({})("", shuffled(filterStep, 1, 0));
  EXPECT_FALSE(refit(found.at(0), shuffled(filterStep, Rational(1, 2), 1)));
}

} // namespace
} // namespace invgen::check
