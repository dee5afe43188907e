// Atomic operations and inline assembly become calls of built-in functions.

#include "frontend/clang/Assembly.h"
#include "frontend/clang/Importer.h"
#include "frontend/syntax/Conventions.h"

#include <algorithm>
#include <ranges>

namespace invgen::frontend {

using Kind = Node::Kind;

const Function& Importer::builtIn(const std::string& name, const CType& result) {
  return unit_->functions.emplace_back(Function{.name = name,
                                                .result = &result,
                                                .isLibrary = true,
                                                .isBuiltIn = true,
                                                .symbol = {.name = name}});
}

const Node* Importer::atomic(const clang::AtomicExpr& source) {
  // Clang keeps the orders and the flag `weak` among the values.
  std::vector<const Node*> values;
  std::vector<const Node*> others;
  const bool hasOrder = source.getOp() != clang::AtomicExpr::AO__c11_atomic_init;
  for (const clang::Stmt* child : source.children()) {
    const bool isOrder = (hasOrder && child == source.getOrder()) ||
                         (source.isCmpXChg() && child == source.getOrderFail());
    (isOrder ? others : values).push_back(expression(*llvm::cast<clang::Expr>(child)));
  }
  values.insert(values.end(), others.begin(), others.end());
  return add(source, {.kind = Kind::Call,
                      .children = std::move(values),
                      .function = &builtIn(source.getOpAsString().str(), type(source.getType()))});
}

/// The operands of one statement of assembly, and the C that it stands for.
class Importer::AssemblyReader {
public:
  AssemblyReader(Importer& importer, const clang::GCCAsmStmt& source)
      : importer_(&importer), source_(&source),
        word_(&importer.type(importer.context_->getIntTypeForBitwidth(32, 0))) {
    for (unsigned i = 0; i < source.getNumOutputs(); ++i) {
      operands_.push_back(importer.written(*source.getOutputExpr(i)));
      names_.push_back(source.getOutputName(i).str());
      constraints_.push_back(source.getOutputConstraint(i));
    }
    for (unsigned i = 0; i < source.getNumInputs(); ++i) {
      operands_.push_back(importer.expression(*source.getInputExpr(i)));
      names_.push_back(source.getInputName(i).str());
      constraints_.push_back(source.getInputConstraint(i));
    }
    for (unsigned i = 0; i < source.getNumClobbers(); ++i)
      clobbersMemory_ |= source.getClobber(i) == "memory";
  }

  const Node* read() {
    const std::string text = source_->getAsmString()->getString().str();
    const std::vector<Instruction> instructions = parseAssembly(text, names_);
    const auto isDeclared = [&](const std::string& name) {
      return importer_->find(name, false, true) != nullptr;
    };
    // The place of one output must not depend on another.
    const bool isPure = std::ranges::all_of(
        operands_ | std::views::take(source_->getNumOutputs()), [&](const Node* output) {
          return output->isPure && !contains(*output, [&](const Node& part) {
                   return part.kind == Kind::Read && source_->getNumOutputs() > 1 &&
                          mayBeOutput(part.child(0));
                 });
        });
    if (source_->isAsmGoto() || !isPure || !keepsToOperands(text, instructions, isDeclared))
      return importer_->unsupported(
          *source_,
          "inline assembly that jumps, names a symbol, or changes the stack or the rounding",
          operands_);
    std::vector<const Node*> items;
    const bool isInertAll = source_->getNumOutputs() == 0 &&
                            std::ranges::all_of(instructions, isInert) &&
                            std::ranges::all_of(operands_, [](const Node* one) {
                              return one->isPure && !one->isLvalue() && one->type->isNumber();
                            });
    if (const Node* exact = instructions.size() == 1 ? exactly(instructions[0]) : nullptr)
      items.push_back(exact);
    else if (!isInertAll)
      return roughly(instructions);
    if (clobbersMemory_)
      items.push_back(make({.kind = Kind::Barrier}));
    return importer_->add(*source_, {.kind = Kind::Assembly, .children = std::move(items)});
  }

private:
  [[nodiscard]] bool mayBeOutput(const Node& lvalue) const {
    const Declaration* root = rootOf(lvalue);
    return root == nullptr || root->isAddressTaken || root->isStatic() ||
           std::ranges::any_of(operands_ | std::views::take(source_->getNumOutputs()),
                               [&](const Node* output) { return rootOf(*output) == root; });
  }

  /// With the statement's place, and no tokens.
  const Node* make(Node node) {
    node.extent = importer_->sources_->extent(source_->getSourceRange());
    return importer_->unit_->add(std::move(node));
  }

  const Node* assign(const Node* target, const Node* value) {
    return make(
        {.kind = Kind::Assign,
         .type = target->type,
         .children = {target,
                      make({.kind = Kind::Cast, .type = target->type, .children = {value}})}});
  }

  const Node* call(std::string_view name, const CType& result, std::vector<const Node*> arguments) {
    return make({.kind = Kind::Call,
                 .type = &result,
                 .children = std::move(arguments),
                 .function = &importer_->builtIn("__builtin_" + std::string(name), result)});
  }

