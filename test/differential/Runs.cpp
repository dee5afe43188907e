// The interpreter against the compiled program, value by value.

#include "Comparison.h"
#include "Tally.h"

#include <fmt/format.h>

namespace invgen::differential {
namespace {

using run::Status;
using Ending = NativeRun::Ending;

/// Reads what the compiled program had at the probe, as two more inputs.
std::string comparingProbe(const Probe& probe) {
  return fmt::format("{{ {0} got = {1}; int probe = __VERIFIER_nondet_int(); {0} native = "
                     "__VERIFIER_nondet_{2}(); assert(probe == {3} && (got == native{4})); }}",
                     probe.type(), probe.expression, probe.isFloat ? "double" : "longlong",
                     probe.id, probe.isFloat ? " || (got != got && native != native)" : "");
}

Feed feedWithProbes(const Program& program, const NativeRun& native) {
  Feed feed{&program};
  for (const Event& event : native.events) {
    if (event.isProbe)
      feed.values.push_back(static_cast<run::Word>(event.probe));
    feed.values.push_back(event.bits);
  }
  return feed;
}

/// Counterexamples rest on the runs of a program that `decides`, so those must end at undefined
/// behaviour. Any other program may assume that there is none, and is free from there on.
void compareRuns(const Subject& subject, const std::vector<Source>& sources, const Program& program,
                 bool decides) {
  const CutGraph graph(program, decides ? CutGraph::Keep::Nothing : CutGraph::Keep::Conditions);
  const run::Dataflow dataflow(graph);
  const run::Code code = run::compile(graph, dataflow);
  std::map<std::string, std::size_t> counts;
  for (const NativeRun& native : subject.runs) {
    Feed feed = feedWithProbes(program, native);
    run::Machine machine(code);
    Status status = Status::AtCut;
    while (status == Status::AtCut && machine.step() < 10'000'000)
      status = feed.step(machine);
    const bool gaveUp = status == Status::Excluded || status == Status::Inconclusive;
    const bool isUndefined = native.ending == Ending::Undefined || native.ending == Ending::Invalid;
    const bool endsAlike = isUndefined ? gaveUp || (!decides && status != Status::Failed)
                           : native.ending == Ending::Stopped ? status == Status::Stopped
                           : native.ending == Ending::Blocked
                               ? status == Status::Blocked
                               : gaveUp || status == Status::NeedsInput;
    if (endsAlike && feed.taken >= feed.values.size()) {
      ++counts[isUndefined ? counted::undefined : counted::agree];
    } else if (status == Status::Inconclusive || (gaveUp && !subject.sanitizerIsComplete)) {
      ++counts[counted::inconclusive];
    } else {
      subject.mismatch(fmt::format("the interpreter ends with status {} after {} values, and the "
                                   "compiled program with '{}' after {:x}",
                                   static_cast<int>(status), feed.taken,
                                   static_cast<char>(native.ending), fmt::join(feed.values, " ")),
                       sources);
      break;
    }
  }
  for (const auto& [what, count] : counts)
    subject.count(decides ? what : what + " after the passes", count);
}

} // namespace

void compareInterpreter(const Subject& subject) {
  const std::vector<Source> sources = subject.program->sources(comparingProbe);
  if (const std::optional<Program> program = subject.load(sources))
    timed(subject.count, "the interpreter", [&] {
      compareRuns(subject, sources, *program->literal, true);
      compareRuns(subject, sources, *program, false);
    });
}

} // namespace invgen::differential
