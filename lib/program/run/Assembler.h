#pragma once

#include "program/run/Code.h"

namespace invgen::run {

/// A place in the code. Until `finish`, the `jump` of an instruction holds one.
using Label = std::uint32_t;

/// Appends instructions to a Code, and hands out its labels and registers.
class Assembler {
public:
  explicit Assembler(Code& code);

  [[nodiscard]] const Code& code() const { return *code_; }
  void emit(const Instruction& instruction) { code_->instructions.push_back(instruction); }
  void jump(Label label) { emit({.opcode = Opcode::Jump, .jump = label}); }
  void move(Register target, Register source, bool isNumber = false);

  Label newLabel();
  void place(Label label);
  /// Where runs go to end with a status.
  Label ending(Status status);
  Label failure(const Assert& assertion);

  Register constant(Word word);
  Register constantBall(double centre, double radius);
  Register newWord();
  Register newNumber(const Enclosure& value = {});
  /// Two consecutive words, enough for a ball, until the next `releaseTemporaries`.
  Register temporary();
  Register temporaryNumber();
  void releaseTemporaries() { usedWords_ = usedNumbers_ = 0; }
  /// A frame has the temporaries that are handed out between these two.
  std::uint32_t openFrame();
  void closeFrame(std::uint32_t frame);

  std::uint32_t addSite(const Site& site);
  /// Emits the endings, and turns labels into addresses.
  void finish();

private:
  Code* code_;
  std::vector<std::uint32_t> addresses_;
  std::map<Status, Label> plainEndings_;
  std::vector<std::pair<Label, Instruction>> endings_;
  std::map<Word, Register> constants_;
  std::vector<Register> temporaryWords_;
  std::vector<Register> temporaryNumbers_;
  std::size_t usedWords_ = 0;
  std::size_t usedNumbers_ = 0;
  /// For each frame, how many of each were in use before it.
  std::vector<std::pair<std::size_t, std::size_t>> frameStarts_;
};

} // namespace invgen::run
