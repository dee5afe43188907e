#include "sos/Certify.h"

#include "check/EmptinessJson.h"

#include "sos/Unknowns.h"

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>
#include <random>

namespace invgen::sos {
namespace {

bool certified(const BasicSet& set) {
  const std::optional<EmptinessCertificate> certificate = certifyEmpty(set, 0, Deadline::never());
  return certificate && provesEmpty(*certificate, set);
}

/// The states in the unit ball, scaled by `size`, from which a step of a dense linear filter leaves
/// the ball shrunk by `margin`. Each step is a reflection times 0.9, plus an input of up to 0.1.
BasicSet filterEscape(std::uint32_t order, const Rational& margin, const Rational& boxRadius,
                      const Rational& roundingError = 0) {
  const Rational size = 250;
  const Var input{order};
  BasicSet set{.box = {{input, Interval::around(size / 10)}}};
  std::mt19937 random(order);
  std::vector<Rational> normal;
  Rational length;
  Polynomial along;
  for (std::uint32_t i = 0; i < order; ++i) {
    normal.emplace_back(1 + (random() % 9));
    length += normal[i] * normal[i];
    along += normal[i] * Polynomial(Var{i});
    set.box[Var{i}] = Interval::around(boxRadius);
  }
  Polynomial before = size * size;
  Polynomial after = -size * size * (1 + margin);
  for (std::uint32_t i = 0; i < order; ++i) {
    Polynomial next = Rational(9, 10) * (Var{i} - along * (2 * normal[i] / length));
    if (i == 0)
      next += input;
    if (!roundingError.isZero()) {
      next += Var{order + 1 + i};
      set.box[Var{order + 1 + i}] = Interval::around(roundingError);
    }
    before -= Polynomial(Var{i}).pow(2);
    after += next.pow(2);
  }
  set.nonnegative = {before, after};
  return set;
}

TEST(CertifyEmpty, SmallFilter) { EXPECT_TRUE(certified(filterEscape(2, {1, 100'000}, 300))); }

TEST(CertifyEmpty, LargeFilter) { EXPECT_TRUE(certified(filterEscape(24, {1, 100'000}, 300))); }

TEST(CertifyEmpty, FilterInALooseBox) {
  EXPECT_TRUE(certified(filterEscape(10, {1, 100'000}, Rational::powerOfTwo(127))));
}

TEST(CertifyEmpty, FilterWithRoundingErrors) {
  EXPECT_TRUE(certified(filterEscape(10, {1, 10'000}, 300, {1, 100'000})));
  EXPECT_TRUE(certified(filterEscape(4, {1, 10'000}, Rational::powerOfTwo(127), {1, 100'000})));
}

TEST(CertifyEmpty, FilterThatEscapes) {
  EXPECT_FALSE(certified(filterEscape(2, {-1, 100'000}, 300)));
  EXPECT_FALSE(certified(filterEscape(20, {-1, 100'000}, 300)));
}

TEST(CertifyEmpty, QuarticLevelSetOfAQuadraticMap) {
  const Polynomial v = x.pow(4) + y.pow(4) + x * x * y * y;
  const Polynomial next = v.substitute({{Var{0}, Rational(1, 2) * x + Rational(1, 5) * y * y},
                                        {Var{1}, Rational(7, 10) * y - Rational(1, 10) * x * y}});
  EXPECT_TRUE(certified({.nonnegative = {1 - v, next - 1}}));
  EXPECT_FALSE(certified({.nonnegative = {1 - v, 10 * next - 1}}));
}

TEST(CertifyEmpty, TinyDiscsFarFromTheOrigin) {
  const Rational r(1, 1000);
  const Polynomial u = x - 1'000'000;
  EXPECT_TRUE(
      certified({.nonnegative = {r * r - u * u - y * y, r * r - (u - 3 * r).pow(2) - y * y}}));
}

TEST(CertifyEmpty, UnboundedSetsAndEquations) {
  EXPECT_TRUE(certified({.nonnegative = {y - x * x - 1, -y - z * z}}));
  EXPECT_TRUE(certified({.zero = {x * x + y * y - 1, x * x + y * y - 2}}));
  EXPECT_TRUE(certified({.zero = {y - x * x - 1, y + x * x + 1}}));
  EXPECT_TRUE(certified({.nonnegative = {x * y - 1}, .zero = {x * x + y * y - 1}}));
}

TEST(CertifyEmpty, ProductsOfBounds) {
  EXPECT_TRUE(certified({.nonnegative = {x - 1, y - 1, Rational(1, 2) - x * y},
                         .box = {{Var{0}, {1, 50}}, {Var{1}, {1, 50}}}}));
}

TEST(CertifyEmpty, ConstantContradictions) {
  EXPECT_TRUE(certified({.nonnegative = {-1}}));
  EXPECT_FALSE(certified({}));
}

TEST(EmptinessCertificate, SurvivesJsonButNoChangedEntry) {
  const BasicSet set = filterEscape(3, {1, 1000}, 300);
  const nlohmann::json json = toJson(certifyEmpty(set, 0, Deadline::never()).value());
  const EmptinessCertificate certificate = emptinessCertificateFromJson(json).value();
  EXPECT_TRUE(provesEmpty(certificate, set));
  EXPECT_FALSE(provesEmpty(certificate, filterEscape(3, {-1, 1000}, 300)));

  EmptinessCertificate changed = certificate;
  changed.squares[0].gram[0][0] += 1;
  EXPECT_FALSE(provesEmpty(changed, set));
  changed.squares[0].gram[0][0] -= 2;
  EXPECT_FALSE(provesEmpty(changed, set));

  nlohmann::json damaged = json;
  damaged["squares"][0]["gram"][0][0] = "one";
  EXPECT_FALSE(emptinessCertificateFromJson(damaged));
  EXPECT_FALSE(emptinessCertificateFromJson(nlohmann::json::array()));
}

} // namespace
} // namespace invgen::sos
