#include "frontend/link/Footprint.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

using Kind = Node::Kind;
using Role = Function::Role;

class FootprintSearch {
public:
  explicit FootprintSearch(const Linker& linker) : linker_(&linker) {}

  Footprint run(const Function& start) {
    addFunction(start);
    // The list grows on the way.
    for (std::size_t next = 0; next < result_.functions.size();) {
      const Function& function = *result_.functions[next++];
      const bool isFollowed = function.role == Role::Ordinary || function.role == Role::Nondet;
      if (isFollowed && function.body != nullptr)
        walk(*function.body, [&](const Node& node) { visit(node); });
      result_.callsOutside |= isFollowed && function.body == nullptr &&
                              (function.role == Role::Ordinary || !function.parameters.empty() ||
                               function.result->isVoid());
      result_.usesPointers |= holdsPointers(*function.result);
    }
    result_.callsOutside |= result_.callsPointers;
    result_.usesPointers |= result_.callsOutside;
    std::erase_if(result_.read, [&](const Declaration* one) { return changed_.contains(one); });
    return std::move(result_);
  }

private:
  void addFunction(const Function& named) {
    const Function& resolved = linker_->resolve(named);
    result_.callsOutside |= resolved.symbol.isWeak;
    if (const Function& function = linker_->defaultOf(resolved);
        functions_.insert(&function).second)
      result_.functions.push_back(&function);
  }

  void addVariable(const Declaration* named, bool isChanged) {
    if (named == nullptr || !named->isStatic())
      return;
    const Declaration& variable = linker_->resolve(*named);
    if (isChanged && changed_.insert(&variable).second)
      result_.changed.push_back(&variable);
    if (!named_.insert(&variable).second)
      return;
    result_.read.push_back(&variable);
    for (const Initialiser& initialiser :
         variable.initialisers.value_or(std::vector<Initialiser>()))
      if (initialiser.value != nullptr)
        walk(*initialiser.value, [&](const Node& node) { visit(node); });
  }

  void visit(const Node& node) {
    if (node.function != nullptr)
      addFunction(*node.function);
    if (node.kind == Kind::Variable)
      addVariable(node.declaration, false);
    if (node.isWrite() || node.kind == Kind::AddressOf)
      addVariable(rootOf(node.child(0)), true);
    for (const Node* operand : node.children)
      if (node.kind == Kind::Unsupported && operand->isLvalue())
        addVariable(rootOf(*operand), true);
    result_.callsOutside |= node.kind == Kind::Barrier;
    result_.callsPointers |= node.kind == Kind::Call && node.function == nullptr;
    result_.usesPointers |=
        (node.isWrite() && (rootOf(node.child(0)) == nullptr || holdsPointers(*node.type))) ||
        (node.kind == Kind::Cast && node.child(0).type->isPointer() && node.type->isNumber() &&
         node.type->scalar != Type::boolean());
  }

  const Linker* linker_;
  Footprint result_;
  std::set<const Function*> functions_;
  std::set<const Declaration*> named_;
  std::set<const Declaration*> changed_;
};

} // namespace

Footprint footprintOf(const Linker& linker, const Function& function) {
  return FootprintSearch(linker).run(function);
}

bool hasPaperPrecondition(const Function& function) {
  return function.body != nullptr &&
         contains(*function.body, [](const Node& node) { return node.kind == Kind::Precondition; });
}

bool statesProperty(const Linker& linker, const Node& node) {
  if (node.kind != Kind::Call || node.function == nullptr)
    return node.kind == Kind::Assertion ||
           (node.annotation != nullptr &&
            (!node.annotation->invariants.empty() || node.annotation->assigns));
  const Function& callee = linker.defaultOf(linker.resolve(*node.function));
  return callee.role == Role::Assert || callee.role == Role::DisabledAssert ||
         callee.role == Role::Fail || hasPaperPrecondition(callee) ||
         std::ranges::any_of(linker.contractsOf(callee, node.function), [](const Function* one) {
           return !one->contract->preconditions.empty();
         });
}

} // namespace invgen::frontend
