#pragma once

#include "program/run/Dataflow.h"
#include "program/run/Enclosure.h"
#include "program/run/Library.h"

#include <utility>

namespace invgen::run {

/// Where a machine stands. It can go on from the first two; the others end the run.
enum class Status : std::uint8_t {
  AtCut, ///< At the start or at a loop head, because its limit is reached.
  NeedsInput,
  Stopped,
  Blocked, ///< By an Assume.
  Failed,
  Excluded, ///< By a signed overflow or a division by zero.
  /// It met an arbitrary result, an index out of bounds, something that is not modelled, or a
  /// condition on a value that is not known.
  Inconclusive,
  /// Inconclusive too: the enclosures of Real values were too wide to decide something.
  Imprecise,
};

/// One of the things that uninitialised memory may hold, and a value of every arithmetic type.
constexpr std::uint8_t fillByte = 1;

struct Options {
  /// Skips the statements that no condition depends on, and with them their overflows.
  bool sliced = false;
  /// Asks for Approximations like any other input, rather than leaving them unknown.
  bool freeApproximations = false;
  /// Guesses that the elements of an unfilled array or object are 0, rather than leaving them
  /// unknown.
  bool zeroFill = false;
  /// Gives each byte of an uninitialised local in memory, or of an unfilled array, `fillByte`.
  bool fillsLocals = false;
  /// Computes Reals as doubles: fast, and good for a guess only.
  bool roughReals = false;
  /// Records how close each comparison comes to its other outcome.
  bool measureGaps = false;
  /// Records which blocks a run enters.
  bool markBlocks = false;
  /// The significant bits of a Real that is too long to keep exact.
  unsigned precision = 2048;
};

/// Below, `a` and `b` are the registers `left` and `right`, and a result goes to `target`.
/// An instruction that *faults* goes to `jump` and writes nothing.
enum class Opcode : std::uint8_t {
  Jump,
  Cut,   ///< Counts a step at cut point `left`, and jumps.
  Input, ///< Waits for input `left`, for variable `target`.
  End,   ///< With Status `left`, and property `right`.
  // Jump if the comparison of a and b gives `flag`.
  IfEqual,
  IfLessSigned,
  IfLessUnsigned,
  IfEqualFloat,
  IfLessFloat,
  IfLessEqualFloat,
  Move,
  // Fault where the result is undefined. The count of a shift must be in range.
  AddSigned,
  SubtractSigned,
  MultiplySigned,
  DivideSigned,
  RemainderSigned,
  ShiftLeftSigned,
  ShiftRightSigned,
  WrapSigned,
  AddUnsigned,
  SubtractUnsigned,
  MultiplyUnsigned,
  DivideUnsigned,
  RemainderUnsigned,
  ShiftLeftUnsigned,
  ShiftRightUnsigned,
  And,
  Or,
  Xor,
  // Round to a float if `flag` is set.
  AddFloat,
  SubtractFloat,
  MultiplyFloat,
  DivideFloat,
  SignedToFloat,
  UnsignedToFloat,
  Call, ///< `function`
  // Fault where the type lacks the result.
  FloatToSigned,
  FloatToUnsigned,
  // A ball is two registers: a double, and a bound on its distance from a Real.
  AddBall,
  MultiplyBall,
  SeparateBalls, ///< Faults unless the Reals compare as the doubles do.
  // Arrays, with the index in a. If `flag` is set their elements are numbers, not words.
  Load,       ///< From array `right`. Faults on an element that is not known.
  Store,      ///< b into array `target`. Faults if that takes too much memory.
  Fill,       ///< Array `target` with b.
  Forget,     ///< As Store, but the element becomes unknown.
  Clear,      ///< As Fill, but all elements become unknown.
  Inspect,    ///< `node`, an operation on memory. Faults on a value that is not known.
  Apply,      ///< Change `left` of the code. Faults if that is invalid.
  MoveNumber, ///< From b.
  Evaluate,   ///< `node`, on words and numbers as its types say; a is a number if `flag` is set.
  // Annotations.
  Remember, ///< Keeps the memory as that of the moment `left`.
  Recall,   ///< As Inspect, for a Read of a moment.
  Allow,    ///< Gives the outermost binder its allowance of work.
  Spend,    ///< Faults once that is spent.
  Enter,    ///< Saves the registers of frame `left`, and `jump` as the place to come back to.
  Leave,    ///< Undoes the last Enter, which was of frame `left`, and goes back.
  // Record a - b as the gap of site `target`.
  GapSigned,
  GapUnsigned,
  GapFloat,
  GapNumber,
};

using Register = std::uint32_t;

struct Instruction {
  Opcode opcode = Opcode::Jump;
  /// 64 less the bits of an integer result.
  std::uint8_t unused = 0;
  bool flag = false;
  Register target = 0;
  Register left = 0;
  Register right = 0;
  std::uint32_t jump = 0;
  /// For Evaluate and Inspect, and the condition of an End that fails.
  const ExprNode* node = nullptr;
  const LibraryFunction* function = nullptr;
};

/// A comparison whose gap, the left side less the right, is measured.
struct Site {
  /// Less, LessEqual, Equal or NotEqual.
  Op op = Op::Less;
  BlockId block = 0;
  /// The Assume or Assert that it is part of, or the assignment; null in a terminator.
  const Statement* statement = nullptr;
};

/// An Effect, and the registers of its operands.
struct Change {
  const Effect* effect = nullptr;
  Register address = 0;
  /// Nothing if it is not known.
  std::optional<Register> value;
  Register size = 0;
};

/// The registers that the body of a Recursion writes.
struct Frame {
  std::vector<Register> words;
  std::vector<Register> numbers;
};

/// A program as instructions for a machine with two files of registers: *words* for C's types, and
/// *numbers* for the mathematical ones. The graph and its dataflow must outlive it.
struct Code {
  const CutGraph* graph = nullptr;
  const Dataflow* dataflow = nullptr;
  Options options;
  std::vector<Instruction> instructions;
  /// The registers at the start, constants among them.
  std::vector<Word> words;
  std::vector<Enclosure> numbers;
  /// For each variable, its word or number.
  std::vector<Register> variables;
  /// For each variable that can hold an unknown value, a word that is 1 while it does.
  std::vector<std::optional<Register>> unknownFlags;
  /// For each block, a word that is 1 once a run has entered it.
  std::vector<Register> blockMarks;
  /// For each cut point, its first instruction.
  std::vector<std::uint32_t> cutStarts;
  std::vector<Site> sites;
  std::vector<Change> changes;
  std::vector<Frame> frames;

  [[nodiscard]] const Program& program() const { return graph->program(); }
  /// The type in which values of a type are computed.
  [[nodiscard]] Type computed(Type type) const {
    return options.roughReals && type.kind == Type::Kind::Real ? Type::floating(64) : type;
  }
  [[nodiscard]] bool isNumber(Type type) const {
    return type.kind == Type::Kind::Integer ||
           (type.kind == Type::Kind::Real && !options.roughReals);
  }
};

Code compile(const CutGraph& graph, const Dataflow& dataflow, const Options& options = {});

/// Whether Reals are kept from one statement to the next, as they are under `--float=real`.
bool hasRealState(const Program& program);

} // namespace invgen::run
