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
                        [](const auto& test) { return List{test.condition}; },
                    },
                    statement);
}

std::vector<Expr> expressionsOf(const Terminator& terminator) {
  if (const auto* branch = std::get_if<Branch>(&terminator))
    return {branch->condition};
  return {};
}

} // namespace invgen
