#pragma once

#include "program/run/Assembler.h"

namespace invgen::run {

/// Compiles the expressions of one statement or terminator.
///
/// Mathematical operands of a comparison or conversion are compiled twice. The fast code computes
/// Integers in 64 bits and Reals in balls; where that overflows or cannot decide, it jumps to the
/// slow code, which computes numbers.
class ExprCompiler {
public:
  /// Reading an unknown value jumps to `onUnknown`. `site` says where the expressions stand.
  ExprCompiler(Assembler& assembler, Label onUnknown, const Site& site);

  /// The word or number that holds the value, as its type says.
  Register operand(const ExprNode& node);
  /// Writes the word or number last of all, so that the expression may read it.
  void assign(Register target, const ExprNode& node);
  /// Jumps if the condition gives `outcome`.
  void branch(const ExprNode& condition, bool outcome, Label label);
  /// The word with an index into an array, which is within its bounds.
  Register index(const ExprNode& node, ArrayId array);

private:
  enum class File : std::uint8_t { Word, Ball, Number };
  using Key = std::pair<const ExprNode*, File>;
  /// Where a Bound is: the index of an Exists or a Sum is a word, and a parameter a number.
  struct Binding {
    Register place = 0;
    bool isWord = false;
  };
  /// The code for the body of a Recursion.
  struct Routine {
    Label start = 0;
    std::uint32_t frame = 0;
    Register result = 0;
  };

  /// Compiles code that only some runs execute, so that later code cannot use its results.
  template <class Compile>
  void conditionally(Compile compile) {
    const std::size_t known = computedOrder_.size();
    compile();
    for (; computedOrder_.size() > known; computedOrder_.pop_back())
      computed_.erase(computedOrder_.back());
  }

  [[nodiscard]] Type typeOf(const ExprNode& node) const { return code_->computed(node.type); }
  Register value(const ExprNode& node, File file = File::Word);
  std::optional<Register> leaf(const ExprNode& node, File file);
  void compute(Register target, const ExprNode& node, File file);
  void inspect(Register target, const ExprNode& node);
  void select(Register target, const ExprNode& node, File file);
  void junction(const ExprNode& condition, bool outcome, Label label);
  void compare(const ExprNode& node, Register a, Register b, Type type, bool outcome, Label label);
  void measure(const ExprNode& node, Opcode opcode, Register a, Register b);
  /// Sets a word to 1 if `jumpIfTrue` jumps to the label that it is given, and else to 0.
  void setTruth(Register target, const std::function<void(Label)>& jumpIfTrue);

  // C's arithmetic, in WordCompiler.cpp.
  void computeWord(Register target, const ExprNode& node);
  void convert(Register target, Register source, Type from, Type to);
  void integerOperation(Register target, const ExprNode& node);
  void floatOperation(Register target, const ExprNode& node);
  void emitInteger(Op op, Type type, Register target, Register a, Register b);
  void jumpUnlessBelow(Register a, Word limit, Label label);
  Label onFault(Type type, Status status);

  // Mathematical arithmetic, in NumberCompiler.cpp.
  void leaveNumbers(Register target, const ExprNode& node);
  void leaveNumbersFast(Register target, const ExprNode& node);
  bool hasFastCode(const ExprNode& node);
  void computeBall(Register target, const ExprNode& node);
  Register constantBall(const Rational& value);
  void computeExactly(Register target, const ExprNode& node);

  // The Integers that annotations bind, in BinderCompiler.cpp.
  void bind(Register target, const ExprNode& node, File file);
  void readBound(Register target, const ExprNode& node, File file);
  /// The word for an Integer. A run ends where 64 bits lack it.
  Register narrowed(const ExprNode& node);
  /// Compiles a loop over the Bound of an Exists or a Sum.
  void forEachIndex(const ExprNode& node, const std::function<void()>& body);
  void exists(Register target, const ExprNode& node);
  void sum(Register target, const ExprNode& node);
  void recursion(Register target, const ExprNode& node, File file);
  void call(Register target, const ExprNode& node, File file);

  Assembler* assembler_;
  const Code* code_;
  Label onUnknown_;
  Site site_;
  /// Where the fast code that is being compiled gives up.
  Label slowCode_ = 0;
  bool inSlowCode_ = false;
  std::size_t firstInstruction_;
  std::map<Key, Register> computed_;
  std::vector<Key> computedOrder_;
  std::map<const ExprNode*, bool> hasFastCode_;
  std::map<const ExprNode*, std::uint32_t> sites_;
  /// By `id`.
  std::map<std::uint32_t, Binding> bindings_;
  std::map<std::uint32_t, Routine> routines_;
  bool isUnderBinder_ = false;
};

inline bool isComparison(Op op) {
  return op == Op::Less || op == Op::LessEqual || op == Op::Equal || op == Op::NotEqual;
}

} // namespace invgen::run
