// The part of ExprCompiler that computes in words: C's arithmetic, and Integers that fit 64 bits.

#include "program/run/ExprCompiler.h"

namespace invgen::run {
namespace {

constexpr Word signBit = Word{1} << 63U;

bool isSigned(Type type) {
  return type.kind == Type::Kind::Signed || type.kind == Type::Kind::Integer;
}
unsigned bitsOf(Type type) { return type.kind == Type::Kind::Integer ? 64 : type.bits; }
std::uint8_t unusedBits(Type type) { return static_cast<std::uint8_t>(64 - bitsOf(type)); }
Word allOnes(Type type) { return isSigned(type) ? ~Word{0} : ~Word{0} >> unusedBits(type); }

Opcode integerOpcode(Op op, bool sign) {
  switch (op) {
  case Op::Add:
    return sign ? Opcode::AddSigned : Opcode::AddUnsigned;
  case Op::Subtract:
    return sign ? Opcode::SubtractSigned : Opcode::SubtractUnsigned;
  case Op::Multiply:
    return sign ? Opcode::MultiplySigned : Opcode::MultiplyUnsigned;
  case Op::Divide:
    return sign ? Opcode::DivideSigned : Opcode::DivideUnsigned;
  case Op::Remainder:
    return sign ? Opcode::RemainderSigned : Opcode::RemainderUnsigned;
  case Op::ShiftLeft:
    return sign ? Opcode::ShiftLeftSigned : Opcode::ShiftLeftUnsigned;
  case Op::ShiftRight:
    return sign ? Opcode::ShiftRightSigned : Opcode::ShiftRightUnsigned;
  case Op::BitAnd:
    return Opcode::And;
  case Op::BitOr:
    return Opcode::Or;
  case Op::BitXor:
    return Opcode::Xor;
  default:
    return Opcode::Jump; // No integer has this operation: the instruction always faults.
  }
}

} // namespace

void ExprCompiler::computeWord(Register target, const ExprNode& node) {
  const bool isLogical = node.op == Op::Not || node.op == Op::And || node.op == Op::Or;
  const bool isTest =
      isComparison(node.op) || (node.op == Op::Convert && node.type == Type::boolean());
  if (isLogical || isTest)
    setTruth(target, [&](Label isTrue) { branch(node, true, isTrue); });
  else if (node.op == Op::Convert)
    convert(target, value(*node.operands[0]), typeOf(*node.operands[0]), typeOf(node));
  else if (typeOf(node).isFloat())
    floatOperation(target, node);
  else
    integerOperation(target, node);
}

void ExprCompiler::convert(Register target, Register source, Type from, Type to) {
  Instruction instruction{.flag = to == Type::floating(32), .target = target, .left = source};
  if (to.isFloat() && from.isFloat()) {
    // Adding -0 changes no value, and rounds.
    instruction.opcode = Opcode::AddFloat;
    instruction.right = assembler_->constant(wordOf(-0.0));
  } else if (to.isFloat()) {
    instruction.opcode = isSigned(from) ? Opcode::SignedToFloat : Opcode::UnsignedToFloat;
  } else if (from.isFloat()) {
    instruction.opcode = isSigned(to) ? Opcode::FloatToSigned : Opcode::FloatToUnsigned;
    instruction.unused = unusedBits(to);
    instruction.jump = onFault(to, Status::Inconclusive);
  } else if (isSigned(to)) {
    if (to == Type::integer() && from == Type::unsignedInt(64))
      jumpUnlessBelow(source, signBit, slowCode_);
    instruction.opcode = Opcode::WrapSigned;
    instruction.unused = unusedBits(to);
  } else {
    instruction.opcode = Opcode::And;
    instruction.right = assembler_->constant(allOnes(to));
  }
  assembler_->emit(instruction);
}

void ExprCompiler::integerOperation(Register target, const ExprNode& node) {
  const Type type = node.type;
  const Register zero = assembler_->constant(0);
  const Register a = value(*node.operands.front());
  const ExprNode& right = *node.operands.back();
  if (code_->isNumber(right.type) && !code_->isNumber(type)) {
    assembler_->jump(assembler_->ending(Status::Inconclusive));
    return;
  }
  const Register b = value(right);
  const auto choose = [&](Register less, Register greater, auto ifLess, auto otherwise) {
    const Label isLess = assembler_->newLabel();
    const Label done = assembler_->newLabel();
    assembler_->emit({.opcode = isSigned(type) ? Opcode::IfLessSigned : Opcode::IfLessUnsigned,
                      .flag = true,
                      .left = less,
                      .right = greater,
                      .jump = isLess});
    otherwise();
    assembler_->jump(done);
    assembler_->place(isLess);
    ifLess();
    assembler_->place(done);
  };
  const auto takeA = [&] { assembler_->move(target, a); };
  const auto takeB = [&] { assembler_->move(target, b); };
  const auto negate = [&] { emitInteger(Op::Subtract, type, target, zero, a); };
  switch (node.op) {
  case Op::Negate:
    negate();
    break;
  case Op::Abs:
    choose(a, zero, negate, takeA);
    break;
  case Op::Min:
    choose(a, b, takeA, takeB);
    break;
  case Op::Max:
    choose(a, b, takeB, takeA);
    break;
  case Op::BitNot:
    emitInteger(Op::BitXor, type, target, a, assembler_->constant(allOnes(type)));
    break;
  default:
    emitInteger(node.op, type, target, a, b);
  }
}

void ExprCompiler::emitInteger(Op op, Type type, Register target, Register a, Register b) {
  const bool shifts = op == Op::ShiftLeft || op == Op::ShiftRight;
  const Opcode opcode = integerOpcode(op, isSigned(type));
  const Label fault =
      onFault(type, shifts || opcode == Opcode::Jump ? Status::Inconclusive : Status::Excluded);
  if (shifts)
    jumpUnlessBelow(b, bitsOf(type), fault);
  assembler_->emit({.opcode = opcode,
                    .unused = unusedBits(type),
                    .target = target,
                    .left = a,
                    .right = b,
                    .jump = fault});
}

void ExprCompiler::floatOperation(Register target, const ExprNode& node) {
  Instruction instruction{.flag = typeOf(node).bits == 32,
                          .target = target,
                          .left = value(*node.operands.front()),
                          .right = value(*node.operands.back())};
  switch (node.op) {
  case Op::Negate:
    instruction.opcode = Opcode::Xor;
    instruction.right = assembler_->constant(signBit);
    break;
  case Op::Abs:
    instruction.opcode = Opcode::And;
    instruction.right = assembler_->constant(~signBit);
    break;
  case Op::Add:
    instruction.opcode = Opcode::AddFloat;
    break;
  case Op::Subtract:
    instruction.opcode = Opcode::SubtractFloat;
    break;
  case Op::Multiply:
    instruction.opcode = Opcode::MultiplyFloat;
    break;
  case Op::Divide:
    instruction.opcode = Opcode::DivideFloat;
    break;
  default:
    instruction.function = libraryFunction(node);
    instruction.opcode = instruction.function != nullptr ? Opcode::Call : Opcode::Jump;
    instruction.jump = assembler_->ending(Status::Inconclusive);
  }
  assembler_->emit(instruction);
}

/// A negative word counts as a large one.
void ExprCompiler::jumpUnlessBelow(Register a, Word limit, Label label) {
  assembler_->emit({.opcode = Opcode::IfLessUnsigned,
                    .flag = false,
                    .left = a,
                    .right = assembler_->constant(limit),
                    .jump = label});
}

Label ExprCompiler::onFault(Type type, Status status) {
  return type == Type::integer() ? slowCode_ : assembler_->ending(status);
}

} // namespace invgen::run
