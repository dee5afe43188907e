#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// The blocks that read a variable before they write it, and those that write it.
struct Uses {
  std::vector<BlockId> readers;
  std::vector<BlockId> writers;
};

void forEachRead(const std::vector<Expr>& expressions,
                 const std::function<void(VariableId)>& visit) {
  for (const Expr& expr : expressions)
    forEachNode(expr, [&](const ExprNode& node) {
      if (node.op == Op::Variable)
        visit(node.id);
    });
}

/// With `readsVisible`, what is visible at a loop counts as read there: an invariant may speak of
/// it.
std::vector<Uses> findUses(const Program& program, bool readsVisible = true) {
  std::vector<Uses> uses(program.variables.size());
  for (BlockId id = 0; id < program.blocks.size(); ++id) {
    const Block& block = program.blocks[id];
    const auto read = [&](VariableId variable) {
      const std::vector<BlockId>& writers = uses[variable].writers;
      if (writers.empty() || writers.back() != id)
        uses[variable].readers.push_back(id);
    };
    if (block.loop && readsVisible)
      for (const auto& [variable, name] : block.loop->visible)
        read(variable);
    for (const Statement& statement : block.statements) {
      forEachRead(expressionsOf(statement), read);
      if (const std::optional<VariableId> target = targetOf(statement))
        uses[*target].writers.push_back(id);
    }
    forEachRead(expressionsOf(block.terminator), read);
  }
  return uses;
}

/// For each block, those of the variables it writes that are live at its end. Each variable is
/// traced back from its readers, which takes time only for the blocks where it is live.
std::vector<std::set<VariableId>> findLiveWrites(Program& program) {
  const std::size_t count = program.blocks.size();
  std::vector<std::vector<BlockId>> predecessors(count);
  for (BlockId id = 0; id < count; ++id)
    for (const BlockId next : successors(program.blocks[id]))
      predecessors[next].push_back(id);
  std::vector<std::set<VariableId>> live(count);
  std::vector<VariableId> writes(count, UINT32_MAX);
  std::vector<VariableId> visited(count, UINT32_MAX);
  std::vector<Uses> uses = findUses(program);
  for (VariableId variable = 0; variable < uses.size(); ++variable) {
    for (const BlockId writer : uses[variable].writers)
      writes[writer] = variable;
    for (std::vector<BlockId>& pending = uses[variable].readers; !pending.empty();) {
      const BlockId id = pending.back();
      pending.pop_back();
      for (const BlockId previous : predecessors[id]) {
        if (visited[previous] == variable)
          continue;
        visited[previous] = variable;
        if (writes[previous] == variable)
          live[previous].insert(variable);
        else
          pending.push_back(previous);
      }
    }
  }
  return live;
}

/// Whether a variable feeds anything but assignments that could go, as one that only counts may
/// not.
std::vector<bool> findUseful(const Program& program, const std::set<VariableId>& kept) {
  std::vector<std::vector<VariableId>> sources(program.variables.size());
  std::vector<VariableId> pending(kept.begin(), kept.end());
  const auto need = [&](VariableId variable) { pending.push_back(variable); };
  for (const Block& block : program.blocks) {
    if (block.loop)
      for (const auto& [variable, name] : block.loop->visible)
        need(variable);
    for (const Statement& statement : block.statements)
      if (const auto* assign = std::get_if<Assign>(&statement); assign && isHarmless(assign->value))
        forEachRead({assign->value},
                    [&](VariableId read) { sources[assign->target].push_back(read); });
      else
        forEachRead(expressionsOf(statement), need);
    forEachRead(expressionsOf(block.terminator), need);
  }
  std::vector<bool> isUseful(program.variables.size());
  while (!pending.empty()) {
    const VariableId variable = pending.back();
    pending.pop_back();
    isUseful[variable] = true;
    std::ranges::for_each(std::exchange(sources[variable], {}), need);
  }
  return isUseful;
}

/// Those whose values leave the program, or that it keeps writing and never reads.
std::set<VariableId> findOutputs(const Lowered& lowered, const std::vector<Uses>& uses) {
  std::set<VariableId> outputs = lowered.givenAway;
  std::set<VariableId> read;
  for (const Block& block : lowered.program.blocks) {
    forEachNodeIn(block, [&](const ExprNode& node) {
      if (node.op == Op::Variable)
        read.insert(node.id);
    });
    forEachEffect(block, [&](const Effect& effect) {
      if (effect.access && effect.access->isVolatile && effect.value)
        forEachRead({effect.value}, [&](VariableId id) { outputs.insert(id); });
    });
  }
  for (VariableId id = 0; id < uses.size(); ++id)
    if (const std::vector<BlockId>& writers = uses[id].writers;
        lowered.program.variables[id].isStatic ||
        (!read.contains(id) && !writers.empty() && writers.front() != writers.back()))
      outputs.insert(id);
  return outputs;
}

