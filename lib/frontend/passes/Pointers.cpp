// Two passes on the pointer variables that can have more than one address.

#include "frontend/passes/Names.h"
#include "frontend/passes/Passes.h"

#include <algorithm>
#include <fmt/core.h>
#include <numeric>
#include <ranges>
#include <utility>

namespace invgen::frontend {
namespace {

/// Only the program's own statements read these: later passes may add reads of the others.
std::map<VariableId, Targets> movingPointers(const Lowered& lowered, const Cells& cells,
                                             const PointsTo& pointsTo) {
  std::map<VariableId, Targets> pointers;
  for (VariableId id = 0; id < lowered.program.variables.size(); ++id)
    if (const Variable& variable = lowered.program.variables[id];
        variable.temporary && variable.type == addressType())
      if (Targets targets = pointsTo.of(variableExpr(addressType(), id));
          !targets.objects.empty() && !targets.isExact())
        pointers[id] = std::move(targets);
  for (const auto& [place, cell] : cells)
    pointers.erase(cell.variable);
  for (ObjectId id = 0; id < lowered.objects.size(); ++id)
    if (lowered.program.objects[id].kind == Object::Kind::Pointee)
      pointers.erase(lowered.objects[id].base);
  return pointers;
}

/// For each block, those of some variables that it may read before it writes them, or pass on so.
std::vector<std::set<VariableId>> liveAtStart(const Program& program,
                                              const std::map<VariableId, Targets>& variables) {
  std::vector<std::set<VariableId>> live(program.blocks.size());
  const std::vector<BlockId> order = reversePostorder(program);
  for (bool grew = true; std::exchange(grew, false);)
    for (const BlockId id : std::views::reverse(order)) {
      std::set<VariableId> now;
      const auto read = [&](const std::vector<Expr>& expressions) {
        for (const Expr& expr : expressions)
          forEachNode(expr, [&](const ExprNode& node) {
            if (node.op == Op::Variable && variables.contains(node.id))
              now.insert(node.id);
          });
      };
      for (const BlockId next : successors(program.blocks[id]))
        now.insert(live[next].begin(), live[next].end());
      read(expressionsOf(program.blocks[id].terminator));
      for (const Statement& statement : std::views::reverse(program.blocks[id].statements)) {
        if (const std::optional<VariableId> target = targetOf(statement))
          now.erase(*target);
        read(expressionsOf(statement));
      }
      grew |= now.size() > live[id].size();
      live[id] = std::move(now);
    }
  return live;
}

/// Gives each write, and each block's start, a variable of its own. Those that an edge joins are
/// then one again.
class WebSplitter {
public:
  WebSplitter(Program& program, std::map<VariableId, Targets> pointers)
      : program_(&program), pointers_(std::move(pointers)), atStart_(program.blocks.size()) {}

  void run() {
    const std::vector<std::set<VariableId>> live = liveAtStart(*program_, pointers_);
    for (BlockId id = 0; id < live.size(); ++id)
      for (const VariableId variable : live[id])
        atStart_[id][variable] = copyOf(variable);
    for (const BlockId id : reversePostorder(*program_))
      rename(id);
    rewrite(*program_, [&](const ExprNode& node, const std::vector<Expr>&) {
      return node.op == Op::Variable && joined_.contains(node.id)
                 ? variableExpr(node.type, rootOf(node.id))
                 : nullptr;
    });
    for (Block& block : program_->blocks)
      for (Statement& statement : block.statements)
        if (const std::optional<VariableId> target = targetOf(statement))
          setTarget(statement, rootOf(*target));
  }

  /// The variable that stands for a pointer at the start of a block, if it is live there.
  std::optional<VariableId> webAt(BlockId block, VariableId pointer) {
    const auto copy = atStart_[block].find(pointer);
    return copy == atStart_[block].end() ? std::nullopt : std::optional(rootOf(copy->second));
  }

private:
  VariableId copyOf(VariableId variable) {
    return addTemporary(*program_, addressType(), program_->variables[variable].name)->id;
  }

  VariableId rootOf(VariableId variable) {
    const auto next = joined_.find(variable);
    return next == joined_.end() ? variable : next->second = rootOf(next->second);
  }

  void rename(BlockId id) {
    Block& block = program_->blocks[id];
    std::map<VariableId, VariableId> current = atStart_[id];
    const auto renamed = [&](Expr& expr) {
      expr = Rewriter(*program_, [&](const ExprNode& node, const std::vector<Expr>&) {
        const auto own = node.op == Op::Variable ? current.find(node.id) : current.end();
        return own != current.end() ? variableExpr(node.type, own->second) : nullptr;
      })(expr);
    };
    for (Statement& statement : block.statements) {
      forEachExpression(statement, renamed);
      if (const auto target = targetOf(statement); target && pointers_.contains(*target))
        setTarget(statement, current[*target] = copyOf(*target));
    }
    if (auto* branch = std::get_if<Branch>(&block.terminator))
      renamed(branch->condition);
    for (const BlockId next : successors(block))
      for (const auto& [variable, there] : atStart_[next])
        if (const VariableId a = rootOf(current.at(variable)), b = rootOf(there); a != b)
          joined_[std::max(a, b)] = std::min(a, b);
  }