  /// An output, or else an input or an immediate, of 32 bits. Null if the text is no such thing.
  const Node* operand(llvm::StringRef text, bool isOutput) {
    unsigned number = 0;
    const bool isImmediate = text.consume_front("#");
    if ((!isImmediate && !text.consume_front("%")) || text.getAsInteger(0, number))
      return nullptr;
    if (isImmediate)
      return isOutput ? nullptr : importer_->unit_->constant(*word_, number, {});
    if (number >= operands_.size() || isOutput != (number < source_->getNumOutputs()))
      return nullptr;
    const Node* node = operands_[number];
    const bool fits = node->type->isNumber() && !node->type->isFloating && node->type->size == 4;
    return fits && (isOutput || (!node->isLvalue() && node->isPure)) ? node : nullptr;
  }

  const Node* interruptMask() {
    if (importer_->interruptMask_ == nullptr) {
      Declaration& mask =
          importer_->unnamed(*word_, Declaration::Storage::Global,
                             importer_->sources_->extent(source_->getSourceRange()));
      mask.name = mask.symbol.name = "invgen_primask";
      mask.symbol.isExternal = mask.isModified = true;
      importer_->interruptMask_ = &mask;
    }
    return make({.kind = Kind::Variable, .type = word_, .declaration = importer_->interruptMask_});
  }

  /// Null unless it is one of the Cortex-M instructions that CMSIS wraps.
  const Node* exactly(const Instruction& instruction) {
    const auto& [mnemonic, words] = instruction;
    const auto constant = [&](int value) { return importer_->unit_->constant(*word_, value, {}); };
    if (isOneOf(mnemonic, "cpsid cpsie") && words == std::vector<std::string>{"i"} &&
        operands_.empty())
      return assign(interruptMask(), constant(mnemonic == "cpsid" ? 1 : 0));
    if (words.size() < 2 || operands_.size() > words.size())
      return nullptr;
    if (const Node* value = operand(words[1], false);
        mnemonic == "msr" && words[0] == "primask" && operands_.size() == 1)
      return value != nullptr ? assign(interruptMask(), value) : nullptr;
    const Node* target = operand(words[0], true);
    if (target == nullptr || source_->getNumOutputs() != 1 ||
        !std::ranges::all_of(operands_, &Node::isPure))
      return nullptr;
    if (mnemonic == "mrs" && words[1] == "primask")
      return assign(target, make({.kind = Kind::Operation,
                                  .type = word_,
                                  .children = {make({.kind = Kind::Read,
                                                     .type = word_,
                                                     .children = {interruptMask()}}),
                                               constant(1)},
                                  .op = Op::BitAnd}));
    std::vector<const Node*> inputs;
    for (const std::string& each : words | std::views::drop(1))
      inputs.push_back(operand(each, false));
    if (std::ranges::count(inputs, nullptr) > 0 ||
        inputs.size() != (isOneOf(mnemonic, "clz rev") ? 1 : 2) ||
        !isOneOf(mnemonic, "ssat usat qadd qsub clz rev"))
      return nullptr;
    if (mnemonic.ends_with("sat"))
      std::swap(inputs[0], inputs[1]);
    if (inputs.size() == 1 && importer_->unit_->target.pointerBits != 32)
      return nullptr;
    return assign(target, call(mnemonic == "rev" ? "bswap32" : "arm_" + mnemonic, *word_, inputs));
  }

  /// It learns every address that it is given, and its outputs are arbitrary.
  const Node* roughly(const std::vector<Instruction>& instructions) {
    std::vector<const Node*> given;
    std::vector<const Node*> outputs;
    for (std::size_t i = 0; i < operands_.size(); ++i) {
      const Node* node = operands_[i];
      const bool isOutput = i < source_->getNumOutputs();
      if (node->isLvalue() &&
          (!isOutput || constraints_[i].find_first_of("mQoVgUX<>") != llvm::StringRef::npos)) {
        if (auto* root = const_cast<Declaration*>(rootOf(*node)))
          root->isAddressTaken = true;
        given.push_back(make({.kind = Kind::AddressOf,
                              .type = &importer_->unit_->pointerTo(*node->type),
                              .children = {node}}));
      } else if (!isOutput || constraints_[i].contains('+')) {
        given.push_back(
            isOutput ? make({.kind = Kind::Read, .type = node->type, .children = {node}}) : node);
      }
      if (isOutput)
        outputs.push_back(node);
    }
    const bool mayWrite =
        clobbersMemory_ || std::ranges::any_of(instructions, callsSystem) ||
        std::ranges::any_of(given, [](const Node* one) { return holdsPointers(*one->type); });
    std::vector<const Node*> items{
        call(mayWrite ? memoryAssemblyName : assemblyName, CType::none(), given)};
    if (std::ranges::any_of(instructions, [](const Instruction& one) {
          return one.mnemonic.starts_with("cps") || one.mnemonic.starts_with("msr");
        }))
      outputs.push_back(interruptMask());
    for (const Node* output : outputs)
      items.push_back(assign(output, make({.kind = Kind::Arbitrary,
                                           .type = output->type,
                                           .name = "this output of inline assembly"})));
    return importer_->add(*source_, {.kind = Kind::Assembly, .children = std::move(items)});
  }

  Importer* importer_;
  const clang::GCCAsmStmt* source_;
  const CType* word_;
  /// Outputs first.
  std::vector<const Node*> operands_;
  std::vector<std::string> names_;
  std::vector<llvm::StringRef> constraints_;
  bool clobbersMemory_ = false;
};

const Node* Importer::assembly(const clang::GCCAsmStmt& source) {
  return AssemblyReader(*this, source).read();
}

} // namespace invgen::frontend
