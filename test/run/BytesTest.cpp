#include "program/run/Bytes.h"

#include <gtest/gtest.h>

#include <cstring>
#include <random>

namespace invgen::run {
namespace {

using Fault = Bytes::Fault;
using Got = std::variant<Word, Fault>;

class TwoObjects : public testing::Test {
protected:
  static constexpr std::int64_t size = 24;

  void SetUp() override {
    ASSERT_TRUE(bytes.create(0, size, true));
    ASSERT_TRUE(bytes.create(1, size, false));
  }

  bool put(Word address, const Access& access, Word value) {
    return bytes.write(address, access, Type::unsignedInt(8 * access.bytes), value);
  }
  [[nodiscard]] Got get(Word address, const Access& access) const {
    const auto result = bytes.read(address, access, Type::unsignedInt(8 * access.bytes));
    if (const auto* fault = std::get_if<Fault>(&result))
      return *fault;
    return std::get<Word>(std::get<Bytes::Scalar>(result));
  }

  Program program{.objects = {{.size = size}, {.size = size}}};
  Bytes bytes{program};
  Word zeroed = baseOf(0);
  Word open = baseOf(1);
  Access pointer{.bytes = 8, .isPointer = true};
};

TEST_F(TwoObjects, ActsAsAnArrayOfBytesDoes) {
  std::mt19937_64 random(1);
  std::array<unsigned char, size> model{};
  for (int step = 0; step < 3000; ++step) {
    const std::int64_t width = std::int64_t{1} << (random() % 4);
    const Word at = random() % (size - width + 1);
    const Word from = random() % (size - width + 1);
    const Word value = random() >> (64 - (8 * width));
    if (step % 3 == 0) {
      ASSERT_TRUE(bytes.copy(zeroed + at, zeroed + from, width));
      std::memmove(&model.at(at), &model.at(from), width);
    } else if (step % 10 == 1) {
      ASSERT_TRUE(bytes.set(zeroed + at, width, value));
      std::memset(&model.at(at), static_cast<int>(value & 0xFFU), width);
    } else {
      ASSERT_TRUE(put(zeroed + at, {width}, value));
      for (std::int64_t i = 0; i < width; ++i)
        model.at(at + i) = value >> (8 * i);
    }
    Word expected = 0;
    for (std::int64_t i = 0; i < width; ++i)
      expected |= Word{model.at(from + i)} << (8 * i);
    ASSERT_EQ(get(zeroed + from, {width}), Got(expected));
  }
}

TEST_F(TwoObjects, FollowsTheTargetsByteOrder) {
  program.isBigEndian = true;
  put(zeroed, {4}, 0x01020304);
  EXPECT_EQ(get(zeroed, {1}), Got(Word{1}));
  EXPECT_EQ(get(zeroed + 3, {.bytes = 1, .bitOffset = 4, .bitWidth = 4}), Got(Word{4}));
}

TEST_F(TwoObjects, KnowsOnlyTheBitsThatWereWritten) {
  const Access field{.bytes = 1, .bitOffset = 2, .bitWidth = 3};
  put(open, field, 5);
  EXPECT_EQ(get(open, field), Got(Word{5}));
  EXPECT_EQ(get(open, {1}), Got(Fault::Unknown));
}

TEST_F(TwoObjects, CopiesPointersButShowsNoneOfTheirBits) {
  put(open, pointer, zeroed + 4);
  EXPECT_EQ(get(open, {1}), Got(Fault::Unknown));
  bytes.copy(open + 8, open, 8);
  EXPECT_EQ(get(open + 8, pointer), Got(zeroed + 4));
  put(open + 9, {1}, 0);
  EXPECT_EQ(get(open + 8, pointer), Got(Fault::Unknown));
}

TEST_F(TwoObjects, RejectsAnAccessOutsideALiveObject) {
  EXPECT_EQ(get(zeroed + size - 3, {4}), Got(Fault::Invalid));
  EXPECT_FALSE(put(zeroed - 1, {1}, 0));
  bytes.destroy(0);
  EXPECT_EQ(get(zeroed, {1}), Got(Fault::Invalid));
}

TEST_F(TwoObjects, LeavesOpenWhetherOneObjectFollowsAnother) {
  EXPECT_TRUE(bytes.areComparable(Op::Equatable, zeroed, open));
  EXPECT_FALSE(bytes.areComparable(Op::Equatable, zeroed + size, open));
  EXPECT_FALSE(bytes.areComparable(Op::Ordered, zeroed, open));
}

} // namespace
} // namespace invgen::run