  Program* program_;
  std::map<VariableId, Targets> pointers_;
  std::vector<std::map<VariableId, VariableId>> atStart_;
  std::map<VariableId, VariableId> joined_;
};

/// A pointer as an origin plus its own variable times a stride.
struct Cursor {
  Expr origin;
  std::int64_t stride = 0;
  /// That of the origin in its object.
  std::int64_t offset = 0;
};

Rewriter asCursors(const Program& program, const std::map<VariableId, Cursor>& cursors) {
  return {program, [&](const ExprNode& node, const std::vector<Expr>&) -> Expr {
            const auto own = node.op == Op::Variable ? cursors.find(node.id) : cursors.end();
            if (own == cursors.end())
              return nullptr;
            return advance(own->second.origin, variableExpr(node.type, node.id),
                           own->second.stride);
          }};
}

/// Turns the names of the pointers at a loop into those of their distances from their origins.
void spellCursors(const Scope& scope, const std::map<VariableId, Cursor>& cursors, LoopSite& loop) {
  for (auto& [id, name] : loop.cursors) {
    std::optional<std::string> origin;
    for (const auto& [own, pointer] : scope.variables)
      if (pointer->name == name && cursors.contains(id) &&
          std::cmp_equal(pointer->type->element->size, cursors.at(id).stride))
        origin = scope.pointerTo(cursors.at(id).origin->id, cursors.at(id).offset,
                                 *pointer->type->element);
    if (origin)
      name = fmt::format("({} - {})", name, *origin);
  }
}

} // namespace

bool separatePointers(Lowered& lowered, const Cells& cells) {
  if (lowered.program.objects.empty())
    return false;
  const PointsTo pointsTo(lowered);
  std::map<VariableId, Targets> pointers = movingPointers(lowered, cells, pointsTo);
  if (pointers.empty())
    return false;
  WebSplitter splitter(lowered.program, std::move(pointers));
  splitter.run();
  for (BlockId block = 0; block < lowered.program.blocks.size(); ++block)
    if (std::optional<LoopSite>& loop = lowered.program.blocks[block].loop) {
      const Scope scope(lowered, pointsTo, lowered.loops[loop->origin]);
      for (const auto& [id, variable] : scope.variables)
        if (const auto web = splitter.webAt(block, id); web && variable->type->isPointer())
          loop->cursors[*web] = variable->name;
    }
  return true;
}

bool indexPointers(Lowered& lowered, const Cells& cells) {
  Program& program = lowered.program;
  if (program.objects.empty())
    return false;
  const PointsTo pointsTo(lowered);
  std::map<VariableId, Cursor> cursors;
  for (const auto& [id, targets] : movingPointers(lowered, cells, pointsTo))
    if (const auto& [object, offsets] = *targets.objects.begin(); offsets.stride > 0) {
      const std::int64_t offset =
          ((offsets.low % offsets.stride) + offsets.stride) % offsets.stride;
      cursors[id] = {addressOf(object, offset), offsets.stride, offset};
    }
  // Null unless the value is plainly a whole number of strides from the origin.
  const auto indexFor = [&](VariableId target, const Expr& value) {
    return wholeElementsBetween(cursors.at(target).origin, value, cursors.at(target).stride);
  };
  for (std::size_t count = SIZE_MAX; std::exchange(count, cursors.size()) != cursors.size();)
    for (const Block& block : program.blocks)
      for (const Statement& statement : block.statements)
        if (const auto target = targetOf(statement); target && cursors.contains(*target))
          if (const auto* assign = std::get_if<Assign>(&statement);
              assign == nullptr || !indexFor(*target, asCursors(program, cursors)(assign->value)))
            cursors.erase(*target);
  if (cursors.empty())
    return false;
  for (Block& block : program.blocks)
    if (block.loop)
      spellCursors(Scope(lowered, pointsTo, lowered.loops[block.loop->origin]), cursors,
                   *block.loop);
  for (Block& block : program.blocks) {
    asCursors(program, cursors).apply(block);
    for (Statement& statement : block.statements)
      if (auto* assign = std::get_if<Assign>(&statement);
          assign && cursors.contains(assign->target))
        assign->value = indexFor(assign->target, assign->value);
  }
  for (const auto& [id, cursor] : cursors)
    program.variables[id].name =
        "(" + program.variables[id].name + " - " + program.objects[cursor.origin->id].name + ")";
  return true;
}

} // namespace invgen::frontend
