// What the comparisons share.

#include "Comparison.h"

#include "engines/simulation/Dice.h"
#include "frontend/Frontend.h"

#include <algorithm>
#include <fstream>
#include <sys/resource.h>

namespace invgen::differential {
namespace {

/// As many as a native run takes.
constexpr std::size_t mostInputs = 4096;

/// Whether the compiled program takes it too.
bool isNative(const Input& input) { return input.kind == Input::Kind::Call && !input.isChoice; }

std::size_t processorMicroseconds() {
  std::size_t sum = 0;
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(who, &usage);
    for (const timeval& time : {usage.ru_utime, usage.ru_stime})
      sum += (1'000'000 * time.tv_sec) + time.tv_usec;
  }
  return sum;
}

} // namespace

std::optional<Program> Subject::load(const std::vector<Source>& sources, bool checksMemory) const {
  frontend::Unit unit;
  timed(count, "the front end", [&] {
    frontend::Project project;
    for (const Source& source : sources)
      project.add(source.name, source.text, {.checkMemory = checksMemory, .function = "main"});
    unit = project.translate(0);
  });
  // The callbacks of a deep recursion come after it.
  if (!unit.programs.empty())
    return std::move(unit.programs.front());
  mismatch("refused: " + (unit.diagnostics.empty() ? "" : unit.diagnostics.back().message),
           sources);
  return std::nullopt;
}

void timed(const std::function<void(const std::string&, std::size_t)>& count,
           const std::string& name, const std::function<void()>& work) {
  const std::size_t start = processorMicroseconds();
  work();
  count("microseconds in " + name, processorMicroseconds() - start);
}

void save(const std::vector<Source>& sources, const std::filesystem::path& directory) {
  std::filesystem::create_directories(directory);
  for (const Source& source : sources)
    std::ofstream(directory / source.name) << source.text;
}

run::Word Feed::operator()(std::uint64_t /*step*/, InputId input) {
  if (!isNative(program->inputs[input]))
    return 0;
  return ++taken <= values.size() ? values[taken - 1] : 0;
}

run::Status Feed::step(run::Machine& machine) {
  const run::Status status = machine.run({.step = machine.step() + 1}, *this);
  return taken > values.size() ? run::Status::NeedsInput : status;
}

Feed feedOf(const Program& program, const NativeRun& native) {
  Feed feed{&program};
  for (const Event& event : native.events)
    if (!event.isProbe)
      feed.values.push_back(event.bits);
  return feed;
}

std::vector<std::uint64_t> inputsOf(const Program& program, const check::Counterexample& found) {
  std::vector<std::uint64_t> inputs;
  for (const check::InputStretch& stretch : found.run().inputs)
    for (std::uint64_t i = 0; i < std::min<std::uint64_t>(stretch.repeats, mostInputs); ++i)
      for (const check::InputValue& value : stretch.inputs)
        if (const Input& input = program.inputs[value.input]; isNative(input))
          inputs.push_back(run::toWord(value.value, input.type));
  inputs.resize(std::min(inputs.size(), mostInputs));
  return inputs;
}

std::vector<const engines::Engine*> enginesFor(std::uint64_t seed, unsigned more) {
  std::vector chosen{engines::findEngine("falsify"), engines::findEngine("intervals")};
  engines::Dice dice(seed);
  while (chosen.size() < std::min<std::size_t>(2 + more, engines::allEngines().size()))
    if (const engines::Engine* engine = &dice.pick(engines::allEngines());
        std::ranges::find(chosen, engine) == chosen.end())
      chosen.push_back(engine);
  return chosen;
}

std::set<PropertyId> allProperties(const Program& program) {
  std::set<PropertyId> all;
  for (PropertyId id = 0; id < program.properties.size(); ++id)
    all.insert(id);
  return all;
}

} // namespace invgen::differential
