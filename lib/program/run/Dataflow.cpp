#include "program/run/Dataflow.h"

#include "support/Overloaded.h"

namespace invgen::run {
namespace {

std::uint64_t bit(std::size_t location) { return std::uint64_t{1} << (location % 64); }

bool merge(std::vector<std::uint64_t>& into, const std::vector<std::uint64_t>& from) {
  bool grew = false;
  for (std::size_t i = 0; i < into.size(); ++i) {
    grew = grew || (from[i] & ~into[i]) != 0;
    into[i] |= from[i];
  }
  return grew;
}

} // namespace

Dataflow::Dataflow(const CutGraph& graph)
    : variableCount_(graph.program().variables.size()),
      memory_(variableCount_ + graph.program().arrays.size()),
      flows_(graph.program().blocks.size()), neededInputs_(graph.program().inputs.size()) {
  const Program& program = graph.program();
  live_.assign(flows_.size(), Locations((locationCount() / 64) + 1));
  std::vector<BlockId> order;
  for (const CutPoint& cut : graph.cuts()) {
    for (const Var var : cut.state)
      live_[cut.block][var.index / 64] |= bit(var.index);
    for (const BlockId id : cut.segment) {
      if (!flows_[id].empty())
        continue;
      order.push_back(id);
      for (const Statement& statement : program.blocks[id].statements)
        flows_[id].push_back(flowOf(statement));
      flows_[id].push_back({.reads = reads(expressionsOf(program.blocks[id].terminator))});
    }
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t i = order.size(); i-- > 0;)
      changed = update(order[i], successors(program.blocks[order[i]])) || changed;
  }
  for (const BlockId id : order)
    for (std::size_t i = 0; i < program.blocks[id].statements.size(); ++i)
      if (const auto* havoc = std::get_if<Havoc>(&program.blocks[id].statements[i]))
        neededInputs_[havoc->input] = neededInputs_[havoc->input] || isNeeded(id, i);
}

bool Dataflow::isLive(BlockId block, std::size_t location) const {
  return (live_[block][location / 64] & bit(location)) != 0;
}

std::vector<bool> Dataflow::dependents(std::vector<bool> sources) const {
  std::vector<std::vector<std::size_t>> flowsTo(sources.size());
  for (const std::vector<Flow>& block : flows_)
    for (const Flow& flow : block)
      for (const std::size_t read : flow.reads)
        if (flow.writes)
          flowsTo[read].push_back(*flow.writes);
  std::vector<std::size_t> pending;
  for (std::size_t location = 0; location < sources.size(); ++location)
    if (sources[location])
      pending.push_back(location);
  for (std::size_t i = 0; i < pending.size(); ++i)
    for (const std::size_t next : flowsTo[pending[i]])
      if (!sources[next]) {
        sources[next] = true;
        pending.push_back(next);
      }
  return sources;
}

std::vector<std::size_t> Dataflow::reads(const std::vector<Expr>& expressions) const {
  std::vector<std::size_t> locations;
  for (const Expr& expr : expressions)
    forEachNode(expr, [&](const ExprNode& node) {
      if (node.op == Op::Variable)
        locations.push_back(node.id);
      else if (node.op == Op::Load)
        locations.push_back(locationOf(node.id));
      else if (node.op >= Op::Read)
        locations.push_back(memory_);
    });
  return locations;
}

Dataflow::Flow Dataflow::flowOf(const Statement& statement) const {
  if (std::holds_alternative<Overwrite>(statement))
    return {};
  Flow flow{.reads = reads(expressionsOf(statement))};
  std::visit(Overloaded{[&](const Assign& assign) { flow.writes = assign.target; },
                        [&](const Havoc& havoc) { flow.writes = havoc.target; },
                        [&](const Store& store) { flow.writes = locationOf(store.array); },
                        [&](const Fill& fill) { flow.writes = locationOf(fill.array); },
                        [&](const Effect& effect) {
                          flow.writes = memory_ + (effect.kind == Effect::Kind::Require ? 1 : 0);
                        },
                        [](const auto&) {}},
             statement);
  flow.overwrites = targetOf(statement) || std::holds_alternative<Fill>(statement);
  return flow;
}

bool Dataflow::update(BlockId block, const std::vector<BlockId>& next) {
  Locations live(live_[block].size());
  for (const BlockId successor : next)
    merge(live, live_[successor]);
  for (std::size_t i = flows_[block].size(); i-- > 0;) {
    Flow& flow = flows_[block][i];
    if (flow.writes) {
      std::uint64_t& word = live[*flow.writes / 64];
      if ((word & bit(*flow.writes)) == 0)
        continue;
      if (flow.overwrites)
        word &= ~bit(*flow.writes);
    }
    flow.needed = true;
    for (const std::size_t read : flow.reads)
      live[read / 64] |= bit(read);
  }
  return merge(live_[block], live);
}

} // namespace invgen::run
