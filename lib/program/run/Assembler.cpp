#include "program/run/Assembler.h"

namespace invgen::run {

Assembler::Assembler(Code& code) : code_(&code) {
  // Label 0 and register 0 are what the unused fields of an instruction name.
  ending(Status::Inconclusive);
  constant(0);
}

void Assembler::move(Register target, Register source, bool isNumber) {
  if (target != source)
    emit({.opcode = isNumber ? Opcode::MoveNumber : Opcode::Move,
          .target = target,
          .left = isNumber ? 0 : source,
          .right = isNumber ? source : 0});
}

Label Assembler::newLabel() {
  addresses_.push_back(0);
  return static_cast<Label>(addresses_.size() - 1);
}

void Assembler::place(Label label) {
  addresses_[label] = static_cast<std::uint32_t>(code_->instructions.size());
}

Label Assembler::ending(Status status) {
  const auto [entry, isNew] = plainEndings_.try_emplace(status);
  if (isNew) {
    entry->second = newLabel();
    endings_.push_back(
        {entry->second, {.opcode = Opcode::End, .left = static_cast<Register>(status)}});
  }
  return entry->second;
}

Label Assembler::failure(const Assert& assertion) {
  endings_.push_back({newLabel(),
                      {.opcode = Opcode::End,
                       .left = static_cast<Register>(Status::Failed),
                       .right = assertion.property,
                       .node = assertion.condition.get()}});
  return endings_.back().first;
}

Register Assembler::constant(Word word) {
  const auto [entry, isNew] = constants_.try_emplace(word);
  if (isNew) {
    entry->second = newWord();
    code_->words.back() = word;
  }
  return entry->second;
}

Register Assembler::constantBall(double centre, double radius) {
  const Register ball = newWord();
  code_->words.back() = wordOf(centre);
  code_->words.push_back(wordOf(radius));
  return ball;
}

Register Assembler::newWord() {
  code_->words.push_back(0);
  return static_cast<Register>(code_->words.size() - 1);
}

Register Assembler::newNumber(const Enclosure& value) {
  code_->numbers.push_back(value);
  return static_cast<Register>(code_->numbers.size() - 1);
}

Register Assembler::temporary() {
  if (usedWords_ == temporaryWords_.size())
    temporaryWords_.push_back(constantBall(0, 0));
  return temporaryWords_[usedWords_++];
}

Register Assembler::temporaryNumber() {
  if (usedNumbers_ == temporaryNumbers_.size())
    temporaryNumbers_.push_back(newNumber());
  return temporaryNumbers_[usedNumbers_++];
}

std::uint32_t Assembler::openFrame() {
  frameStarts_.emplace_back(usedWords_, usedNumbers_);
  code_->frames.emplace_back();
  return static_cast<std::uint32_t>(code_->frames.size() - 1);
}

void Assembler::closeFrame(std::uint32_t frame) {
  Frame& saved = code_->frames[frame];
  for (std::size_t i = frameStarts_[frame].first; i < usedWords_; ++i)
    saved.words.insert(saved.words.end(), {temporaryWords_[i], temporaryWords_[i] + 1});
  for (std::size_t i = frameStarts_[frame].second; i < usedNumbers_; ++i)
    saved.numbers.push_back(temporaryNumbers_[i]);
}

std::uint32_t Assembler::addSite(const Site& site) {
  code_->sites.push_back(site);
  return static_cast<std::uint32_t>(code_->sites.size() - 1);
}

void Assembler::finish() {
  for (const auto& [label, instruction] : endings_) {
    place(label);
    emit(instruction);
  }
  std::vector<Instruction>& instructions = code_->instructions;
  for (Instruction& instruction : instructions)
    instruction.jump = addresses_[instruction.jump];
  // Skip jumps to jumps. Every cycle has a Cut or a Spend in it, so this ends.
  for (Instruction& instruction : instructions)
    while (instructions[instruction.jump].opcode == Opcode::Jump)
      instruction.jump = instructions[instruction.jump].jump;
  for (Instruction& instruction : instructions)
    if (instruction.opcode == Opcode::Jump && instructions[instruction.jump].opcode == Opcode::Cut)
      instruction = instructions[instruction.jump];
}

} // namespace invgen::run
