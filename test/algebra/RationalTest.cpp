#include "algebra/Rational.h"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <random>

namespace invgen {
namespace {

TEST(Rational, ParsesFractionsAndDecimals) {
  EXPECT_EQ(Rational::parse("-12"), Rational(-12));
  EXPECT_EQ(Rational::parse("3/4"), Rational(3, 4));
  EXPECT_EQ(Rational::parse(".25"), Rational(1, 4));
  EXPECT_EQ(Rational::parse("1.5e-3"), Rational(3, 2000));
  for (const char* bad : {"", "-", "1/0", "1e", "1.2.3", "x", "1e999999999"})
    EXPECT_FALSE(Rational::parse(bad)) << bad;
}

TEST(Rational, PrintsDecimalsThatEnd) {
  EXPECT_EQ(Rational(-3, 4).toDecimal(), "-0.75");
  EXPECT_EQ(Rational::parse("1.5e-9")->toDecimal(), "1.5e-9");
  EXPECT_FALSE(Rational(1, 3).toDecimal());
}

TEST(Rational, KeepsDigitsInTheAskedDirection) {
  EXPECT_EQ(Rational(200, 3).toDigits(3), Rational(667, 10));
  EXPECT_EQ(Rational(200, 3).toDigits(3, Rational::Rounding::Down), Rational(666, 10));
  EXPECT_EQ(Rational(-200, 3).toDigits(1, Rational::Rounding::Up), Rational(-60));
}

TEST(Rational, RoundsAsTheHardwareDoes) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 5000; ++i) {
    const auto a = std::bit_cast<double>(random());
    const auto b = std::bit_cast<double>(random());
    const auto x = std::bit_cast<float>(static_cast<std::uint32_t>(random()));
    const auto y = std::bit_cast<float>(static_cast<std::uint32_t>(random()));
    if (std::isfinite(a) && std::isfinite(b)) {
      ASSERT_EQ((Rational::fromDouble(a) * Rational::fromDouble(b)).toDouble(), a * b);
    }
    if (std::isfinite(x) && std::isfinite(y) && y != 0) {
      ASSERT_EQ((Rational::fromDouble(x) / Rational::fromDouble(y)).toDouble(32), x / y);
    }
  }
}

TEST(Rational, BreaksTiesToEven) {
  EXPECT_EQ(Rational(16777217).toDouble(32), 16777216.0);
  EXPECT_EQ(Rational(16777219).toDouble(32), 16777220.0);
  EXPECT_EQ(Rational::powerOfTwo(-1075).toDouble(), 0.0);
}

TEST(Rational, RefusesToDivideByZero) { EXPECT_THROW(Rational(1, 0), std::domain_error); }

} // namespace
} // namespace invgen
