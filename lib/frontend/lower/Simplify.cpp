#include "frontend/lower/Simplify.h"

#include "frontend/syntax/Fold.h"
#include "support/Overloaded.h"

#include <unordered_map>

namespace invgen::frontend {

namespace {

constexpr unsigned mostSimplifications = 8;

/// Replaces variables and folds what then can be, once for each shared node.
class Rewriter {
public:
  explicit Rewriter(const std::vector<Expr>& replacements) : replacements_(&replacements) {}

  Expr operator()(const Expr& expr) {
    if (expr->op == Op::Variable && (*replacements_)[expr->id])
      return (*replacements_)[expr->id];
    if (expr->operands.empty())
      return expr;
    if (const auto known = done_.find(expr); known != done_.end())
      return known->second;
    ExprNode node = *expr;
    for (Expr& operand : node.operands)
      operand = (*this)(operand);
    Expr result = expr;
    if (node.operands != expr->operands)
      result = node.op == Op::Load || node.op == Op::Library || node.op == Op::Apply
                   ? std::make_shared<const ExprNode>(std::move(node))
                   : fold(node.op, node.type, std::move(node.operands));
    return done_[expr] = result;
  }

private:
  const std::vector<Expr>* replacements_;
  std::unordered_map<Expr, Expr> done_;
};

/// Since a run writes a variable before it reads it, one that is only ever given one constant is
/// that constant.
std::vector<Expr> findConstants(Program& program) {
  std::vector<Expr> constants(program.variables.size());
  std::vector<bool> varies(program.variables.size());
  for (Block& block : program.blocks)
    for (Statement& statement : block.statements)
      if (const VariableId* target = targetOf(statement)) {
        const auto* assign = std::get_if<Assign>(&statement);
        const Expr& first = constants[*target];
        if (assign == nullptr || !isConstant(assign->value) ||
            (first && first->value != assign->value->value))
          varies[*target] = true;
        else
          constants[*target] = assign->value;
      }
  for (VariableId id = 0; id < constants.size(); ++id)
    if (varies[id])
      constants[id] = nullptr;
  return constants;
}

/// Turns what has become constant into control flow.
void foldControl(Block& block) {
  for (std::size_t i = 0; i < block.statements.size(); ++i) {
    const auto* assume = std::get_if<Assume>(&block.statements[i]);
    if (assume != nullptr && isFalse(assume->condition)) {
      block.statements.resize(i + 1);
      block.terminator = Stop{};
    }
  }
  std::erase_if(block.statements, [](const Statement& statement) {
    const auto* assume = std::get_if<Assume>(&statement);
    return assume != nullptr && isTrue(assume->condition);
  });
  if (const auto* branch = std::get_if<Branch>(&block.terminator);
      branch != nullptr && isConstant(branch->condition))
    block.terminator = Jump{isTrue(branch->condition) ? branch->ifTrue : branch->ifFalse};
}

bool propagateConstants(Program& program) {
  const std::vector<Expr> constants = findConstants(program);
  Rewriter rewrite(constants);
  bool changed = false;
  for (Block& block : program.blocks) {
    forEachExpression(block, [&](Expr& expr) { expr = rewrite(expr); });
    changed |= std::erase_if(block.statements, [&](Statement& statement) {
                 return targetOf(statement) != nullptr && constants[*targetOf(statement)];
               }) > 0;
    if (block.loop)
      std::erase_if(block.loop->visible,
                    [&](const auto& entry) { return !!constants[entry.first]; });
    foldControl(block);
  }
  return changed;
}

/// For each variable, the number of expressions that read it.
std::vector<unsigned> countReads(Program& program) {
  std::vector<unsigned> reads(program.variables.size());
  for (Block& block : program.blocks)
    forEachExpression(block, [&](const Expr& expr) {
      forEachNode(expr, [&](const ExprNode& node) {
        if (node.op == Op::Variable)
          ++reads[node.id];
      });
    });
  return reads;
}

/// `t = e; x = t` becomes `x = e`, also where `e` is an input, which then has the name of `x`.
void removeCopies(Program& program) {
  const std::vector<unsigned> reads = countReads(program);
  for (Block& block : program.blocks) {
    std::vector<Statement> kept;
    for (Statement& statement : block.statements) {
      const auto* copy = std::get_if<Assign>(&statement);
      VariableId* last = kept.empty() ? nullptr : targetOf(kept.back());
      if (copy == nullptr || last == nullptr || copy->value->op != Op::Variable ||
          copy->value->id != *last || reads[*last] != 1 || !program.variables[*last].temporary) {
        kept.push_back(std::move(statement));
        continue;
      }
      *last = copy->target;
      if (const auto* havoc = std::get_if<Havoc>(&kept.back()))
        if (Input& input = program.inputs[havoc->input];
            input.kind == Input::Kind::Call && !program.variables[*last].temporary)
          input.name = program.variables[*last].name;
    }
    block.statements = std::move(kept);
  }
}

void renumberVariables(Program& program) {
  std::vector<unsigned> uses = countReads(program);
  for (Block& block : program.blocks)
    for (Statement& statement : block.statements)
      if (const VariableId* target = targetOf(statement))
        ++uses[*target];
  std::vector<Expr> renamed(uses.size());
  std::vector<Variable> kept;
  for (VariableId id = 0; id < uses.size(); ++id)
    if (uses[id] > 0) {
      renamed[id] = variableExpr(program.variables[id].type, kept.size());
      kept.push_back(std::move(program.variables[id]));
    }
  program.variables = std::move(kept);
  Rewriter rewrite(renamed);
  for (Block& block : program.blocks) {
    forEachExpression(block, [&](Expr& expr) { expr = rewrite(expr); });
    for (Statement& statement : block.statements)
      if (VariableId* target = targetOf(statement))
        *target = renamed[*target]->id;
    if (!block.loop)
      continue;
    std::map<VariableId, std::string> visible;
    for (auto& [id, name] : block.loop->visible)
      if (renamed[id])
        visible.emplace(renamed[id]->id, std::move(name));
    block.loop->visible = std::move(visible);
  }
}

/// They keep their order, by which a replay tells one call's writes from the next's.
void renumberInputs(Lowered& lowered) {
  std::map<InputId, Havoc*> havocs;
  for (Block& block : lowered.program.blocks)
    for (Statement& statement : block.statements)
      if (auto* havoc = std::get_if<Havoc>(&statement))
        havocs[havoc->input] = havoc;
  std::vector<Input> inputs;
  std::vector<InputOrigin> origins;
  for (const auto& [id, havoc] : havocs) {
    havoc->input = inputs.size();
    inputs.push_back(std::move(lowered.program.inputs[id]));
    origins.push_back(std::move(lowered.inputs[id]));
  }
  lowered.program.inputs = std::move(inputs);
  lowered.inputs = std::move(origins);
}

} // namespace

void forEachExpression(Block& block, const std::function<void(Expr&)>& change) {
  for (Statement& statement : block.statements)
    std::visit(Overloaded{[&](Assign& assign) { change(assign.value); }, [](Havoc&) {},
                          [&](Store& store) {
                            change(store.index);
                            change(store.value);
                          },
                          [&](Fill& fill) {
                            if (fill.value)
                              change(fill.value);
                          },
                          [&](auto& test) { change(test.condition); }},
               statement);
  if (auto* branch = std::get_if<Branch>(&block.terminator))
    change(branch->condition);
}

VariableId* targetOf(Statement& statement) {
  if (auto* assign = std::get_if<Assign>(&statement))
    return &assign->target;
  auto* havoc = std::get_if<Havoc>(&statement);
  return havoc != nullptr ? &havoc->target : nullptr;
}

void simplify(Lowered& lowered) {
  Program& program = lowered.program;
  bool changed = true;
  for (unsigned round = 0; changed && round < mostSimplifications; ++round) {
    tidyBlocks(program);
    removeCopies(program);
    changed = removeDeadWrites(program);
    changed |= propagateConstants(program);
  }
  tidyBlocks(program);
  renumberVariables(program);
  renumberInputs(lowered);
}

} // namespace invgen::frontend
