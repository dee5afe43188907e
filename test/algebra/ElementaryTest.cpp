#include "algebra/Elementary.h"

#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <random>

namespace invgen {
namespace {

Interval between(double low, double high) {
  return {Rational::fromDouble(low), Rational::fromDouble(high)};
}

/// Holds the true value that the C library has rounded.
Interval near(double value) {
  return between(value - std::abs(value) * 1e-14, value + std::abs(value) * 1e-14);
}

TEST(Elementary, EnclosesWhatTheLibraryComputes) {
  const std::map<std::string, double (*)(double)> functions{
      {"sin", std::sin},   {"cos", std::cos},     {"tan", std::tan},   {"asin", std::asin},
      {"acos", std::acos}, {"atan", std::atan},   {"sinh", std::sinh}, {"cosh", std::cosh},
      {"tanh", std::tanh}, {"exp", std::exp},     {"exp2", std::exp2}, {"log", std::log},
      {"log2", std::log2}, {"log10", std::log10}, {"cbrt", std::cbrt}};
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit;
  for (const auto& [name, function] : functions) {
    const Elementary* elementary = Elementary::named(name);
    ASSERT_NE(elementary, nullptr) << name;
    unsigned compared = 0;
    for (int round = 0; round < 400; ++round) {
      const double low = (unit(random) - 0.5) * (round % 2 == 0 ? 2 : 40);
      const double width = std::pow(10, 1 - 4 * unit(random));
      const Interval values = elementary->enclose(between(low, low + width));
      for (int step = 0; step <= 20; ++step)
        if (const double value = function(std::min(low + width * step / 20, low + width));
            std::isfinite(value)) {
          EXPECT_FALSE(intersect(values, near(value)).isEmpty()) << name << " from " << low;
          ++compared;
        }
    }
    EXPECT_GT(compared, 2000) << name;
  }
}

TEST(Elementary, IsTightAtAPointAndFollowsTurningPoints) {
  const auto enclose = [](const char* name, double low, double high) {
    return Elementary::named(name)->enclose(between(low, high));
  };
  EXPECT_TRUE(near(std::tan(0.3)).contains(enclose("tan", 0.3, 0.3)));
  EXPECT_TRUE(enclose("sin", 1.5, 1.6).contains(1));
  EXPECT_FALSE(enclose("sin", 1.4, 1.5).contains(1));
  EXPECT_TRUE(enclose("cos", 3, 3.2).contains(-1));
  EXPECT_TRUE(enclose("cosh", -1, 2).contains(1));
  EXPECT_FALSE(enclose("tan", 1.5, 1.6).isBounded());
  EXPECT_FALSE(enclose("log", 0, 1).low);
  EXPECT_EQ(Elementary::named("gamma"), nullptr);
}

TEST(Elementary, EnclosesPowersOnBothSidesOfOne) {
  const Interval powers = enclosePower(between(0.5, 3), between(-2, 1));
  EXPECT_TRUE(powers.contains(Interval{Rational(1, 9), 4}));
  EXPECT_TRUE(between(0.111, 4.001).contains(powers));
}

} // namespace
} // namespace invgen
