#include "program/run/ExprCompiler.h"
#include "support/Overloaded.h"

#include <algorithm>

namespace invgen::run {
namespace {

Word filledWord(Type type) {
  constexpr Word bits = UINT64_MAX / 0xFF * fillByte;
  if (type == Type::floating(32))
    return wordOf(std::bit_cast<float>(static_cast<std::uint32_t>(bits)));
  return type.isFloat() ? bits : normalise(bits, type);
}

/// Compiles blocks and statements.
///
/// A value from an Approximation, an unfilled array or open bytes is *unknown*. A statement that
/// reads one makes its target unknown in turn, and only a condition or an index that reads one ends
/// the run.
class Compiler {
public:
  explicit Compiler(Code& code) : code_(&code), program_(&code.program()), assembler_(code) {}

  void compile() {
    allocateVariables();
    while (code_->options.markBlocks && code_->blockMarks.size() < program_->blocks.size())
      code_->blockMarks.push_back(assembler_.newWord());
    const std::vector<BlockId> order = layout();
    labels_.resize(program_->blocks.size());
    for (const BlockId id : order)
      labels_[id] = assembler_.newLabel();
    code_->cutStarts.resize(code_->graph->cuts().size());
    for (std::size_t i = 0; i < order.size(); ++i)
      block(order[i], i + 1 < order.size() ? order[i + 1] : order[0]);
    assembler_.finish();
  }

private:
  [[nodiscard]] bool isUnknown(const Havoc& havoc) const {
    return program_->inputs[havoc.input].kind == Input::Kind::Approximation &&
           !code_->options.freeApproximations;
  }

  void allocateVariables() {
    std::vector<bool> sources(code_->dataflow->locationCount());
    sources[code_->dataflow->memory()] = true;
    for (const Block& block : program_->blocks)
      for (const Statement& statement : block.statements) {
        if (const auto* havoc = std::get_if<Havoc>(&statement); havoc && isUnknown(*havoc))
          sources[havoc->target] = true;
        if (const auto* fill = std::get_if<Fill>(&statement); fill && !fill->value)
          sources[code_->dataflow->locationOf(fill->array)] = true;
      }
    const std::vector<bool> mayBeUnknown = code_->dataflow->dependents(std::move(sources));
    for (VariableId id = 0; id < program_->variables.size(); ++id) {
      code_->variables.push_back(code_->isNumber(program_->variables[id].type)
                                     ? assembler_.newNumber()
                                     : assembler_.newWord());
      code_->unknownFlags.push_back(mayBeUnknown[id] ? std::optional(assembler_.newWord())
                                                     : std::nullopt);
    }
  }

  /// Depth first, so that most blocks fall through to their first successor.
  [[nodiscard]] std::vector<BlockId> layout() const {
    std::vector<BlockId> order;
    std::vector<bool> placed(program_->blocks.size());
    for (std::vector<BlockId> pending{0}; !pending.empty();) {
      const BlockId id = pending.back();
      pending.pop_back();
      if (placed[id])
        continue;
      placed[id] = true;
      order.push_back(id);
      const std::vector<BlockId> next = successors(program_->blocks[id]);
      pending.insert(pending.end(), next.rbegin(), next.rend());
    }
    return order;
  }

  void block(BlockId id, BlockId following) {
    assembler_.place(labels_[id]);
    if (const std::optional<CutId> cut = code_->graph->cutAt(id); cut && *cut != entryCut) {
      const Label start = assembler_.newLabel();
      assembler_.emit({.opcode = Opcode::Cut, .left = *cut, .jump = start});
      assembler_.place(start);
      code_->cutStarts[*cut] = static_cast<std::uint32_t>(code_->instructions.size());
    }
    if (code_->options.markBlocks)
      assembler_.move(code_->blockMarks[id], assembler_.constant(1));
    const Block& block = program_->blocks[id];
    for (std::size_t i = 0; i < block.statements.size(); ++i) {
      site_ = {.block = id, .statement = &block.statements[i]};
      if (!code_->options.sliced || code_->dataflow->isNeeded(id, i))
        std::visit([&](const auto& s) { statement(s); }, block.statements[i]);
    }
    site_ = {.block = id};
    const auto goTo = [&](BlockId target) {
      if (target != following)
        assembler_.jump(labels_[target]);
    };
    std::visit(Overloaded{[&](const Stop&) { assembler_.jump(assembler_.ending(Status::Stopped)); },
                          [&](const Unmodelled&) {
                            assembler_.jump(assembler_.ending(Status::Inconclusive));
                          },
                          [&](const Jump& jump) { goTo(jump.target); },
                          [&](const Branch& branch) {
                            strict().branch(*branch.condition, false, labels_[branch.ifFalse]);
                            goTo(branch.ifTrue);
                          }},
               block.terminator);
  }

  /// For expressions whose values must be known.
  ExprCompiler strict() { return {assembler_, assembler_.ending(Status::Inconclusive), site_}; }

