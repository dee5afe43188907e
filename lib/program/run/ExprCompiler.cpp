#include "program/run/ExprCompiler.h"

#include <limits>

namespace invgen::run {
namespace {

/// A subexpression that the arms of nested conditions share is compiled once for each arm.
/// Past this many instructions for one statement, runs give up there.
constexpr std::size_t instructionLimit = 1U << 18U;

/// A conversion to Bool is a comparison with 0.
Op relationOf(const ExprNode& node) { return node.op == Op::Convert ? Op::NotEqual : node.op; }

} // namespace

ExprCompiler::ExprCompiler(Assembler& assembler, Label onUnknown, const Site& site)
    : assembler_(&assembler), code_(&assembler.code()), onUnknown_(onUnknown), site_(site),
      firstInstruction_(code_->instructions.size()) {
  assembler.releaseTemporaries();
}

Register ExprCompiler::operand(const ExprNode& node) {
  return value(node, code_->isNumber(node.type) ? File::Number : File::Word);
}

void ExprCompiler::assign(Register target, const ExprNode& node) {
  compute(target, node, code_->isNumber(node.type) ? File::Number : File::Word);
}

Register ExprCompiler::index(const ExprNode& node, ArrayId array) {
  const Register word = code_->isNumber(node.type) ? narrowed(node) : operand(node);
  jumpUnlessBelow(word, std::min<Word>(code_->program().arrays[array].size, INT64_MAX),
                  assembler_->ending(Status::Inconclusive));
  return word;
}

Register ExprCompiler::value(const ExprNode& node, File file) {
  if (const auto found = computed_.find({&node, file}); found != computed_.end())
    return found->second;
  std::optional<Register> result = leaf(node, file);
  if (!result) {
    result = file == File::Number ? assembler_->temporaryNumber() : assembler_->temporary();
    compute(*result, node, file);
  }
  computed_[{&node, file}] = *result;
  computedOrder_.emplace_back(&node, file);
  return *result;
}

/// The register of a value that takes no computing.
std::optional<Register> ExprCompiler::leaf(const ExprNode& node, File file) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  switch (node.op) {
  case Op::Variable:
    if (const std::optional<Register> flag = code_->unknownFlags[node.id])
      jumpUnlessBelow(*flag, 1, onUnknown_);
    return code_->variables[node.id];
  case Op::NotANumber:
    return file == File::Number ? assembler_->newNumber(Enclosure::of(nan))
                                : assembler_->constant(wordOf(nan));
  case Op::Constant:
    if (file == File::Word)
      return assembler_->constant(toWord(node.value, typeOf(node)));
    return file == File::Ball ? constantBall(node.value)
                              : assembler_->newNumber(Enclosure::of(node.value));
  case Op::Convert: {
    const Type from = node.operands[0]->type;
    const bool widens = file == File::Word && from.isIntegral() && !code_->isNumber(from) &&
                        node.type.isIntegral() && !code_->isNumber(node.type) &&
                        node.type.range().contains(from.range());
    return widens ? std::optional(value(*node.operands[0])) : std::nullopt;
  }
  default:
    return std::nullopt;
  }
}

void ExprCompiler::compute(Register target, const ExprNode& node, File file) {
  if (node.op == Op::Apply || code_->instructions.size() > firstInstruction_ + instructionLimit) {
    assembler_->jump(assembler_->ending(Status::Inconclusive));
  } else if (const std::optional<Register> source = leaf(node, file)) {
    assembler_->move(target, *source, file == File::Number);
  } else if (node.op == Op::Select) {
    select(target, node, file);
  } else if (node.op >= Op::Bound && node.op <= Op::Recur) {
    bind(target, node, file);
  } else if (node.op == Op::Explained) {
    assembler_->move(target, value(*node.operands[0], file), file == File::Number);
  } else if (node.op == Op::Load) {
    assembler_->emit({.opcode = Opcode::Load,
                      .flag = file == File::Number,
                      .target = target,
                      .left = index(*node.operands[0], node.id),
                      .right = node.id,
                      .jump = onUnknown_});
  } else if (node.op >= Op::Address) {
    inspect(target, node);
  } else if (file == File::Number) {
    computeExactly(target, node);
  } else if (file == File::Ball) {
    computeBall(target, node);
  } else if (!code_->isNumber(node.type) && code_->isNumber(node.operands[0]->type)) {
    leaveNumbers(target, node);
  } else {
    computeWord(target, node);
  }
}