/// Whether each statement of a block writes what nothing reads.
std::vector<bool> findDead(Block& block, std::set<VariableId> live,
                           const std::vector<bool>& isUseful, const std::set<VariableId>& kept) {
  const auto read = [&](VariableId variable) { live.insert(variable); };
  std::vector<bool> dead(block.statements.size());
  forEachRead(expressionsOf(block.terminator), read);
  for (std::size_t i = block.statements.size(); i-- > 0;) {
    Statement& statement = block.statements[i];
    if (const std::optional<VariableId> target = targetOf(statement))
      dead[i] = (live.erase(*target) == 0 || !isUseful[*target]) && !kept.contains(*target) &&
                std::ranges::all_of(expressionsOf(statement), isHarmless);
    if (!dead[i])
      forEachRead(expressionsOf(statement), read);
  }
  return dead;
}

} // namespace

void markDeadVariables(Lowered& lowered) {
  Program& program = lowered.program;
  const std::vector<std::vector<BlockId>> predecessors = predecessorsOf(program);
  std::vector<Uses> uses = findUses(program, false);
  const std::set<VariableId> outputs = findOutputs(lowered, uses);
  std::map<VariableId, std::set<BlockId>> heads;
  for (BlockId id = 0; id < program.blocks.size(); ++id)
    if (program.blocks[id].loop)
      for (const auto& [variable, name] : program.blocks[id].loop->visible)
        if (!outputs.contains(variable))
          heads[variable].insert(id);
  for (auto& [variable, dead] : heads) {
    std::set<BlockId> stops(uses[variable].writers.begin(), uses[variable].writers.end());
    for (std::vector<BlockId>& live = uses[variable].readers; !live.empty() && !dead.empty();) {
      const BlockId id = live.back();
      live.pop_back();
      dead.erase(id);
      for (const BlockId previous : predecessors[id])
        if (stops.insert(previous).second)
          live.push_back(previous);
    }
    for (const BlockId id : dead)
      program.blocks[id].loop->dead.insert(program.blocks[id].loop->visible.at(variable));
  }
}

void openVariables(Program& program) {
  std::vector<Statement> start;
  for (VariableId id = 0; id < program.variables.size(); ++id)
    start.emplace_back(Assign{id, indeterminate(program.variables[id].type, "")});
  std::vector<Statement>& first = program.blocks[0].statements;
  first.insert(first.begin(), start.begin(), start.end());
}

bool removeDeadWrites(Program& program, const std::set<VariableId>& kept) {
  const std::vector<bool> isUseful = findUseful(program, kept);
  std::vector<std::set<VariableId>> live = findLiveWrites(program);
  const auto inputOf = [&](const Statement& statement) {
    const auto* havoc = std::get_if<Havoc>(&statement);
    return havoc != nullptr ? &program.inputs[havoc->input] : nullptr;
  };
  // The literal program has one input for all its copies, so they stay or go together.
  std::set<std::optional<InputId>> needed;
  std::vector<std::vector<bool>> dead;
  for (Block& block : program.blocks) {
    dead.push_back(findDead(block, std::move(live[dead.size()]), isUseful, kept));
    for (std::size_t i = 0; i < block.statements.size(); ++i)
      if (const Input* input = inputOf(block.statements[i]); input != nullptr && !dead.back()[i])
        needed.insert(input->literal);
  }
  bool changed = false;
  for (BlockId id = 0; id < program.blocks.size(); ++id) {
    std::vector<Statement>& statements = program.blocks[id].statements;
    std::vector<Statement> left;
    for (std::size_t i = 0; i < statements.size(); ++i) {
      const Input* input = inputOf(statements[i]);
      const bool mayGo = input == nullptr || input->kind == Input::Kind::Approximation ||
                         (input->isOptional && !needed.contains(input->literal));
      if (!dead[id][i] || !mayGo)
        left.push_back(std::move(statements[i]));
    }
    changed |= left.size() < statements.size();
    statements = std::move(left);
  }
  return changed;
}

} // namespace invgen::frontend
