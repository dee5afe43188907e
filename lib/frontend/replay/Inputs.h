#pragma once

#include "frontend/Replay.h"
#include "frontend/lower/Lowered.h"

namespace invgen::frontend::replay {

/// The inputs of a run, sorted by the place in the source that consumes them. Each place has a
/// queue of its own, so the order in which a compiler evaluates operands does not matter.
class Inputs {
public:
  Inputs(const Lowered& lowered, const std::vector<ReplayInput>& run);

  /// A cell, and a C expression for its next value.
  using Sources = std::map<CellName, std::string>;

  /// Before the entry point runs; and where locals are declared.
  std::map<const Declaration*, Sources> atEntry;
  std::map<const Declaration*, Sources> atDeclaration;
  std::map<std::pair<const Node*, const Label*>, Sources> atJump;
  /// Of calls and volatile lvalues.
  std::map<const Node*, Sources> results;
  std::map<const Node*, std::string> choices;
  /// By the body of a function of the Module: whether it is called next, and with what.
  std::map<const Node*, std::string> callers;
  std::map<const Declaration*, std::string> arguments;
  /// For each call that writes, the statement that does so.
  std::map<const Node*, std::string> writes;
  /// The addresses that pointer parameters get, in the order in which they were bound.
  std::vector<CellName> aliases;
  /// Those of them at which a replay has no memory.
  std::set<std::string> devices{"0"};
  /// The cells whose addresses must be put in `invgen_cells`, and their indices there.
  std::map<CellName, std::size_t> cells;

  /// A `void *` expression.
  std::string addressOf(const CellName& cell);
  /// The C that defines the queues and `invgen_cells`.
  [[nodiscard]] std::string definitions() const;

private:
  struct Queue {
    std::string name;
    std::string description;
    Type type;
    /// Each value, and how many times in a row it comes.
    std::vector<std::pair<ReplayInput, std::uint64_t>> runs;

    void push(const ReplayInput& value);
  };
  /// The different lists of cells that executions of one call write.
  struct Writer {
    Queue* selector = nullptr;
    std::map<std::vector<InputId>, std::size_t> lists;
  };

  Queue& newQueue(std::string description, Type type);
  Queue& queueOf(InputId input);
  void endWrites(const Node* site, std::vector<InputId>& written);
  void describeWrites();

  const Lowered* lowered_;
  std::deque<Queue> queues_;
  std::vector<Queue*> queueOfInput_;
  std::map<std::tuple<InputOrigin::Kind, const Node*, const Label*, CellName>, Queue*> byPlace_;
  std::map<const Node*, Writer> writers_;
};

} // namespace invgen::frontend::replay
