// Proofs about large arrays, against a model of them, and with no engine that refutes.

#include "Loaded.h"
#include "engines/Engine.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <random>

namespace invgen::engines {
namespace {

/// Fills and copies over two arrays, with the values that they have when `n` is at its largest.
class RandomBuffers {
public:
  explicit RandomBuffers(unsigned seed) : random_(seed) {
    for (int line = 0; line < 4; ++line)
      addStatement();
  }

  [[nodiscard]] int largest() const { return std::ranges::max(arrays_[0]); }

  [[nodiscard]] bool provesBelow(int bound) const {
    const test::Loaded loaded(
        "#include <string.h>\nshort a[600], b[600]; int main() { int n = unknown(), j = unknown();"
        "assume(0 <= n && n <= 100 && 0 <= j && j < 600);" +
        body_ + "assert(a[j] < " + std::to_string(bound) + "); }");
    bool isProved = false;
    Search search(loaded.graph, {.deadline = Deadline::in(60)}, {}, {0},
                  {.proof = [&](const check::Proof&) { isProved = true; }});
    findEngine("intervals")->run(search);
    return isProved;
  }

private:
  static constexpr std::size_t most = 100;

  void addStatement() {
    const std::size_t target = random_() % 3 / 2;
    const std::size_t source = random_() % 2;
    const std::size_t to = random_() % 150;
    const std::size_t from = random_() % 150;
    const auto value = static_cast<std::int16_t>(1 + random_() % 9);
    const auto place = [](std::size_t array, std::size_t index) {
      return std::string(array == 0 ? "(a + " : "(b + ") + std::to_string(index) + ")";
    };
    std::int16_t* written = &arrays_.at(target).at(to);
    const std::int16_t* read = &arrays_.at(source).at(from);
    const std::string digit = std::to_string(value);
    switch (random_() % 4) {
    case 0:
      body_ += "memset(" + place(target, to) + ", " + digit + ", 2 * n + 1);";
      std::memset(written, value, 2 * most + 1);
      break;
    case 1:
      body_ += "memmove(" + place(target, to) + ", " + place(source, from) + ", 2 * n);";
      std::memmove(written, read, 2 * most);
      break;
    case 2:
      body_ += "for (int i = 0; i < n; i++)" + place(target, to) + "[i] = " + place(source, from) +
               "[i] / 2 + " + digit + ";";
      for (std::size_t i = 0; i < most; ++i)
        written[i] = static_cast<std::int16_t>(read[i] / 2 + value);
      break;
    default:
      body_ += place(target, to) + "[n] = " + place(source, from) + "[n] + " + digit + ";";
      written[most] = static_cast<std::int16_t>(read[most] + value);
    }
  }

  std::mt19937 random_;
  std::array<std::array<std::int16_t, 600>, 2> arrays_{};
  std::string body_;
};

TEST(Buffers, NoValueOfAnElementIsRuledOut) {
  unsigned bounded = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    const RandomBuffers random(seed);
    EXPECT_FALSE(random.provesBelow(random.largest())) << "seed " << seed;
    bounded += random.provesBelow(3000) ? 1 : 0;
  }
  EXPECT_GE(bounded, 20);
}

} // namespace
} // namespace invgen::engines