void ExprCompiler::inspect(Register target, const ExprNode& node) {
  if (node.op == Op::Indeterminate || node.op == Op::Address) {
    assembler_->jump(onUnknown_);
    return;
  }
  const Register a = node.operands.empty() ? 0 : value(*node.operands.front());
  const Register b = node.operands.empty() ? 0 : value(*node.operands.back());
  if (node.op == Op::Index) {
    jumpUnlessBelow(a, node.value.toBits(), assembler_->ending(Status::Inconclusive));
    assembler_->move(target, a);
    return;
  }
  const bool isEarlier = node.op == Op::Read && node.access->moment != 0;
  assembler_->emit({.opcode = isEarlier ? Opcode::Recall : Opcode::Inspect,
                    .target = target,
                    .left = a,
                    .right = b,
                    .jump = onUnknown_,
                    .node = &node});
}

void ExprCompiler::select(Register target, const ExprNode& node, File file) {
  const Label otherwise = assembler_->newLabel();
  const Label done = assembler_->newLabel();
  branch(*node.operands[0], false, otherwise);
  conditionally(
      [&] { assembler_->move(target, value(*node.operands[1], file), file == File::Number); });
  assembler_->jump(done);
  assembler_->place(otherwise);
  conditionally(
      [&] { assembler_->move(target, value(*node.operands[2], file), file == File::Number); });
  assembler_->place(done);
}

void ExprCompiler::branch(const ExprNode& condition, bool outcome, Label label) {
  const Register zero = assembler_->constant(0);
  const bool isTest = isComparison(condition.op) || condition.op == Op::Convert;
  if (code_->instructions.size() > firstInstruction_ + instructionLimit) {
    assembler_->jump(assembler_->ending(Status::Inconclusive));
  } else if (condition.op == Op::Not) {
    branch(*condition.operands[0], !outcome, label);
  } else if (condition.op == Op::And || condition.op == Op::Or) {
    junction(condition, outcome, label);
  } else if (isTest && !code_->isNumber(condition.operands[0]->type)) {
    const ExprNode& left = *condition.operands[0];
    const bool withZero = condition.op == Op::Convert;
    if (withZero && left.op == Op::Convert && left.operands[0]->type == Type::boolean()) {
      branch(*left.operands[0], outcome, label);
      return;
    }
    const Register a = value(left);
    const Register b = withZero ? zero : value(*condition.operands[1]);
    compare(condition, a, b, typeOf(left), outcome, label);
  } else {
    assembler_->emit({.opcode = Opcode::IfEqual,
                      .flag = !outcome,
                      .left = value(condition),
                      .right = zero,
                      .jump = label});
  }
}

void ExprCompiler::junction(const ExprNode& condition, bool outcome, Label label) {
  // The outcome of one operand that settles the whole.
  const bool decisive = condition.op == Op::Or;
  const Label done = assembler_->newLabel();
  const Label settled = outcome == decisive ? label : done;
  branch(*condition.operands.front(), decisive, settled);
  conditionally([&] {
    for (std::size_t i = 1; i + 1 < condition.operands.size(); ++i)
      branch(*condition.operands[i], decisive, settled);
    branch(*condition.operands.back(), outcome, label);
  });
  assembler_->place(done);
}

void ExprCompiler::compare(const ExprNode& node, Register a, Register b, Type type, bool outcome,
                           Label label) {
  const bool isUnsigned = type.kind == Type::Kind::Unsigned;
  const Opcode integerGap = isUnsigned ? Opcode::GapUnsigned : Opcode::GapSigned;
  measure(node, type.isFloat() ? Opcode::GapFloat : integerGap, a, b);

  const Op op = relationOf(node);
  Instruction test{.flag = outcome, .left = a, .right = b, .jump = label};
  if (op == Op::Equal || op == Op::NotEqual) {
    test.opcode = type.isFloat() ? Opcode::IfEqualFloat : Opcode::IfEqual;
    test.flag = outcome == (op == Op::Equal);
  } else if (type.isFloat()) {
    test.opcode = op == Op::Less ? Opcode::IfLessFloat : Opcode::IfLessEqualFloat;
  } else {
    test.opcode = isUnsigned ? Opcode::IfLessUnsigned : Opcode::IfLessSigned;
    if (op == Op::LessEqual) {
      std::swap(test.left, test.right);
      test.flag = !outcome;
    }
  }
  assembler_->emit(test);
}

void ExprCompiler::measure(const ExprNode& node, Opcode opcode, Register a, Register b) {
  if (!code_->options.measureGaps)
    return;
  const auto [entry, isNew] = sites_.try_emplace(&node);
  if (isNew)
    entry->second = assembler_->addSite({relationOf(node), site_.block, site_.statement});
  assembler_->emit({.opcode = opcode, .target = entry->second, .left = a, .right = b});
}

void ExprCompiler::setTruth(Register target, const std::function<void(Label)>& jumpIfTrue) {
  const Label isTrue = assembler_->newLabel();
  const Label done = assembler_->newLabel();
  jumpIfTrue(isTrue);
  assembler_->move(target, assembler_->constant(0));
  assembler_->jump(done);
  assembler_->place(isTrue);
  assembler_->move(target, assembler_->constant(1));
  assembler_->place(done);
}

} // namespace invgen::run
