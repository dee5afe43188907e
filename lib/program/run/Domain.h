#pragma once

#include "program/Executor.h"
#include "program/run/Dataflow.h"
#include "program/run/Value.h"

namespace invgen::run {

/// The values of an input that are worth trying: any other ends the run before it can fail, or
/// takes it the same way as one of these.
class Domain {
public:
  /// How much a run can tell about a value.
  enum class Use : std::uint8_t { None, ZeroOrNot, Whole };

  Domain(Type type, const InputRange& range, Use use);

  [[nodiscard]] Type type() const { return type_; }
  [[nodiscard]] Use use() const { return use_; }
  /// The ends, which may be infinite. For an Integer or Real, the nearest that a word has.
  [[nodiscard]] Word low() const { return low_; }
  [[nodiscard]] Word high() const { return high_; }
  [[nodiscard]] bool mayBeNan() const { return mayBeNan_; }
  /// Whether the program keeps the value from that end of its type.
  [[nodiscard]] bool hasLowerBound() const { return hasLowerBound_; }
  [[nodiscard]] bool hasUpperBound() const { return hasUpperBound_; }

  [[nodiscard]] Word clamp(Word word) const;
  [[nodiscard]] Word nearest(double value) const;
  [[nodiscard]] double toDouble(Word word) const;

  /// The number of values; UINT64_MAX stands for that many or more.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// By rising value, with NaN last.
  [[nodiscard]] Value at(std::uint64_t index) const;

private:
  void setIntegers(const Interval& range);
  void setFloats(const Interval& range);

  Type type_;
  Use use_;
  Word low_ = 0;
  Word high_ = 0;
  bool mayBeNan_ = false;
  bool hasLowerBound_ = false;
  bool hasUpperBound_ = false;
  std::uint64_t size_ = UINT64_MAX;
  /// The value of a Real that has only one.
  Rational only_;
};

/// For each input.
std::vector<Domain> inputDomains(const CutGraph& graph, const Dataflow& dataflow);

/// For each variable, whether the program does more than compare it, or a copy of it, with 0.
std::vector<bool> usedWhole(const Program& program);

/// The position of a value among the floats or doubles. The zeros are -1 and 0.
std::int64_t ordinalOf(double value, unsigned bits);
double fromOrdinal(std::int64_t ordinal, unsigned bits);

} // namespace invgen::run