  /// Emits `write`, and `forget` for the runs on which it reads an unknown value.
  template <class Write, class Forget>
  void writeOrForget(Write write, Forget forget) {
    const Label unknown = assembler_.newLabel();
    const Label done = assembler_.newLabel();
    ExprCompiler expressions(assembler_, unknown, site_);
    write(expressions);
    assembler_.jump(done);
    assembler_.place(unknown);
    forget();
    assembler_.place(done);
  }

  void setUnknown(VariableId variable, bool unknown) {
    if (const std::optional<Register> flag = code_->unknownFlags[variable])
      assembler_.move(*flag, assembler_.constant(unknown ? 1 : 0));
  }

  void statement(const Assign& assign) {
    const Register target = code_->variables[assign.target];
    if (!code_->unknownFlags[assign.target]) {
      strict().assign(target, *assign.value);
      return;
    }
    writeOrForget(
        [&](ExprCompiler& expressions) {
          expressions.assign(target, *assign.value);
          setUnknown(assign.target, false);
        },
        [&] { setUnknown(assign.target, true); });
  }

  void statement(const Havoc& havoc) {
    if (!isUnknown(havoc))
      assembler_.emit({.opcode = Opcode::Input, .target = havoc.target, .left = havoc.input});
    setUnknown(havoc.target, isUnknown(havoc));
  }

  [[nodiscard]] Instruction onArray(Opcode opcode, ArrayId array, Register index = 0,
                                    Register value = 0) const {
    return {.opcode = opcode,
            .flag = code_->isNumber(program_->arrays[array].element),
            .target = array,
            .left = index,
            .right = value};
  }

  void statement(const Store& store) {
    if (!storeIndex_)
      storeIndex_ = assembler_.newWord();
    const Register index = *storeIndex_;
    assembler_.move(index, strict().index(*store.index, store.array));
    writeOrForget(
        [&](ExprCompiler& expressions) {
          assembler_.emit(
              onArray(Opcode::Store, store.array, index, expressions.operand(*store.value)));
        },
        [&] { assembler_.emit(onArray(Opcode::Forget, store.array, index)); });
  }

  void statement(const Fill& fill) {
    const auto fillWith = [&](Register value) {
      assembler_.emit(onArray(Opcode::Fill, fill.array, 0, value));
    };
    const auto clear = [&] { assembler_.emit(onArray(Opcode::Clear, fill.array)); };
    const Type type = program_->arrays[fill.array].element;
    if (fill.value)
      writeOrForget([&](ExprCompiler& e) { fillWith(e.operand(*fill.value)); }, clear);
    else if (code_->options.fillsLocals && (type.isIntegral() || type.isFloat()) && type.bits > 0)
      fillWith(assembler_.constant(filledWord(type)));
    else if (!code_->options.zeroFill)
      clear();
    else if (code_->isNumber(type))
      fillWith(assembler_.newNumber());
    else
      fillWith(assembler_.constant(0));
  }

  static void statement(const Overwrite& /*forProofs*/) {}

  void statement(const Effect& effect) {
    if (effect.kind == Effect::Kind::Remember) {
      assembler_.emit({.opcode = Opcode::Remember, .left = effect.moment});
      return;
    }
    const Label invalid = assembler_.ending(Status::Inconclusive);
    const auto apply = [&](const Change& change) {
      assembler_.emit({.opcode = Opcode::Apply,
                       .left = static_cast<Register>(code_->changes.size()),
                       .jump = invalid});
      code_->changes.push_back(change);
    };
    // A pointer that is not known tells outside code nothing for certain.
    const bool isOptional =
        effect.kind >= Effect::Kind::Expose && effect.kind <= Effect::Kind::Scatter;
    const Label done = assembler_.newLabel();
    const auto keep = [&](const Expr& operand) {
      if (!operand)
        return assembler_.constant(0);
      const Register word = assembler_.newWord();
      ExprCompiler(assembler_, isOptional ? done : invalid, site_).assign(word, *operand);
      return word;
    };
    const Change change{&effect, keep(effect.address), std::nullopt, keep(effect.size)};
    if (!effect.value)
      apply(change);
    else
      writeOrForget(
          [&](ExprCompiler& expressions) {
            apply({&effect, change.address, expressions.operand(*effect.value), change.size});
          },
          [&] { apply(change); });
    assembler_.place(done);
  }

  void statement(const Assume& assume) {
    strict().branch(*assume.condition, false, assembler_.ending(Status::Blocked));
  }

  void statement(const Assert& assertion) {
    strict().branch(*assertion.condition, false, assembler_.failure(assertion));
  }

  Code* code_;
  const Program* program_;
  Assembler assembler_;
  std::vector<Label> labels_;
  Site site_;
  /// Keeps the index of a Store while its value is computed.
  std::optional<Register> storeIndex_;
};

} // namespace

Code compile(const CutGraph& graph, const Dataflow& dataflow, const Options& options) {
  Code code{.graph = &graph, .dataflow = &dataflow, .options = options};
  Compiler(code).compile();
  return code;
}

bool hasRealState(const Program& program) {
  return std::ranges::any_of(program.variables,
                             [](const Variable& v) { return v.type == Type::real(); }) ||
         std::ranges::any_of(program.arrays,
                             [](const Array& a) { return a.element == Type::real(); });
}

} // namespace invgen::run
