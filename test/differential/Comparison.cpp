// What the two comparisons share.

#include "Comparison.h"

#include "frontend/Frontend.h"

#include <fstream>
#include <sys/resource.h>

namespace invgen::differential {
namespace {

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

std::optional<Program> Subject::load(const std::vector<Source>& sources) const {
  frontend::Unit unit;
  timed(count, "the front end", [&] {
    frontend::Project project;
    for (const Source& source : sources)
      project.add(source.name, source.text, {.function = "main"});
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
  if (program->inputs[input].kind != Input::Kind::Call)
    return 0;
  return ++taken <= values.size() ? values[taken - 1] : 0;
}

run::Status Feed::step(run::Machine& machine) {
  const run::Status status = machine.run({.step = machine.step() + 1}, *this);
  return taken > values.size() ? run::Status::NeedsInput : status;
}

} // namespace invgen::differential
