#pragma once

#include "program/run/Bytes.h"
#include "program/run/Code.h"

#include <limits>

namespace invgen::run {

/// A machine pauses at the first loop head where it has reached one of these.
struct Limit {
  std::uint64_t step = UINT64_MAX;
  std::uint64_t work = UINT64_MAX;
  /// No run comes back to the entry.
  CutId cut = entryCut;
};

/// What a run has made of one Site. A gap that is NaN is not recorded.
struct Gap {
  static constexpr double infinity = std::numeric_limits<double>::infinity();
  double last = 0;
  double lowest = infinity;
  double highest = -infinity;
  /// The smallest absolute value.
  double closest = infinity;
  std::uint64_t lowestStep = 0;
  std::uint64_t highestStep = 0;
  std::uint64_t closestStep = 0;
};

/// The interpreter: one run of a program, exact to the semantics of Expr.h. A copy is a fork of the
/// run. The code must outlive it.
///
///     Machine machine(code);
///     while (machine.run({.step = machine.step() + 1}, source) == Status::AtCut)
///       look(machine.cut(), machine.state());
class Machine {
public:
  /// At the start of the program.
  explicit Machine(const Code& code);
  /// At a cut point, at step 0, with values in the order of CutPoint::state. All else is 0 or
  /// unknown, so the code should be sliced.
  Machine(const Code& code, CutId cut, std::span<const Value> state);

  /// Runs until it needs an input, reaches the limit at a loop head, or ends.
  Status advance(const Limit& limit);
  /// The input that the machine is waiting for.
  [[nodiscard]] InputId input() const { return code_->instructions[next_].left; }
  void supply(Word word);
  void supply(const Value& value);

  /// Advances, and takes inputs from `source(step, input)`, which gives a Word or a Value.
  template <class Source>
  Status run(const Limit& limit, Source&& source) {
    Status status = advance(limit);
    for (; status == Status::NeedsInput; status = advance(limit))
      supply(source(step_, input()));
    return status;
  }

  [[nodiscard]] const Code& code() const { return *code_; }
  /// The number of the current step, and the cut point at which it began.
  [[nodiscard]] std::uint64_t step() const { return step_; }
  [[nodiscard]] CutId cut() const { return cut_; }
  /// The instructions executed so far, with slow ones counted many times.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  /// After Status::Failed, the property, and the condition that was false.
  [[nodiscard]] PropertyId failedProperty() const { return code_->instructions[next_].right; }
  [[nodiscard]] const ExprNode& failedCondition() const { return *code_->instructions[next_].node; }
  /// Whether another C library might have made this run go otherwise.
  [[nodiscard]] bool dependsOnLibrary() const { return dependsOnLibrary_; }
  /// For each site of the code.
  [[nodiscard]] const std::vector<Gap>& gaps() const { return gaps_; }
  /// The gap of the last comparison that was measured.
  [[nodiscard]] double lastGap() const { return lastGap_; }
  /// The code must mark blocks.
  [[nodiscard]] bool hasEntered(BlockId block) const {
    return words_[code_->blockMarks[block]] != 0;
  }

  /// Nothing if the value is unknown.
  [[nodiscard]] std::optional<Value> value(VariableId variable) const;
  /// At a cut point, the values in the order of CutPoint::state, if all are known.
  [[nodiscard]] std::optional<std::vector<Value>> state() const;
  /// What a Read whose Access has a text gave last, unless that is no Word.
  [[nodiscard]] std::optional<Value> lastValue(const ExprNode& read) const;
  /// Of a variable that is held in a word.
  [[nodiscard]] Word word(VariableId variable) const { return words_[code_->variables[variable]]; }
  /// At a cut point, bytes that are equal for two machines only if the `live` locations are.
  /// Nothing if one of them is a Real that is not exact.
  [[nodiscard]] std::optional<std::string> fingerprint(std::span<const std::size_t> live) const;
  /// The memory that a copy takes, roughly.
  [[nodiscard]] std::size_t bytes() const;

private:
  /// An array, stored up to the last element that was written. Unknown elements are empty.
  template <class T>
  struct Cells {
    std::vector<std::optional<T>> written;
    std::optional<T> rest;
  };

  void set(VariableId variable, const Value& value);
  template <class T>
  bool accessArray(const Instruction& instruction, std::vector<Cells<T>>& arrays,
                   std::vector<T>& registers);
  bool accessArray(const Instruction& instruction);
  std::optional<Bytes::Fault> inspect(const Instruction& instruction);
  /// False if the run is invalid.
  bool apply(const Change& change);
  bool write(const Change& change);
  [[nodiscard]] Type storedType(Type type, const Access& access) const;
  std::optional<Status> evaluateNode(const Instruction& instruction);
  [[nodiscard]] Enclosure operand(Register source, bool isNumber, Type type) const;
  void call(const Instruction& instruction);
  void recordGap(const Instruction& instruction, std::uint64_t step);

  // In BinderInstructions.cpp.
  void remember(std::uint32_t moment);
  /// False if the value is not known.
  bool recall(const Instruction& instruction);
  void allow(std::uint64_t work);
  [[nodiscard]] bool isSpent(std::uint64_t work) const;
  void enter(const Instruction& instruction);
  /// Gives the next instruction.
  std::uint32_t leaveFrame(const Instruction& instruction);

  const Code* code_;
  std::vector<Word> words_;
  std::vector<Enclosure> numbers_;
  std::vector<Cells<Word>> wordArrays_;
  std::vector<Cells<Enclosure>> numberArrays_;
  Bytes memory_;
  /// By moment.
  std::map<std::uint32_t, std::shared_ptr<const Bytes>> remembered_;
  /// What each Enter has saved.
  std::vector<Word> savedWords_;
  std::vector<Enclosure> savedNumbers_;
  std::uint64_t allowedWork_ = 0;
  std::map<const ExprNode*, Word> lastReads_;
  std::vector<Gap> gaps_;
  double lastGap_ = 0;
  std::uint32_t next_ = 0;
  CutId cut_ = entryCut;
  std::uint64_t step_ = 0;
  std::uint64_t work_ = 0;
  bool dependsOnLibrary_ = false;
};

} // namespace invgen::run
