// The part of ExprCompiler that computes Integers and Reals.

#include "program/run/ExprCompiler.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace invgen::run {

/// Compiles a comparison or conversion of mathematical operands, whose result is a word.
void ExprCompiler::leaveNumbers(Register target, const ExprNode& node) {
  const bool isFast =
      !inSlowCode_ && (isComparison(node.op) || node.operands[0]->type == Type::integer()) &&
      std::ranges::all_of(node.operands, [&](const Expr& e) { return hasFastCode(*e); });
  if (!isFast) {
    computeExactly(target, node);
    return;
  }
  const Label done = assembler_->newLabel();
  const Label outer = std::exchange(slowCode_, assembler_->newLabel());
  conditionally([&] { leaveNumbersFast(target, node); });
  assembler_->jump(done);
  assembler_->place(std::exchange(slowCode_, outer));
  inSlowCode_ = true;
  conditionally([&] { computeExactly(target, node); });
  inSlowCode_ = false;
  assembler_->place(done);
}

void ExprCompiler::leaveNumbersFast(Register target, const ExprNode& node) {
  const bool isReal = node.operands[0]->type == Type::real();
  const File file = isReal ? File::Ball : File::Word;
  const Register a = value(*node.operands[0], file);
  if (node.type != Type::boolean()) {
    convert(target, a, Type::integer(), typeOf(node));
    return;
  }
  const Register b =
      isComparison(node.op) ? value(*node.operands[1], file) : assembler_->constant(0);
  if (isReal)
    assembler_->emit({.opcode = Opcode::SeparateBalls, .left = a, .right = b, .jump = slowCode_});
  setTruth(target, [&](Label isTrue) {
    compare(node, a, b, isReal ? Type::floating(64) : Type::integer(), true, isTrue);
  });
}

bool ExprCompiler::hasFastCode(const ExprNode& node) {
  if (!code_->isNumber(node.type))
    return true;
  if (const auto found = hasFastCode_.find(&node); found != hasFastCode_.end())
    return found->second;
  const bool isInteger = node.type == Type::integer();
  bool fast = isInteger;
  switch (node.op) {
  case Op::Constant:
    fast = !isInteger || node.value.toInt64();
    break;
  case Op::Convert:
    fast = node.operands[0]->type != Type::real();
    break;
  case Op::Negate:
  case Op::Abs:
  case Op::Add:
  case Op::Subtract:
  case Op::Multiply:
    fast = true;
    break;
  case Op::Divide:
    fast = isInteger || (node.operands[1]->op == Op::Constant && !node.operands[1]->value.isZero());
    break;
  case Op::Bound:
    fast = bindings_.contains(node.id) && bindings_.at(node.id).isWord;
    break;
  case Op::Variable:
  case Op::Load:
  case Op::Apply:
  case Op::Sum:
  case Op::Recursion:
  case Op::Recur:
  case Op::Read:
  case Op::Indeterminate:
    fast = false;
    break;
  default:
    break;
  }
  fast = fast && std::ranges::all_of(node.operands, [&](const Expr& e) { return hasFastCode(*e); });
  return hasFastCode_[&node] = fast;
}

Register ExprCompiler::constantBall(const Rational& value) {
  const double centre = value.toDouble();
  const bool isExact = toRational(centre) == value;
  return assembler_->constantBall(
      centre, isExact ? 0 : (std::abs(centre) * 0x1p-52) + std::numeric_limits<double>::min());
}

void ExprCompiler::computeBall(Register target, const ExprNode& node) {
  const auto emit = [&](Opcode opcode, Register into, Register a, Register b) {
    assembler_->emit({.opcode = opcode, .target = into, .left = a, .right = b});
  };
  const ExprNode& left = *node.operands.front();
  const ExprNode& right = *node.operands.back();
  if (node.op == Op::Convert) {
    const Type type = typeOf(left);
    convert(target, value(left), type, Type::floating(64));
    assembler_->move(target + 1, assembler_->constant(0));
    // A long integer may have been rounded: take on the radius of a sum, which covers that.
    if (type.isIntegral() && (type == Type::integer() || type.bits > 53))
      emit(Opcode::AddBall, target, target, constantBall(0));
    return;
  }
  const Register a = value(left, File::Ball);
  if (node.op == Op::Negate || node.op == Op::Abs) {
    const bool negates = node.op == Op::Negate;
    const Word sign = wordOf(-0.0);
    emit(negates ? Opcode::Xor : Opcode::And, target, a,
         assembler_->constant(negates ? sign : ~sign));
    assembler_->move(target + 1, a + 1);
  } else if (node.op == Op::Divide) {
    emit(Opcode::MultiplyBall, target, a, constantBall(Rational(1) / right.value));
  } else if (node.op == Op::Subtract) {
    emit(Opcode::MultiplyBall, target, value(right, File::Ball), constantBall(-1));
    emit(Opcode::AddBall, target, a, target);
  } else {
    emit(node.op == Op::Add ? Opcode::AddBall : Opcode::MultiplyBall, target, a,
         value(right, File::Ball));
  }
}

void ExprCompiler::computeExactly(Register target, const ExprNode& node) {
  const Register a = operand(*node.operands.front());
  const Register b = operand(*node.operands.back());
  if (isComparison(node.op))
    measure(node, Opcode::GapNumber, a, b);
  assembler_->emit(
      {.opcode = Opcode::Evaluate, .target = target, .left = a, .right = b, .node = &node});
}

} // namespace invgen::run
