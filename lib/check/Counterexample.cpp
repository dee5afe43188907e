#include "check/Counterexample.h"

#include "program/run/Domain.h"
#include "program/run/Machine.h"

#include <algorithm>

namespace invgen::check {
namespace {

using run::Machine;
using run::Status;

/// The states that a trace shows at each end.
constexpr std::uint64_t shownStates = 3;
/// A run whose inputs take more room than this, with repeats merged, is of no use to anyone.
constexpr std::size_t inputLimit = std::size_t{1} << 21U;
/// The instructions between two looks at the clock.
constexpr std::uint64_t strideWork = std::uint64_t{1} << 21U;

/// The value of the type that the machine would make of one that a source gives.
run::Value ofType(const run::Value& value, Type type) {
  if (type == Type::real() || type == Type::integer())
    return run::nearestValue(run::toRational(value).value_or(0), type);
  return run::toValue(run::toWord(value, type), type);
}

/// Merges the inputs of steps that consume the same, as they come.
class InputLog {
public:
  void add(std::uint64_t step, InputValue value) {
    if (step != current_.firstStep)
      closeStep();
    current_.firstStep = step;
    current_.inputs.push_back(std::move(value));
  }
  [[nodiscard]] bool isFull() const { return size_ > inputLimit; }
  std::vector<InputStretch> finish() {
    closeStep();
    return std::move(stretches_);
  }

private:
  void closeStep() {
    const auto same = [](const InputValue& a, const InputValue& b) {
      return a.input == b.input && run::isSame(a.value, b.value);
    };
    if (current_.inputs.empty())
      return;
    if (!stretches_.empty() &&
        std::ranges::equal(stretches_.back().inputs, current_.inputs, same)) {
      ++stretches_.back().repeats;
    } else {
      size_ += current_.inputs.size();
      stretches_.push_back(current_);
    }
    current_.inputs.clear();
  }

  std::vector<InputStretch> stretches_;
  InputStretch current_;
  std::size_t size_ = 0;
};

TraceState traceState(const Machine& machine) {
  const run::Code& code = machine.code();
  TraceState state{machine.step(), machine.cut(), {}};
  const BlockId head = code.graph->cuts()[machine.cut()].block;
  for (VariableId id = 0; id < code.variables.size(); ++id)
    if (code.dataflow->isLive(head, id))
      if (std::optional<run::Value> value = machine.value(id))
        state.values.emplace_back(id, std::move(*value));
  return state;
}

std::vector<std::pair<VariableId, run::Value>> valuesInCondition(const Machine& failed) {
  std::set<VariableId> variables;
  forEachNode(Expr(Expr(), &failed.failedCondition()), [&](const ExprNode& node) {
    if (node.op == Op::Variable)
      variables.insert(node.id);
  });
  std::vector<std::pair<VariableId, run::Value>> values;
  for (const VariableId id : variables)
    if (std::optional<run::Value> value = failed.value(id))
      values.emplace_back(id, std::move(*value));
  return values;
}

std::vector<std::string> operandsOf(const Machine& failed) {
  std::vector<std::string> texts;
  for (const Block& block : failed.code().program().blocks)
    for (const Statement& statement : block.statements)
      if (const auto* check = std::get_if<Assert>(&statement);
          check != nullptr && check->condition.get() == &failed.failedCondition() && texts.empty())
        for (const Expr& operand : check->operands)
          if (const auto value = operand->op == Op::Variable
                                     ? failed.value(operand->id)
                                     : run::nearestValue(operand->value, operand->type))
            texts.push_back(run::toText(*value, operand->type));
  return texts;
}

/// The numbers that the condition reads.
std::vector<std::pair<std::string, std::string>> sourceValuesOf(const Machine& failed) {
  const Program& program = failed.code().program();
  std::vector<std::pair<std::string, std::string>> values;
  forEachNode(Expr(Expr(), &failed.failedCondition()), [&](const ExprNode& node) {
    if (node.op == Op::Variable && !program.variables[node.id].temporary)
      if (const std::optional<run::Value> value = failed.value(node.id))
        values.emplace_back(program.variables[node.id].name, run::toText(*value, node.type));
    if (node.op == Op::Read && !node.access->isPointer)
      if (const std::optional<run::Value> value = failed.lastValue(node))
        values.emplace_back(node.access->text, run::toText(*value, node.type));
  });
  return values;
}

/// Appends the states at steps `first` to `last`, as far as the machine has yet to come to them.
void appendStates(Machine machine, const InputSource& source, std::uint64_t first,
                  std::uint64_t last, std::vector<TraceState>& trace) {
  const auto supply = [&](std::uint64_t step, InputId input) {
    return ofType(source(step, input), machine.code().program().inputs[input].type);
  };
  for (std::uint64_t step = std::max(first, machine.step() + 1); step <= last; ++step)
    if (machine.run({.step = step}, supply) == Status::AtCut)
      trace.push_back(traceState(machine));
}

/// The run goes at full speed. Its last states come from running on again from a recent copy.
std::variant<FailingRun, Status> execute(const run::Code& code, const InputSource& source,
                                         std::uint64_t lastStep, const Deadline& deadline) {
  InputLog log;
  const auto supply = [&](std::uint64_t step, InputId input) {
    run::Value value = ofType(source(step, input), code.program().inputs[input].type);
    log.add(step, {input, value, code.dataflow->isInputNeeded(input)});
    return value;
  };
  Machine machine(code);
  Machine recent = machine;
  Machine earlier = machine;
  for (;;) {
    const run::Limit limit{std::max(lastStep, lastStep + 1),
                           machine.work() + strideWork + (4 * machine.bytes())};
    const Status status = machine.run(limit, supply);
    if (status == Status::Failed)
      break;
    if (status != Status::AtCut || machine.step() > lastStep || log.isFull() || deadline.passed())
      return status;
    earlier = std::exchange(recent, machine);
  }
  FailingRun run{.property = machine.failedProperty(),
                 .inputs = log.finish(),
                 .steps = machine.step(),
                 .finalValues = valuesInCondition(machine)};
  appendStates(Machine(code), source, 1, std::min(run.steps, shownStates), run.trace);
  appendStates(earlier, source, std::max(run.steps, 2 * shownStates) - shownStates + 1, run.steps,
               run.trace);
  return run;
}

/// Gives the inputs of a run of a simple program to the literal one. Passes may copy an input, but
/// they keep the order in which its copies are consumed.
class LiteralInputs {
public:
  LiteralInputs(const Program& simple, const FailingRun& run)
      : literal_(simple.literal.get()), simple_(&simple), stretches_(&run.inputs),
        isKept_(literal_->inputs.size()) {
    for (const Input& input : simple.inputs)
      if (input.literal)
        isKept_[*input.literal] = true;
  }

