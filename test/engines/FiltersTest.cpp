// Bounds on random filters in `float`, against their worst runs, and with no engine that refutes.

#include "Loaded.h"
#include "engines/Engine.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace invgen::engines {
namespace {

/// y = gain * x + a1 * y1 + a2 * y2, one section after another, with poles of one radius.
class RandomCascade {
public:
  RandomCascade(unsigned seed, double radius) : length_(static_cast<int>(25 / (1 - radius))) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> angle(0.1, 3);
    for (unsigned count = 1 + seed % 3; count > 0; --count)
      sections_.push_back({static_cast<float>(1 - radius),
                           static_cast<float>(2 * radius * std::cos(angle(random))),
                           static_cast<float>(-radius * radius)});
  }

  /// The last output of the run whose inputs have the signs of the impulse response, reversed.
  [[nodiscard]] double worstRun() const {
    std::vector<float> inputs(length_);
    inputs[0] = 1;
    const std::vector<float> response = outputsOf(inputs);
    for (int t = 0; t < length_; ++t)
      inputs[t] = response[length_ - 1 - t] < 0 ? -1 : 1;
    return outputsOf(inputs).back();
  }

  /// With the past outputs in variables, or in rings.
  [[nodiscard]] bool provesBelow(double bound, bool hasRings) const {
    std::string state;
    std::string step;
    for (std::size_t i = 0; i < sections_.size(); ++i) {
      const auto [gain, a1, a2] = sections_[i];
      state += fmt::format("float p{0} = 0, q{0} = 0, r{0}[2] = {{0}};", i);
      step += fmt::format(
          fmt::runtime(hasRings ? "x = {1:a}f * x + {2:a}f * r{0}[!k] + {3:a}f * r{0}[k];"
                                  "r{0}[k] = x;"
                                : "x = {1:a}f * x + {2:a}f * p{0} + {3:a}f * q{0};"
                                  "q{0} = p{0}; p{0} = x;"),
          i, gain, a1, a2);
    }
    const test::Loaded loaded(
        fmt::format("float sample(void); int main() {{ {} for (int k = 0;; k = (k + 1) % 2) {{"
                    "float x = sample(); assume(x >= -1 && x <= 1); {} assert(x < {:a}); }} }}",
                    state, step, bound));
    bool isProved = false;
    Search search(loaded.graph, {.deadline = Deadline::in(60)}, {}, {0},
                  {.proof = [&](const check::Proof&) { isProved = true; }});
    findEngine("filters")->run(search);
    return isProved;
  }

private:
  struct Section {
    float gain;
    float a1;
    float a2;
  };

  [[nodiscard]] std::vector<float> outputsOf(std::vector<float> signal) const {
    for (const auto [gain, a1, a2] : sections_) {
      float p = 0;
      float q = 0;
      for (float& x : signal) {
        x = gain * x + a1 * p + a2 * q;
        q = std::exchange(p, x);
      }
    }
    return signal;
  }

  int length_;
  std::vector<Section> sections_;
};

TEST(Filters, BoundsARandomCascadeWithinTwoPercentOfItsWorstRun) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const RandomCascade cascade(seed, 0.5 + 0.04 * seed);
    const double worst = cascade.worstRun();
    EXPECT_FALSE(cascade.provesBelow(worst, seed % 2 == 0)) << "seed " << seed;
    EXPECT_TRUE(cascade.provesBelow(worst * 1.02, seed % 2 == 0)) << "seed " << seed;
  }
}

TEST(Filters, PaysForRoundingWithPolesNearOne) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    const RandomCascade cascade(3 * seed, seed < 3 ? 0.999 : 0.9999);
    const double worst = cascade.worstRun();
    EXPECT_FALSE(cascade.provesBelow(worst, false)) << "seed " << seed;
    EXPECT_TRUE(cascade.provesBelow(worst * 1.1, false)) << "seed " << seed;
  }
}

} // namespace
} // namespace invgen::engines
