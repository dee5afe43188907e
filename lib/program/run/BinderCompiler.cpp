// The part of ExprCompiler that compiles binders: an Exists or a Sum to a loop, and a Recursion to
// a routine. Where one takes too long, its value is unknown.

#include "program/run/ExprCompiler.h"

namespace invgen::run {

void ExprCompiler::bind(Register target, const ExprNode& node, File file) {
  if (node.op == Op::Bound) {
    readBound(target, node, file);
    return;
  }
  const bool isInner = std::exchange(isUnderBinder_, true);
  if (!isInner)
    assembler_->emit({.opcode = Opcode::Allow});
  if (node.op == Op::Exists)
    exists(target, node);
  else if (node.op == Op::Sum)
    sum(target, node);
  else if (node.op == Op::Recursion)
    recursion(target, node, file);
  else
    call(target, node, file);
  isUnderBinder_ = isInner;
}

void ExprCompiler::readBound(Register target, const ExprNode& node, File file) {
  static const Expr widening =
      makeExpr(Op::Convert, Type::integer(), {constantExpr(Type::signedInt(64), 0)});
  const auto binding = bindings_.find(node.id);
  if (binding == bindings_.end())
    assembler_->jump(assembler_->ending(Status::Inconclusive));
  else if (binding->second.isWord && file == File::Number)
    assembler_->emit({.opcode = Opcode::Evaluate,
                      .target = target,
                      .left = binding->second.place,
                      .node = widening.get()});
  else
    assembler_->move(target, binding->second.place, file == File::Number);
}

Register ExprCompiler::narrowed(const ExprNode& node) {
  // As a Real, a number that a word lacks has no conversion, where an Integer would wrap.
  static const Expr narrowing =
      makeExpr(Op::Convert, Type::signedInt(64), {constantExpr(Type::real(), 0)});
  const Register number = operand(node);
  const Register word = assembler_->temporary();
  assembler_->emit({.opcode = Opcode::Evaluate,
                    .flag = true,
                    .target = word,
                    .left = number,
                    .right = number,
                    .node = narrowing.get()});
  return word;
}

void ExprCompiler::forEachIndex(const ExprNode& node, const std::function<void()>& body) {
  const Register index = narrowed(*node.operands[1]);
  const Register last = narrowed(*node.operands[2]);
  const Label round = assembler_->newLabel();
  const Label done = assembler_->newLabel();
  assembler_->place(round);
  assembler_->emit(
      {.opcode = Opcode::IfLessSigned, .flag = true, .left = last, .right = index, .jump = done});
  assembler_->emit({.opcode = Opcode::Spend, .jump = onUnknown_});
  bindings_[node.id] = {index, true};
  conditionally([&] { body(); });
  bindings_.erase(node.id);
  assembler_->emit({.opcode = Opcode::AddSigned,
                    .target = index,
                    .left = index,
                    .right = assembler_->constant(1),
                    .jump = done});
  assembler_->jump(round);
  assembler_->place(done);
}

void ExprCompiler::exists(Register target, const ExprNode& node) {
  if (node.operands.size() == 1)
    assembler_->jump(onUnknown_);
  else
    setTruth(target, [&](Label isTrue) {
      forEachIndex(node, [&] { branch(*node.operands[0], true, isTrue); });
    });
}

void ExprCompiler::sum(Register target, const ExprNode& node) {
  static const Expr zero = constantExpr(Type::integer(), 0);
  static const Expr addition = makeExpr(Op::Add, Type::integer(), {zero, zero});
  const Register total = assembler_->temporaryNumber();
  assembler_->move(total, operand(*zero), true);
  forEachIndex(node, [&] {
    assembler_->emit({.opcode = Opcode::Evaluate,
                      .target = total,
                      .left = total,
                      .right = operand(*node.operands[0]),
                      .node = addition.get()});
  });
  assembler_->move(target, total, true);
}

void ExprCompiler::recursion(Register target, const ExprNode& node, File file) {
  const bool isNumber = file == File::Number;
  const Register result = isNumber ? assembler_->newNumber() : assembler_->newWord();
  const Routine routine{assembler_->newLabel(), assembler_->openFrame(), result};
  const std::uint32_t count = node.operands.size() - 2;
  routines_[node.id] = routine;
  for (std::uint32_t i = 0; i < count; ++i)
    bindings_[node.id + i] = {assembler_->temporaryNumber()};
  const Label after = assembler_->newLabel();
  assembler_->jump(after);
  assembler_->place(routine.start);
  assembler_->emit({.opcode = Opcode::Spend, .jump = onUnknown_});
  conditionally([&] { assembler_->move(result, value(*node.operands[0], file), isNumber); });
  assembler_->emit({.opcode = Opcode::Leave, .left = routine.frame});
  assembler_->closeFrame(routine.frame);
  assembler_->place(after);
  call(target, node, file);
  routines_.erase(node.id);
}

/// Of a Recursion or a Recur.
void ExprCompiler::call(Register target, const ExprNode& node, File file) {
  if (!routines_.contains(node.id)) {
    assembler_->jump(assembler_->ending(Status::Inconclusive));
    return;
  }
  const Routine routine = routines_.at(node.id);
  // The value of a Bound is a copy, so setting one parameter changes no argument.
  std::vector<std::pair<Register, Register>> moves;
  for (std::size_t i = node.op == Op::Recursion ? 2 : 0; i < node.operands.size(); ++i) {
    const Register parameter = bindings_.at(node.id + moves.size()).place;
    moves.emplace_back(parameter, operand(*node.operands[i]));
  }
  const Label back = assembler_->newLabel();
  assembler_->emit({.opcode = Opcode::Enter, .left = routine.frame, .jump = back});
  for (const auto& [parameter, argument] : moves)
    assembler_->move(parameter, argument, true);
  assembler_->jump(routine.start);
  assembler_->place(back);
  assembler_->move(target, routine.result, file == File::Number);
}

} // namespace invgen::run
