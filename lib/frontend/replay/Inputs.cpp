#include "frontend/replay/Inputs.h"

#include "frontend/replay/Host.h"

#include <fmt/format.h>

namespace invgen::frontend::replay {

void Inputs::Queue::push(const ReplayInput& value) {
  if (runs.empty() || runs.back().first.value != value.value ||
      runs.back().first.isNegativeZero != value.isNegativeZero)
    runs.emplace_back(value, 0);
  ++runs.back().second;
}

Inputs::Queue& Inputs::newQueue(std::string description, Type type) {
  return queues_.emplace_back(
      Queue{fmt::format("invgen_input{}", queues_.size()), std::move(description), type});
}

Inputs::Queue& Inputs::queueOf(InputId input) {
  if (queueOfInput_[input] != nullptr)
    return *queueOfInput_[input];
  const InputOrigin& origin = lowered_->inputs[input];
  const Input& source = lowered_->program.inputs[input];
  Queue*& queue = byPlace_[{origin.kind, origin.site, origin.label, origin.cell}];
  if (queue == nullptr)
    queue = &newQueue(fmt::format("{}, line {}", source.name, source.place.line), source.type);
  const std::string next = queue->name + "()";
  if (origin.kind == InputOrigin::Kind::Entry)
    atEntry[origin.cell.root][origin.cell] = next;
  else if (origin.kind == InputOrigin::Kind::Declaration)
    atDeclaration[origin.cell.root][origin.cell] = next;
  else if (origin.kind == InputOrigin::Kind::Jump)
    atJump[{origin.site, origin.label}][origin.cell] = next;
  else if (origin.kind == InputOrigin::Kind::Result)
    results[origin.site][origin.cell] = next;
  else if (origin.kind == InputOrigin::Kind::Choice)
    choices[origin.site] = next;
  else if (origin.kind == InputOrigin::Kind::Caller)
    callers[origin.site] = next;
  else if (origin.kind == InputOrigin::Kind::Argument)
    arguments[origin.cell.root] = next;
  return *(queueOfInput_[input] = queue);
}

void Inputs::endWrites(const Node* site, std::vector<InputId>& written) {
  Writer& writer = writers_[site];
  if (writer.selector == nullptr)
    writer.selector = &newQueue("which cells a call writes", Type::signedInt(32));
  const std::size_t list = writer.lists.try_emplace(written, writer.lists.size() + 1).first->second;
  writer.selector->push({.value = list});
  written.clear();
}

Inputs::Inputs(const Lowered& lowered, const std::vector<ReplayInput>& run)
    : lowered_(&lowered), queueOfInput_(lowered.inputs.size()) {
  std::set<const Node*> writingSites;
  for (const InputOrigin& origin : lowered.inputs)
    if (origin.kind == InputOrigin::Kind::Write)
      writingSites.insert(origin.site);
  std::vector<InputId> written;
  const InputOrigin* last = nullptr;
  std::string device;
  for (const ReplayInput& input : run) {
    const InputOrigin& origin = lowered.inputs.at(input.input);
    // One execution of a call writes in the order of the inputs' ids, and then gives its result.
    const bool continues =
        last != nullptr && origin.site == last->site && origin.copy == last->copy &&
        (origin.kind == last->kind ? &origin > last : origin.kind == InputOrigin::Kind::Result);
    if (!written.empty() && !(continues && origin.kind == InputOrigin::Kind::Write))
      endWrites(last->site, written);
    if (!continues && origin.kind == InputOrigin::Kind::Result &&
        writingSites.contains(origin.site))
      endWrites(origin.site, written);
    last = &origin;
    if (origin.kind == InputOrigin::Kind::Write)
      written.push_back(input.input);
    if (origin.kind == InputOrigin::Kind::Device)
      device = input.value->toString();
    if (origin.kind == InputOrigin::Kind::Alias && input.value != Rational()) {
      const std::string& path = origin.cell.path;
      aliases.push_back({origin.cell.root, path.empty() ? device : path == "NULL" ? "0" : path});
      if (path.empty())
        devices.insert(device);
    }
    if (origin.kind >= InputOrigin::Kind::Declaration || origin.kind == InputOrigin::Kind::Entry)
      queueOf(input.input).push(input);
  }
  if (!written.empty())
    endWrites(last->site, written);
  describeWrites();
}

void Inputs::describeWrites() {
  for (const auto& [site, writer] : writers_) {
    std::string& text = writes[site] = "switch (" + writer.selector->name + "()) {";
    for (const auto& [list, index] : writer.lists) {
      text += fmt::format(" case {}:", index);
      for (const InputId input : list) {
        const CellName& cell = lowered_->inputs[input].cell;
        text += fmt::format(" *({0} *)({1} ?: &({0}){{0}}) = {2}();", numberType(*cell.type),
                            addressOf(cell), queueOf(input).name);
      }
      text += " break;";
    }
    text += " } ";
  }
}

std::string Inputs::addressOf(const CellName& cell) {
  return fmt::format("invgen_cells[{}]", cells.try_emplace(cell, cells.size()).first->second);
}

std::string Inputs::definitions() const {
  constexpr std::size_t perLine = 4;
  std::string text = fmt::format("\nstatic void *invgen_cells[{}];\n", cells.size() + 1);
  for (const Queue& queue : queues_) {
    const std::string type = numberType(queue.type);
    text += fmt::format("\n// {}\nstatic const struct {{ {} value; unsigned long long times; }} "
                        "{}_runs[] = {{",
                        stringLiteral(queue.description), type, queue.name);
    for (std::size_t i = 0; i < queue.runs.size(); ++i) {
      const auto& [input, times] = queue.runs[i];
      text += fmt::format("{}{{{}, {}}},", i % perLine == 0 ? "\n  " : " ",
                          input.isNegativeZero ? "-0.0" : literal(input.value, queue.type), times);
    }
    text += fmt::format("\n}};\nINVGEN_QUEUE({}, {})\n", queue.name, type);
  }
  return text;
}

} // namespace invgen::frontend::replay
