// What --check-memory says, against what ASan says of the compiled program.

#include "Comparison.h"
#include "Tally.h"

#include <fmt/format.h>

namespace invgen::differential {
namespace {

using Ending = NativeRun::Ending;

std::string readingProbe(const Probe& probe) {
  return fmt::format("{{ {} seen = {}; }}", probe.type(), probe.expression);
}

/// A run that ASan ends must fail or give up, and one that is free of undefined behaviour must not
/// fail. Gives the properties at which those of the first kind do.
std::set<PropertyId> compareFailures(const Subject& subject, const std::vector<Source>& sources,
                                     const Program& program) {
  const bool isLiteral = !program.literal;
  const CutGraph graph(program, CutGraph::Keep::Nothing);
  const run::Dataflow dataflow(graph);
  const run::Code code = run::compile(graph, dataflow);
  std::set<PropertyId> failing;
  for (const NativeRun& native : subject.runs) {
    Feed feed = feedOf(program, native);
    run::Machine machine(code);
    run::Status status = run::Status::AtCut;
    while (status == run::Status::AtCut && machine.step() < 10'000'000)
      status = feed.step(machine);
    const bool fails = status == run::Status::Failed;
    const bool gaveUp = status == run::Status::Excluded || status == run::Status::Inconclusive;
    const bool isClean = native.ending == Ending::Stopped || native.ending == Ending::Blocked;
    if (native.ending == Ending::Invalid ? !fails && !gaveUp : fails && isClean) {
      subject.mismatch(fmt::format("ASan and the {} program disagree, which ends with status {} "
                                   "after {:x}",
                                   isLiteral ? "literal" : "simple", static_cast<int>(status),
                                   fmt::join(feed.values, " ")),
                       sources);
      break;
    }
    if (fails && native.ending == Ending::Invalid)
      failing.insert(machine.failedProperty());
  }
  return failing;
}

} // namespace

void compareMemoryChecks(const Subject& subject, const Effort& effort,
                         const std::function<void(const Refutation&)>& found) {
  const std::vector<Source> sources = subject.program->sources(readingProbe);
  const std::optional<Program> program = subject.load(sources, true);
  if (!program || program->properties.empty())
    return;
  const std::set<PropertyId> failing = compareFailures(subject, sources, *program->literal);
  compareFailures(subject, sources, *program);
  subject.count(counted::accesses, program->properties.size() - failing.size());
  subject.count(counted::invalid, failing.size());
  if (effort.seconds <= 0)
    return;

  const CutGraph graph(*program);
  Invariant known(graph.cuts().size());
  std::set<PropertyId> proved;
  std::set<PropertyId> refuted;
  for (const engines::Engine* engine : enginesFor(subject.program->seed, effort.moreEngines)) {
    const std::string name(engine->name);
    engines::Findings findings{
        .lemmas = [](const Invariant&) {},
        .proof =
            [&](const check::Proof& proof) {
              for (const PropertyId id : proof.argument().properties)
                if (failing.contains(id))
                  subject.mismatch(fmt::format("{} proves {} on line {} valid, which ASan does not",
                                               name, program->properties[id].text,
                                               program->properties[id].place.line),
                                   sources);
                else
                  proved.insert(id);
            },
        .counterexample =
            [&](const check::Counterexample& counterexample) {
              if (failing.contains(counterexample.property()))
                refuted.insert(counterexample.property());
              found({name, Refutation::ofMemory, inputsOf(*program, counterexample)});
            }};
    engines::Search search(graph, {.deadline = Deadline::in(effort.seconds)}, known,
                           allProperties(*program), findings);
    engine->run(search);
    known = search.known();
  }
  subject.count(counted::shownValid, proved.size());
  subject.count(counted::shownInvalid, refuted.size());
}

void confirmInvalidAccess(const Subject& subject, const Refutation& refutation,
                          const NativeRun& run) {
  // UBSan sees an index that leaves a declared array before ASan does.
  if (run.ending == Ending::Stopped || run.ending == Ending::Blocked)
    subject.mismatch(fmt::format("{} finds an invalid access, but ASan none; inputs {:x}",
                                 refutation.engine, fmt::join(refutation.inputs, " ")),
                     subject.program->sources(readingProbe));
}

} // namespace invgen::differential
