#pragma once

#include "frontend/lower/Memory.h"

namespace invgen::frontend {

/// One inlined copy of a function, while it is being lowered.
struct Activation {
  const Function* function = nullptr;
  FrameId frame = 0;
  const Activation* caller = nullptr;
  /// It has a backward `goto`.
  bool hasCycles = false;
  Object* result = nullptr;
  BlockId exit = 0;
  std::optional<BlockId> breakTarget;
  std::optional<BlockId> continueTarget;
  std::map<const Label*, BlockId> labels;
  /// The values of Old nodes, and the names of the variables that hold them.
  std::map<const Node*, Value> olds;
  std::map<VariableId, std::string> oldNames;
  bool isAtStart = false;
  std::vector<Object*> locals;
};

/// A loop head or label, whose LoopSite is written once all objects are known.
struct PendingSite {
  BlockId block = 0;
  const Node* node = nullptr;
  FrameId frame = 0;
  std::map<VariableId, std::string> oldNames;
  /// The pointers in scope that have one constant address here.
  std::vector<std::pair<const Declaration*, Targets>> pointers;
  /// For LoopWrites: what the loop writes, with null for what is not known.
  std::set<VariableId> written;
  std::set<const Object*> writtenLoosely;
};

/// All that one pass over one entry point shares.
struct Context {
  Context(const TranslationUnit& source, const Function& entryPoint, const Options& settings,
          Facts& known, Lowered& output)
      : unit(source), entry(entryPoint), options(settings), facts(known), result(output),
        builder(output), objects(builder, known), memory(builder, objects, known) {}

  [[nodiscard]] bool startsAtMain() const { return entry.name == "main"; }
  [[nodiscard]] Facts::Site siteOf(const Node& node) const {
    return {activation != nullptr ? activation->frame : 0, &node};
  }

  const TranslationUnit& unit;
  const Function& entry;
  const Options& options;
  Facts& facts;
  Lowered& result;
  Builder builder;
  Objects objects;
  Memory memory;
  Writes writes = Writes::Ignore;

  Activation* activation = nullptr;
  /// The loops and `goto` cycles around this point.
  unsigned cycles = 0;
  /// The size of the program and the number of its sites when the outermost unrolling began.
  std::optional<std::pair<std::size_t, std::size_t>> unrollingStart;
  std::deque<PendingSite> sites;
  std::map<Facts::Site, std::size_t> allocations;
  std::size_t calls = 0;
};

} // namespace invgen::frontend
