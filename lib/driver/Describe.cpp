#include "driver/Describe.h"

#include "driver/Predicates.h"
#include "logic/Printing.h"
#include "program/run/Code.h"

#include <algorithm>
#include <ranges>

namespace invgen::driver {
namespace {

constexpr std::size_t maxInputGroups = 8;
constexpr int digitsOfRanges = 5;

const std::optional<LoopSite>& siteOf(const CutGraph& graph, CutId cut) {
  return graph.program().blocks[graph.cuts()[cut].block].loop;
}

/// Names at a loop head. A variable that is out of scope there, such as one of a caller, gets
/// primes until its name is its own.
class NamesAt {
public:
  NamesAt(const CutGraph& graph, CutId cut) : program_(&graph.program()) {
    if (const std::optional<LoopSite>& site = siteOf(graph, cut))
      names_ = site->visible;
    std::set<std::string> taken;
    for (const auto& [id, name] : names_)
      taken.insert(name);
    for (const Var var : graph.cuts()[cut].state) {
      const auto [entry, isNew] = names_.try_emplace(var.index, (*this)(var));
      while (isNew && !taken.insert(entry->second).second)
        entry->second += '\'';
    }
  }

  std::string operator()(Var var) const {
    const auto found = names_.find(var.index);
    return found != names_.end() ? found->second : program_->variables.at(var.index).name;
  }

private:
  const Program* program_;
  std::map<VariableId, std::string> names_;
};

/// `table[{}]` for the element `table[k]`.
std::string spellingOf(const Program& program, std::string element) {
  const std::string index = "[" + program.variables[program.anyIndex].name + "]";
  return element.replace(element.find(index), index.size(), "[{}]");
}

LoopReport describeLoop(const CutGraph& graph, CutId cut, const std::vector<Formula>& lemmas) {
  const Program& program = graph.program();
  const LoopSite site = siteOf(graph, cut).value_or(LoopSite());
  LoopReport loop{locationOf(placeOf(graph, cut)), program.entryPoint,
                  predicatesInScope(program, site, lemmas)};
  LoopSite wider = site;
  const NamesAt names(graph, cut);
  for (const Var var : graph.cuts()[cut].state)
    if (program.variables[var.index].isStatic && !program.variables[var.index].temporary)
      wider.visible[var.index] = names(var);
  for (BufferId id = 0; id < program.buffers.size(); ++id)
    if (const Variable& element = program.variables[program.buffers[id].element]; element.isStatic)
      wider.buffers.try_emplace(id, spellingOf(program, element.name));
  for (const std::string& predicate : predicatesInScope(program, wider, lemmas))
    if (std::ranges::count(loop.invariants, predicate) == 0)
      loop.staticInvariants.push_back(predicate);
  return loop;
}

std::string endText(const std::optional<Rational>& end, Rational::Rounding way, Sort sort) {
  if (!end || end->abs() >= infinityAsReal())
    return "";
  if (sort == Sort::Integer)
    return end->toString();
  return end->toDigits(digitsOfRanges, way).toDecimal().value();
}

unsigned bitsFor(const Interval& range) {
  if (!range.isBounded() || range.isEmpty())
    return 0;
  const Rational most = std::max(*range.high, -*range.low - 1);
  return std::max<std::int64_t>((most > 0 ? most.floorLog2() + 1 : 0) + (*range.low < 0 ? 1 : 0),
                                1);
}

/// The proved ends are rounded outward, and those of runs inward, unless that would cross them.
VariableRange describeRange(const CutGraph& graph, const check::ProvedRange& proved,
                            const std::optional<Interval>& reached) {
  using enum Rational::Rounding;
  const Sort sort = proved.var.sort;
  const Interval range = sort == Sort::Real ? proved.range : proved.range.integers();
  const Interval runs = reached.value_or(Interval());
  const bool isNarrow = runs.isBounded() && runs.low->toDigits(digitsOfRanges, Up) >
                                                runs.high->toDigits(digitsOfRanges, Down);
  return {NamesAt(graph, proved.cut)(proved.var),
          endText(range.low, Down, sort),
          endText(range.high, Up, sort),
          endText(runs.low, isNarrow ? Nearest : Up, sort),
          endText(runs.high, isNarrow ? Nearest : Down, sort),
          sort == Sort::Integer ? bitsFor(range) : 0,
          locationOf(proved.assertion ? graph.program().properties[*proved.assertion].place
                                      : placeOf(graph, proved.cut))};
}

std::vector<NamedValue> namedValues(const Program& program, const Naming& name,
                                    const std::vector<std::pair<VariableId, run::Value>>& values) {
  std::vector<NamedValue> result;
  for (const auto& [id, value] : values)
    if (const Variable& variable = program.variables[id];
        !variable.temporary && !variable.name.starts_with("__invgen"))
      result.push_back({name(program.unknown(id)), run::toText(value, variable.type)});
  return result;
}

/// Without the choices of where a pointer parameter points that do not decide it.
std::vector<check::InputValue> shownInputs(const Program& program,
                                           const std::vector<check::InputValue>& inputs) {
  std::vector<check::InputValue> shown;
  std::set<Place> decided;
  bool wantsNumber = false;
  for (const check::InputValue& entry : std::views::reverse(inputs)) {
    const Input& input = program.inputs[entry.input];
    const bool isFlag = input.type == Type::boolean();
    const bool decides = input.isAliasing && isFlag && run::toWord(entry.value, input.type) != 0 &&
                         decided.insert(input.place).second;
    const bool isUnchosen = input.isChoice && run::toWord(entry.value, input.type) == 0;
    if (entry.relevant && !isUnchosen && (!input.isAliasing || decides || (!isFlag && wantsNumber)))
      shown.push_back(entry);
    wantsNumber = decides;
  }
  std::ranges::reverse(shown);
  return shown;
}

} // namespace

Location locationOf(const Place& place) {
  return {place.file, place.line, place.column, place.endLine, place.endColumn};
}

Place placeOf(const CutGraph& graph, CutId cut) {
  if (const std::optional<LoopSite>& site = siteOf(graph, cut))
    return site->place;
  const std::vector<Property>& properties = graph.program().properties;
  return {properties.empty() ? "" : properties.front().place.file};
}

std::vector<LoopReport> describeInvariant(const CutGraph& graph, const Invariant& invariant) {
  std::vector<LoopReport> loops;
  for (CutId cut = entryCut + 1; cut < invariant.size(); ++cut)
    if (LoopReport loop = describeLoop(graph, cut, invariant[cut]);
        !loop.invariants.empty() || !loop.staticInvariants.empty())
      loops.push_back(std::move(loop));
  return loops;
}

std::vector<LoopReport> describeLoops(const CutGraph& graph, const Invariant& lemmas,
                                      const std::vector<check::ProvedRange>& ranges,
                                      const std::vector<std::optional<Interval>>& reached) {
  std::vector<LoopReport> loops;
  for (CutId cut = entryCut + 1; cut < lemmas.size(); ++cut)
    loops.push_back(describeLoop(graph, cut, lemmas[cut]));
  for (std::size_t i = 0; i < ranges.size(); ++i)
    if (!graph.program().variables[ranges[i].var.index].temporary)
      loops[ranges[i].cut - 1].ranges.push_back(
          describeRange(graph, ranges[i], i < reached.size() ? reached[i] : std::nullopt));
  return loops;
}

Refuted describeRun(const CutGraph& graph, const check::FailingRun& run) {
  const Program& program = graph.program();
  Refuted result{program.entryPoint};
  if (run.fillsLocals)
    result.inputs.push_back(
        {0,
         1,
         locationOf(program.properties[run.property].place),
         {{"each uninitialised byte of a local", std::to_string(run::fillByte)}}});
  for (const check::InputStretch& stretch : run.inputs) {
    Snapshot group{stretch.firstStep, stretch.repeats};
    for (const check::InputValue& entry : shownInputs(program, stretch.inputs)) {
      const Input& input = program.inputs[entry.input];
      std::vector<std::string>& functions = result.functionsWithoutBody;
      if (!input.source.empty() && std::ranges::count(functions, input.source) == 0)
        functions.push_back(input.source);
      if (group.values.empty())
        group.location = locationOf(input.place);
      group.values.push_back({input.name, run::toText(entry.value, input.type)});
    }
    if (group.values.empty())
      continue;
    if (result.inputs.size() < maxInputGroups)
      result.inputs.push_back(std::move(group));
    else
      ++result.omittedInputs;
  }
  for (const check::TraceState& state : run.trace)
    if (auto values = namedValues(program, NamesAt(graph, state.cut), state.values);
        !values.empty())
      result.trace.push_back(
          {state.step, 1, locationOf(placeOf(graph, state.cut)), std::move(values)});
  result.failure = {run.steps, 1, locationOf(program.properties[run.property].place),
                    namedValues(program, NamesAt(graph, entryCut), run.finalValues)};
  std::vector<NamedValue>& values = result.failure.values;
  for (const auto& [name, value] : run.sourceValues)
    // An lvalue may be one that is shown already, under its plain name.
    if (std::ranges::count(values, name, &NamedValue::name) == 0 &&
        (name.find_first_of("*.>[") == std::string::npos ||
         std::ranges::count(values, value, &NamedValue::value) == 0))
      values.push_back({name, value});
  result.reason = program.properties[run.property].failure;
  for (std::size_t i = 0; i < run.operands.size(); ++i)
    if (const std::size_t at = result.reason.find("{" + std::to_string(i) + "}");
        at != std::string::npos)
      result.reason.replace(at, 3, run.operands[i]);
  return result;
}

} // namespace invgen::driver
