#include "frontend/passes/Passes.h"

#include <algorithm>
#include <numeric>

namespace invgen::frontend {

namespace {

/// For each variable, the number of expressions that read it.
std::vector<unsigned> countReads(const Program& program) {
  std::vector<unsigned> reads(program.variables.size());
  for (const Block& block : program.blocks)
    forEachNodeIn(block, [&](const ExprNode& node) {
      if (node.op == Op::Variable)
        ++reads[node.id];
    });
  return reads;
}

/// Where the value is an input, that gets the name of the variable.
void removeCopies(Program& program) {
  const std::vector<unsigned> reads = countReads(program);
  for (Block& block : program.blocks)
    replaceStatements(block, [&](Statement statement, std::vector<Statement>& out) {
      const auto* copy = std::get_if<Assign>(&statement);
      const std::optional<VariableId> last = out.empty() ? std::nullopt : targetOf(out.back());
      if (copy == nullptr || !last || copy->value->op != Op::Variable || copy->value->id != *last ||
          reads[*last] != 1 || !program.variables[*last].temporary) {
        out.push_back(std::move(statement));
        return;
      }
      setTarget(out.back(), copy->target);
      if (const auto* havoc = std::get_if<Havoc>(&out.back()))
        if (Input& input = program.inputs[havoc->input];
            input.kind == Input::Kind::Call && !program.variables[copy->target].temporary)
          input.name = program.variables[copy->target].name;
    });
}

void hideConstants(Program& program) {
  std::vector<Expr> constants(program.variables.size());
  std::vector<bool> varies(program.variables.size());
  for (const Block& block : program.blocks)
    for (const Statement& statement : block.statements)
      if (const std::optional<VariableId> target = targetOf(statement)) {
        const auto* assign = std::get_if<Assign>(&statement);
        Expr& first = constants[*target];
        if (assign == nullptr || !isConstant(assign->value) ||
            (first && !isSame(first, assign->value)))
          varies[*target] = true;
        else
          first = assign->value;
      }
  const std::vector<unsigned> reads = countReads(program);
  for (Block& block : program.blocks)
    if (block.loop)
      std::erase_if(block.loop->visible, [&](const auto& entry) {
        return !varies[entry.first] && reads[entry.first] == 0;
      });
}

/// A cell comes where its object was declared.
std::vector<VariableId> inSourceOrder(const Lowered& lowered, const Cells& cells) {
  std::vector<std::pair<VariableId, std::size_t>> keys;
  for (VariableId id = 0; id < lowered.program.variables.size(); ++id)
    keys.emplace_back(id, cells.size());
  std::size_t position = 0;
  for (const auto& [place, cell] : cells)
    keys[cell.variable] = {lowered.objects[cell.object].rank, position++};
  std::vector<VariableId> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](VariableId id) { return keys[id]; });
  return order;
}

void renumberVariables(Program& program, const std::vector<VariableId>& order) {
  std::vector<unsigned> uses = countReads(program);
  for (const Block& block : program.blocks)
    for (const Statement& statement : block.statements)
      if (const std::optional<VariableId> target = targetOf(statement))
        ++uses[*target];
  for (const Buffer& buffer : program.buffers)
    uses[buffer.element] = uses[program.anyIndex] = 1;
  std::vector<Expr> renamed(uses.size());
  std::vector<Variable> kept;
  for (const VariableId id : order)
    if (uses[id] > 0) {
      renamed[id] = variableExpr(program.variables[id].type, kept.size());
      kept.push_back(std::move(program.variables[id]));
    }
  program.variables = std::move(kept);
  for (Buffer& buffer : program.buffers)
    buffer.element = renamed[buffer.element]->id;
  if (!program.buffers.empty())
    program.anyIndex = renamed[program.anyIndex]->id;
  rewrite(program, [&](const ExprNode& node, const std::vector<Expr>&) {
    return node.op == Op::Variable ? renamed[node.id] : nullptr;
  });
  for (Block& block : program.blocks) {
    for (Statement& statement : block.statements)
      if (const std::optional<VariableId> target = targetOf(statement))
        setTarget(statement, renamed[*target]->id);
    if (block.loop)
      for (auto* names : {&block.loop->visible, &block.loop->cursors})
        for (auto& [id, name] : std::exchange(*names, {}))
          if (renamed[id])
            names->emplace(renamed[id]->id, std::move(name));
  }
}

void renumberInputs(Program& program) {
  std::vector<Input> inputs;
  for (const BlockId id : reversePostorder(program))
    for (Statement& statement : program.blocks[id].statements) {
      if (auto* effect = std::get_if<Effect>(&statement))
        effect->input.reset();
      if (auto* havoc = std::get_if<Havoc>(&statement)) {
        inputs.push_back(std::move(program.inputs[havoc->input]));
        havoc->input = inputs.size() - 1;
      }
    }
  program.inputs = std::move(inputs);
}

} // namespace

void tidyVariables(Program& program) {
  removeCopies(program);
  hideConstants(program);
}

void renumber(Lowered& lowered, const Cells& cells) {
  tidyBlocks(lowered.program);
  renumberVariables(lowered.program, inSourceOrder(lowered, cells));
  renumberInputs(lowered.program);
}

} // namespace invgen::frontend
