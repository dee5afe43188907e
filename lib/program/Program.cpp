#include "program/Program.h"

#include "logic/Terms.h"

#include "support/Overloaded.h"

#include <algorithm>

namespace invgen {

std::optional<BufferId> Program::bufferIn(const Formula& formula) const {
  const std::vector<Var> vars = buffers.empty() ? std::vector<Var>() : formula.variables();
  for (BufferId id = 0; id < buffers.size(); ++id)
    if (std::ranges::binary_search(vars, unknown(buffers[id].element)))
      return id;
  return std::nullopt;
}

Formula Program::withTerms(const Formula& lemma) const {
  const std::optional<BufferId> buffer = bufferIn(lemma);
  if (!buffer)
    return lemma;
  const Var element = unknown(buffers[*buffer].element);
  return lemma.substitute(
      {{unknown(anyIndex), terms::bound(0)}, {element, terms::element(element, terms::bound(0))}});
}

std::vector<BlockId> successors(const Block& block) {
  if (const auto* jump = std::get_if<Jump>(&block.terminator))
    return {jump->target};
  if (const auto* branch = std::get_if<Branch>(&block.terminator))
    return {branch->ifTrue, branch->ifFalse};
  return {};
}

std::vector<Expr> expressionsOf(const Statement& statement) {
  std::vector<Expr> all;
  forEachExpression(const_cast<Statement&>(statement), [&](Expr& expr) { all.push_back(expr); });
  return all;
}

std::vector<Expr> expressionsOf(const Terminator& terminator) {
  if (const auto* branch = std::get_if<Branch>(&terminator))
    return {branch->condition};
  return {};
}

void forEachExpression(Statement& statement, const std::function<void(Expr&)>& change) {
  const auto each = [&](auto&... expressions) {
    ((expressions ? change(expressions) : void()), ...);
  };
  std::visit(Overloaded{[&](Assign& assign) { each(assign.value); }, [](Havoc&) {},
                        [&](Store& store) { each(store.index, store.value); },
                        [&](Fill& fill) { each(fill.value); },
                        [&](Overwrite& some) { each(some.first, some.last, some.value); },
                        [&](Effect& effect) { each(effect.address, effect.value, effect.size); },
                        [&](Assume& assume) { each(assume.condition); },
                        [&](Assert& check) {
                          each(check.condition);
                          std::ranges::for_each(check.operands, each);
                        }},
             statement);
}

void forEachExpression(Block& block, const std::function<void(Expr&)>& change) {
  for (Statement& statement : block.statements)
    forEachExpression(statement, change);
  if (auto* branch = std::get_if<Branch>(&block.terminator))
    change(branch->condition);
}

std::optional<VariableId> targetOf(const Statement& statement) {
  if (const auto* assign = std::get_if<Assign>(&statement))
    return assign->target;
  if (const auto* havoc = std::get_if<Havoc>(&statement))
    return havoc->target;
  return std::nullopt;
}

} // namespace invgen
