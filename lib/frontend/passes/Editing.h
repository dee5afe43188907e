#pragma once

#include "frontend/lower/Lowered.h"
#include "frontend/syntax/Addresses.h"

#include <unordered_map>
#include <utility>

// What all passes use to look at a program and to change it.

namespace invgen::frontend {

/// The blocks that a path reaches, each before its successors but for the edges that close cycles.
std::vector<BlockId> reversePostorder(const Program& program);
/// Among the blocks that a path reaches.
std::vector<std::vector<BlockId>> predecessorsOf(const Program& program);
void forEachTarget(Block& block, const std::function<void(BlockId&)>& change);

/// Of an Assign or a Havoc.
void setTarget(Statement& statement, VariableId variable);
/// Visits each node of each expression of a block.
void forEachNodeIn(const Block& block, const std::function<void(const ExprNode&)>& visit);
void forEachEffect(const Block& block, const std::function<void(const Effect&)>& visit);
std::set<ObjectId> createdIn(const Program& program, const BlockRange& blocks);
/// Whether an effect stands for code that is not followed, and that changes memory.
inline bool changesUnseen(const Effect& effect) {
  return effect.kind >= Effect::Kind::Outside && effect.kind <= Effect::Kind::Forget;
}
/// Whether two accesses at one address are to the same bits, and mean the same by them up to sign.
bool areAlike(Type type, const Access& access, Type otherType, const Access& other);

/// Replaces each statement of a block by those that `replace` appends.
void replaceStatements(Block& block,
                       const std::function<void(Statement, std::vector<Statement>&)>& replace);

/// The same node, with `settledId`.
Expr settled(const Expr& expr);

Expr addTemporary(Program& program, Type type, std::string name = "tmp");
/// Appends an assignment to a new temporary, and gives that.
Expr holdIn(Program& program, std::vector<Statement>& statements, const Expr& value);
/// Appends a Havoc of a new temporary, and gives that.
Expr approximateIn(Program& program, std::vector<Statement>& statements, Type type,
                   std::string what, Place place);

/// Rebuilds expressions from the leaves up and folds them, once for each shared node.
class Rewriter {
public:
  /// Gets a node as it was, and with its operands rewritten. Null stands for just that.
  using Rule = std::function<Expr(const ExprNode& before, const std::vector<Expr>& operands)>;

  Rewriter(const Program& program, Rule rule) : program_(&program), rule_(std::move(rule)) {}

  Expr operator()(const Expr& expr);
  void apply(Statement& statement);
  void apply(Block& block);

private:
  const Program* program_;
  Rule rule_;
  std::unordered_map<Expr, Expr> done_;
};

/// Rewrites all expressions of a program.
void rewrite(Program& program, const Rewriter::Rule& rule);

} // namespace invgen::frontend