  /// Nothing if the simple run took another input here.
  std::optional<run::Value> next(InputId input) {
    // A pointer parameter gets an object of its own, no choice is made, and an allocation succeeds.
    if (const Input& dropped = literal_->inputs[input]; !isKept_[input])
      return std::int64_t{dropped.isAliasing || dropped.isChoice ? 0 : 1};
    if (stretch_ == stretches_->size())
      return std::nullopt;
    const InputStretch& stretch = (*stretches_)[stretch_];
    const InputValue& given = stretch.inputs[taken_ % stretch.inputs.size()];
    if (++taken_ == stretch.inputs.size() * stretch.repeats) {
      ++stretch_;
      taken_ = 0;
    }
    return simple_->inputs[given.input].literal == input ? std::optional(given.value)
                                                         : std::nullopt;
  }

private:
  const Program* literal_;
  const Program* simple_;
  const std::vector<InputStretch>* stretches_;
  std::vector<bool> isKept_;
  std::size_t stretch_ = 0;
  std::uint64_t taken_ = 0;
};

/// No pass has a say in a counterexample: the program as it was written must fail too.
/// It adds to the run what only that program can say of the failure.
Status runLiterally(const Program& simple, FailingRun& run, const run::Options& options,
                    const Deadline& deadline) {
  const CutGraph graph(*simple.literal, CutGraph::Keep::Nothing);
  const run::Dataflow dataflow(graph);
  const run::Code code = run::compile(graph, dataflow, options);
  LiteralInputs inputs(simple, run);
  Machine machine(code);
  for (;;) {
    const Status status = machine.advance({.work = machine.work() + strideWork});
    if (status == Status::NeedsInput) {
      const std::optional<run::Value> value = inputs.next(machine.input());
      if (!value)
        return Status::Inconclusive;
      machine.supply(*value);
    } else if (status == Status::Failed) {
      run.sourceValues = sourceValuesOf(machine);
      run.operands = operandsOf(machine);
      return machine.failedProperty() == run.property ? status : Status::Inconclusive;
    } else if (status != Status::AtCut || deadline.passed()) {
      return status;
    }
  }
}

/// With more precision for as long as that is what is missing.
std::variant<FailingRun, Status> confirm(run::Code code, const InputSource& source,
                                         std::uint64_t lastStep, const Deadline& deadline) {
  constexpr unsigned highestPrecision = 8192;
  if (run::hasRealState(code.program()))
    code.options.precision = 128;
  for (;; code.options.precision *= 4) {
    std::variant<FailingRun, Status> result = execute(code, source, lastStep, deadline);
    auto* run = std::get_if<FailingRun>(&result);
    const Status status = run == nullptr ? std::get<Status>(result)
                          : code.program().literal
                              ? runLiterally(code.program(), *run, code.options, deadline)
                              : Status::Failed;
    if (status == Status::Failed)
      return result;
    if (status != Status::Imprecise || code.options.precision >= highestPrecision)
      return status;
  }
}

} // namespace

std::optional<Counterexample> replay(const CutGraph& graph, const InputSource& source,
                                     std::uint64_t lastStep, const Deadline& deadline) {
  const run::Dataflow dataflow(graph);
  for (const bool fillsLocals : {false, true}) {
    std::variant<FailingRun, Status> result = confirm(
        run::compile(graph, dataflow, {.fillsLocals = fillsLocals}), source, lastStep, deadline);
    if (auto* run = std::get_if<FailingRun>(&result)) {
      run->fillsLocals = fillsLocals;
      return Counterexample(std::move(*run));
    }
    if (std::get<Status>(result) != Status::Inconclusive || graph.program().objects.empty())
      break;
  }
  return std::nullopt;
}

std::optional<Counterexample> replayModel(const CutGraph& graph, const InputModel& model,
                                          const Deadline& deadline) {
  const std::vector<run::Domain> domains = run::inputDomains(graph, run::Dataflow(graph));
  const auto source = [&](std::uint64_t step, InputId input) {
    const run::Domain& domain = domains[input];
    const Type type = domain.type();
    const auto found = model.find({step, input});
    // 0 leaves a loop, and 1 is a divisor.
    if (found == model.end())
      return run::toValue(domain.nearest(domain.use() == run::Domain::Use::None ? 1 : 0), type);
    run::Value value = run::nearestValue(found->second, type);
    return type.isFloat() ? run::toValue(domain.clamp(run::toWord(value, type)), type) : value;
  };
  const std::uint64_t further = run::hasRealState(graph.program()) ? 1000 : 100'000;
  return replay(graph, source, (model.empty() ? 0 : model.rbegin()->first.first) + further,
                deadline);
}

} // namespace invgen::check
