// The executor's reading of library calls and of bits, against this machine's. The checker alone
// must never rule out the value that a run has, and must rule out one that lies well away.

#include "Loaded.h"
#include "check/Checker.h"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <random>
#include <sstream>

namespace invgen::check {
namespace {

std::string literalOf(double value) {
  std::ostringstream text;
  text << std::hexfloat << value;
  return text.str();
}

/// Whether `expression` is shown never to be `value`, for `x` from `low` to `high`.
bool rulesOut(const std::string& type, double low, double high, const std::string& expression,
              double value) {
  const test::Loaded loaded("#include <math.h>\nvoid f(" + type + " x) { assume(" + literalOf(low) +
                            " <= x && x <= " + literalOf(high) +
                            "); union { float f; unsigned u; } pun; assert((double)(" + expression +
                            ") != " + literalOf(value) + "); }");
  return std::holds_alternative<Proof>(
      checkArgument(loaded.graph, {.properties = {0}}, nullptr, Deadline::in(20)));
}

template <class Argument>
using Meanings = std::map<std::string, double (*)(Argument)>;

TEST(Intrinsics, NoResultOnAFloatIsRuledOut) {
  const Meanings<float> meanings{
      {"sinf(x)", [](float x) -> double { return std::sin(x); }},
      {"cosf(x) - x", [](float x) -> double { return std::cos(x) - x; }},
      {"tanf(x / 8)", [](float x) -> double { return std::tan(x / 8); }},
      {"expf(-x)", [](float x) -> double { return std::exp(-x); }},
      {"log(x)", [](float x) { return std::log(double{x}); }},
      {"powf(x, 1.5f)", [](float x) -> double { return std::pow(x, 1.5F); }},
      {"fmodf(x, 0.7f)", [](float x) -> double { return std::fmod(x, 0.7F); }},
      {"roundf(x)", [](float x) -> double { return std::round(x); }},
      {"1 / sqrtf(x)", [](float x) -> double { return 1 / std::sqrt(x); }},
      {"(pun.f = x, pun.u)", [](float x) -> double { return std::bit_cast<unsigned>(x); }},
      {"(pun.f = -x, pun.u >> 23)",
       [](float x) -> double { return std::bit_cast<unsigned>(-x) >> 23U; }}};
  std::mt19937 random(1);
  for (const auto& [expression, meaning] : meanings)
    for (int round = 0; round < 6; ++round) {
      const float x = std::uniform_real_distribution(0.2F, 6.0F)(random);
      const double low = round % 2 == 0 ? x : x - 0.1;
      const double high = round % 3 == 0 ? x : x + 0.5;
      EXPECT_FALSE(rulesOut("float", low, high, expression, meaning(x))) << expression << x;
      EXPECT_TRUE(rulesOut("float", low, high, expression, 3 * std::abs(meaning(x)) + 10))
          << expression << x;
    }
}

TEST(Intrinsics, NoResultOnAWordIsRuledOut) {
  const Meanings<unsigned> meanings{
      {"__builtin_clz(x)", [](unsigned x) -> double { return std::countl_zero(x); }},
      {"__builtin_ctz(x)", [](unsigned x) -> double { return std::countr_zero(x); }},
      {"__builtin_popcount(x)", [](unsigned x) -> double { return std::popcount(x); }},
      {"__builtin_bswap32(x)", [](unsigned x) -> double { return __builtin_bswap32(x); }},
      {"1u << x % 32", [](unsigned x) -> double { return 1U << x % 32; }},
      {"__builtin_mul_overflow(x, 999u, &pun.u)",
       [](unsigned x) -> double { return x > ~0U / 999 ? 1 : 0; }},
      {"(pun.u = x, pun.f)", [](unsigned x) -> double { return std::bit_cast<float>(x); }}};
  std::mt19937 random(2);
  for (const auto& [expression, meaning] : meanings)
    for (int round = 0; round < 6; ++round) {
      const unsigned x = 3 + (random() >> (2 + random() % 24));
      const double high = x + round % 3;
      EXPECT_FALSE(rulesOut("unsigned", x - 2, high, expression, meaning(x))) << expression << x;
      EXPECT_TRUE(rulesOut("unsigned", x, x, expression, 2 * meaning(x) + 1)) << expression << x;
    }
}

} // namespace
} // namespace invgen::check
