#include "program/Program.h"

#include "support/Overloaded.h"

namespace invgen {

std::vector<BlockId> successors(const Block& block) {
  if (const auto* jump = std::get_if<Jump>(&block.terminator))
    return {jump->target};
  if (const auto* branch = std::get_if<Branch>(&block.terminator))
    return {branch->ifTrue, branch->ifFalse};
  return {};
}

std::vector<Expr> expressionsOf(const Statement& statement) {
  using List = std::vector<Expr>;
  return std::visit(Overloaded{
                        [](const Assign& assign) { return List{assign.value}; },
                        [](const Havoc&) { return List{}; },
                        [](const Store& store) { return List{store.index, store.value}; },
                        [](const Fill& fill) { return fill.value ? List{fill.value} : List{}; },
                        [](const Effect& effect) {
                          List all{effect.address, effect.value, effect.size};
                          std::erase(all, nullptr);
                          return all;
                        },
                        [](const auto& test) { return List{test.condition}; },
                    },
                    statement);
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
                        [&](Effect& effect) { each(effect.address, effect.value, effect.size); },
                        [&](auto& test) { each(test.condition); }},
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
