#pragma once

#include "program/CutGraph.h"
#include "program/run/Value.h"
#include "support/Deadline.h"

namespace invgen::check {

struct InputValue {
  InputId input = 0;
  run::Value value;
  /// Whether the value can reach a condition. A report may leave out the others; a replay may not.
  bool relevant = true;
};

/// The inputs that one step consumed, in order, and how many steps consumed the very same.
/// Steps that consume nothing are not counted.
struct InputStretch {
  std::uint64_t firstStep = 0;
  std::vector<InputValue> inputs;
  std::uint64_t repeats = 1;
};

/// The state at the loop head where a step began.
struct TraceState {
  std::uint64_t step = 0;
  CutId cut = entryCut;
  std::vector<std::pair<VariableId, run::Value>> values;
};

/// A run that fails, as plain data.
struct FailingRun {
  PropertyId property = 0;
  /// All inputs but Approximations, in the order consumed.
  std::vector<InputStretch> inputs;
  /// The first few and the last few states.
  std::vector<TraceState> trace;
  /// How often the run came to a loop head, which is the number of the step that fails.
  std::uint64_t steps = 0;
  /// The variables of the condition that is false, when it is.
  std::vector<std::pair<VariableId, run::Value>> finalValues;
  /// The same as the literal program has them, where no pass has folded one: names and values.
  std::vector<std::pair<std::string, std::string>> sourceValues;
  /// For Property::failure, as far as they are known.
  std::vector<std::string> operands;
  /// It needs run::Options::fillsLocals.
  bool fillsLocals = false;
};

/// Gives the value of an input in a step. It is not trusted, and may be asked more than once.
using InputSource = std::function<run::Value(std::uint64_t step, InputId input)>;

/// A run that the interpreter has executed, and seen fail. Nothing else makes a property refuted.
class Counterexample {
public:
  [[nodiscard]] PropertyId property() const { return run_.property; }
  [[nodiscard]] const FailingRun& run() const { return run_; }

private:
  explicit Counterexample(FailingRun run) : run_(std::move(run)) {}
  friend std::optional<Counterexample> replay(const CutGraph&, const InputSource&, std::uint64_t,
                                              const Deadline&);
  /// Carries a counterexample from the worker that ran it to that worker's parent.
  friend class Transport;

  FailingRun run_;
};

/// Runs the whole program exactly, up to and including step `lastStep`, and then its literal one.
std::optional<Counterexample> replay(const CutGraph& graph, const InputSource& source,
                                     std::uint64_t lastStep, const Deadline& deadline);

/// Input values by step and input, as a solver's model gives them.
using InputModel = std::map<std::pair<std::size_t, InputId>, Rational>;

/// Rounds each value to its input's type, and gives the inputs that the model lacks a harmless one.
/// The run may go on somewhat past the model's last step, and may fail any property.
std::optional<Counterexample> replayModel(const CutGraph& graph, const InputModel& model,
                                          const Deadline& deadline);

} // namespace invgen::check
