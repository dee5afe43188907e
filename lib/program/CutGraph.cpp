#include "program/CutGraph.h"

#include "logic/Terms.h"

#include <algorithm>
#include <ranges>

namespace invgen {
namespace {

void markReads(const std::vector<Expr>& expressions, std::vector<bool>& variables,
               std::set<BufferId>& buffers) {
  for (const Expr& expr : expressions)
    forEachNode(expr, [&](const ExprNode& node) {
      if (node.op == Op::Variable)
        variables[node.id] = true;
      if (node.op == Op::Element)
        buffers.insert(node.id);
    });
}

/// Variables that stay in the state at a block, though no condition needs them there.
using Witnesses = std::multimap<BlockId, VariableId>;

/// After `while (i < n) { i += 2; k--; }`, a later loop may need `2*k + i` in its invariant though
/// nothing reads `i` again. So an integer that one loop changes stays in the state of the next
/// loop, if it is still in scope there and never written again.
Witnesses finishedVariables(const CutGraph& graph, const std::vector<BlockId>& order) {
  const Program& program = graph.program();
  std::vector<std::size_t> lastWrite(program.variables.size());
  for (std::size_t position = 0; position < order.size(); ++position)
    for (const Statement& statement : program.blocks[order[position]].statements)
      if (const auto target = targetOf(statement))
        lastWrite[*target] = position;
  const auto positionOf = [&](const CutPoint& cut) -> std::size_t {
    return std::ranges::find(order, cut.block) - order.begin();
  };
  Witnesses witnesses;
  for (CutId later = 2; later < graph.cuts().size(); ++later) {
    const CutPoint& before = graph.cuts()[later - 1];
    const CutPoint& cut = graph.cuts()[later];
    const std::optional<LoopSite>& site = program.blocks[cut.block].loop;
    if (!site)
      continue;
    const std::size_t first = positionOf(before);
    const std::size_t last = positionOf(cut);
    for (const auto& [variable, name] : site->visible)
      if (program.variables[variable].type.isIntegral() &&
          graph.isRelevant(before.block, variable) && !graph.isRelevant(cut.block, variable) &&
          first <= lastWrite[variable] && lastWrite[variable] < last)
        witnesses.emplace(cut.block, variable);
  }
  return witnesses;
}

} // namespace

CutGraph::CutGraph(const Program& program, Keep keep) : program_(&program), keep_(keep) {
  findCutPoints();
  if (keep != Keep::Nothing)
    slice(keep);
  for (CutPoint& cut : cuts_) {
    collectSegment(cut);
    for (VariableId id = 0; keep != Keep::Nothing && id < program.variables.size(); ++id)
      if (isRelevant(cut.block, id))
        cut.state.push_back(program.unknown(id));
  }
}

/// Every cycle has an edge that a depth-first search sees go back to a block still open.
void CutGraph::findCutPoints() {
  enum class Visit : std::uint8_t { New, Open, Closed };
  const std::vector<Block>& blocks = program_->blocks;
  std::vector<Visit> visits(blocks.size(), Visit::New);
  std::vector<bool> isCut(blocks.size());
  std::vector<std::pair<BlockId, std::vector<BlockId>>> stack{{0, successors(blocks[0])}};
  visits[0] = Visit::Open;
  isCut[0] = true;
  while (!stack.empty()) {
    auto& [block, pending] = stack.back();
    if (pending.empty()) {
      visits[block] = Visit::Closed;
      order_.push_back(block);
      stack.pop_back();
      continue;
    }
    const BlockId next = pending.back();
    pending.pop_back();
    if (visits[next] == Visit::Open) {
      isCut[next] = true;
    } else if (visits[next] == Visit::New) {
      visits[next] = Visit::Open;
      stack.emplace_back(next, successors(blocks[next]));
    }
  }
  std::ranges::reverse(order_);
  cutAt_.resize(blocks.size());
  for (const BlockId block : order_) {
    if (isCut[block]) {
      cutAt_[block] = static_cast<CutId>(cuts_.size());
      cuts_.push_back({block});
    }
  }
}

/// Liveness in which only conditions are uses, so that what feeds no condition drops out. Stores
/// and effects feed none, since proofs know memory only through variables and buffers.
void CutGraph::slice(Keep keep) {
  const std::vector<Block>& blocks = program_->blocks;
  const std::size_t count = program_->variables.size();
  relevant_.assign(blocks.size(), std::vector<bool>(count));
  needed_.resize(blocks.size());
  Witnesses witnesses;
  for (bool changed = true; changed;) {
    changed = false;
    for (const BlockId id : std::views::reverse(order_)) {
      const Block& block = blocks[id];
      const std::vector<BlockId> next = successors(block);
      std::vector<bool> live = next.empty() ? std::vector<bool>(count) : relevant_[next.front()];
      for (std::size_t variable = 0; next.size() > 1 && variable < count; ++variable)
        live[variable] = live[variable] || relevant_[next.back()][variable];
      const std::size_t buffersBefore = buffers_.size();
      markReads(expressionsOf(block.terminator), live, buffers_);
      needed_[id].resize(block.statements.size());
      for (std::size_t index = block.statements.size(); index-- > 0;) {
        const Statement& statement = block.statements[index];
        const auto target = targetOf(statement);
        const bool isTest =
            std::holds_alternative<Assume>(statement) || std::holds_alternative<Assert>(statement);
        const auto* overwrite = std::get_if<Overwrite>(&statement);
        needed_[id][index] = isTest || (target && live[*target]) ||
                             (overwrite != nullptr && buffers_.contains(overwrite->buffer));
        if (target)
          live[*target] = false;
        if (const auto* check = std::get_if<Assert>(&statement))
          markReads({check->condition}, live, buffers_);
        else if (needed_[id][index])
          markReads(expressionsOf(statement), live, buffers_);
      }
      if (keep == Keep::LoopVariables && block.loop)
        for (const auto& [variable, name] : block.loop->visible)
          live[variable] = live[variable] || !block.loop->dead.contains(name);
      for (auto [kept, end] = witnesses.equal_range(id); kept != end; ++kept)
        live[kept->second] = true;
      changed = changed || live != relevant_[id] || buffers_.size() != buffersBefore;
      relevant_[id] = std::move(live);
    }
    if (!changed && witnesses.empty()) {
      witnesses = finishedVariables(*this, order_);
      changed = !witnesses.empty();
    }
  }
}

void CutGraph::collectSegment(CutPoint& cut) const {
  std::vector<bool> inside(program_->blocks.size());
  std::set<CutId> next;
  inside[cut.block] = true;
  for (const BlockId block : order_) {
    if (!inside[block])
      continue;
    cut.segment.push_back(block);
    for (const BlockId successor : successors(program_->blocks[block])) {
      if (cutAt_[successor])
        next.insert(*cutAt_[successor]);
      else
        inside[successor] = true;
    }
  }
  cut.next.assign(next.begin(), next.end());
}

bool CutGraph::isRelevant(BlockId block, VariableId variable) const {
  return relevant_[block][variable];
}

bool CutGraph::isNeeded(BlockId block, std::size_t index) const {
  return index < needed_[block].size() && needed_[block][index];
}

bool CutGraph::fits(CutId cut, const Formula& lemma) const {
  if (!terms::isPlain(lemma)) {
    terms::Symbols symbols = terms::symbolsOf(lemma);
    std::erase_if(symbols.variables, terms::isBound);
    for (const BufferId buffer : buffers_)
      symbols.functions.erase(program_->unknown(program_->buffers[buffer].element));
    return !symbols.hasRecur && symbols.functions.empty() &&
           std::ranges::includes(cuts_[cut].state, symbols.variables);
  }
  std::vector<Var> vars = lemma.variables();
  if (const auto buffer = program_->bufferIn(lemma); buffer && buffers_.contains(*buffer)) {
    std::erase(vars, program_->unknown(program_->buffers[*buffer].element));
    std::erase(vars, program_->unknown(program_->anyIndex));
  }
  return std::ranges::includes(cuts_[cut].state, vars);
}

Invariant plainPart(Invariant invariant) {
  for (std::vector<Formula>& lemmas : invariant)
    lemmas = terms::plainAmong(std::move(lemmas));
  return invariant;
}

const Unmodelled* CutGraph::unmodelled() const {
  for (const BlockId block : order_)
    if (const auto* gap = std::get_if<Unmodelled>(&program_->blocks[block].terminator))
      return gap;
  return nullptr;
}

std::set<PropertyId> CutGraph::propertiesBefore(PropertyId property) const {
  std::set<PropertyId> before;
  std::vector<bool> leadsThere(program_->blocks.size());
  for (bool changed = true; changed;) {
    changed = false;
    for (const BlockId id : std::views::reverse(order_)) {
      const Block& block = program_->blocks[id];
      bool leads = std::ranges::any_of(successors(block),
                                       [&](BlockId next) -> bool { return leadsThere[next]; });
      for (const Statement& statement : std::views::reverse(block.statements)) {
        if (const auto* check = std::get_if<Assert>(&statement)) {
          if (check->property == property)
            leads = true;
          else if (leads)
            before.insert(check->property);
        }
      }
      changed = changed || leads != leadsThere[id];
      leadsThere[id] = leads;
    }
  }
  return before;
}

} // namespace invgen
