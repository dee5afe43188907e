#include "frontend/passes/Passes.h"

#include <algorithm>

namespace invgen::frontend {

namespace {

/// Leads each edge past the blocks that only jump. Every cycle has a loop site, which stays.
void skipEmptyBlocks(std::vector<Block>& blocks) {
  const auto passage = [&](BlockId id) {
    Block& block = blocks[id];
    return block.statements.empty() && !block.loop ? std::get_if<Jump>(&block.terminator) : nullptr;
  };
  for (Block& block : blocks)
    forEachTarget(block, [&](BlockId& target) {
      std::vector<Jump*> chain;
      for (; passage(target) != nullptr && chain.size() < blocks.size();
           target = chain.back()->target)
        chain.push_back(passage(target));
      for (Jump* jump : chain)
        jump->target = target;
    });
}

/// For each block, the number of edges into it from the blocks that a path reaches.
std::vector<unsigned> countEdges(const std::vector<Block>& blocks) {
  std::vector<unsigned> edges(blocks.size());
  edges[0] = 1;
  for (std::vector<BlockId> pending{0}; !pending.empty();) {
    const BlockId id = pending.back();
    pending.pop_back();
    for (const BlockId next : successors(blocks[id]))
      if (edges[next]++ == 0)
        pending.push_back(next);
  }
  return edges;
}

} // namespace

void tidyBlocks(Program& program) {
  std::vector<Block>& blocks = program.blocks;
  skipEmptyBlocks(blocks);
  std::vector<unsigned> edges = countEdges(blocks);
  for (BlockId id = 0; id < blocks.size(); ++id) {
    Block& block = blocks[id];
    for (const Jump* jump = std::get_if<Jump>(&block.terminator);
         edges[id] > 0 && jump != nullptr && edges[jump->target] == 1 && !blocks[jump->target].loop;
         jump = std::get_if<Jump>(&block.terminator)) {
      Block& next = blocks[jump->target];
      edges[jump->target] = 0;
      std::ranges::move(next.statements, std::back_inserter(block.statements));
      block.terminator = std::move(next.terminator);
    }
  }
  std::vector<BlockId> renamed(blocks.size());
  std::vector<Block> kept;
  for (BlockId id = 0; id < blocks.size(); ++id)
    if (edges[id] > 0) {
      renamed[id] = kept.size();
      kept.push_back(std::move(blocks[id]));
    }
  for (Block& block : kept)
    forEachTarget(block, [&](BlockId& target) { target = renamed[target]; });
  blocks = std::move(kept);
}

} // namespace invgen::frontend
