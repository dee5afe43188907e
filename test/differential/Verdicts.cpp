// What the engines find, against the runs of the compiled program.

#include "Comparison.h"
#include "Tally.h"
#include "invgen/invgen.h"
#include "logic/Printing.h"

#include <algorithm>
#include <fmt/format.h>

namespace invgen::differential {
namespace {

std::vector<Source> sourcesWith(const Subject& subject, const Claims& claims) {
  return subject.program->sources([&](const Probe& probe) { return claims.text(probe); });
}

class Judge {
public:
  Judge(const Subject& subject, const Claims& claims, const std::vector<Source>& sources,
        const Program& program)
      : subject_(&subject), claims_(&claims), sources_(&sources), graph_(program),
        known_(graph_.cuts().size()) {}

  /// Each engine gets every property, so that a quick refutation cannot hide a wrong proof.
  void runEngine(const engines::Engine& engine, double seconds,
                 const std::function<void(const Refutation&)>& found) {
    const std::vector<Property>& properties = graph_.program().properties;
    const std::string name(engine.name);
    engines::Findings findings{
        .lemmas = [&](const Invariant& lemmas) { checkLemmas(name, lemmas); },
        .proof =
            [&](const check::Proof& proof) {
              for (const PropertyId id : proof.argument().properties)
                checkProof(name, properties[id].place.file, properties[id].place.line);
            },
        .counterexample =
            [&](const check::Counterexample& counterexample) {
              const Place& place = properties[counterexample.property()].place;
              found({name, subject_->program->probeAt(place.file, place.line),
                     inputsOf(graph_.program(), counterexample)});
            }};
    engines::Search search(graph_, {.deadline = Deadline::in(seconds)}, known_,
                           allProperties(graph_.program()), findings);
    engine.run(search);
    known_ = search.known();
  }

  void runDriver(double seconds, const std::filesystem::path& directory) {
    save(*sources_, directory);
    std::vector<std::string> paths;
    for (const Source& source : *sources_)
      paths.push_back((directory / source.name).string());
    VerifyOptions options;
    options.source.function = "main";
    options.limits.timeout = seconds;
    options.jobs = 1;
    for (const auto& file : verify(paths, options).files)
      for (const PropertyReport& property : file.properties)
        if (std::holds_alternative<Proved>(property.verdict))
          checkProof("auto", property.location.file, property.location.line);
  }

private:
  void checkProof(const std::string& engine, const std::string& file, unsigned line) {
    const int probe = subject_->program->probeAt(file, line);
    subject_->count("proofs by " + engine, 1);
    if (claims_->failing.contains(probe))
      subject_->mismatch(fmt::format("{} proves {}:{}, which a run fails", engine, file, line),
                         *sources_);
    else if (claims_->standing.contains(probe) && proved_.insert(probe).second)
      subject_->count(counted::proved, 1);
  }

  void checkLemmas(const std::string& engine, const Invariant& lemmas) {
    if (states_.empty())
      collectStates();
    const auto name = [&](Var var) { return graph_.program().variables[var.index].name; };
    for (CutId cut = 0; cut < lemmas.size(); ++cut) {
      if (!lemmas[cut].empty())
        subject_->count("lemmas", lemmas[cut].size());
      for (const Formula& lemma : lemmas[cut]) {
        // A state does not hold the elements of buffers.
        if (graph_.program().bufferIn(lemma) || !terms::isPlain(lemma))
          continue;
        const auto variables = lemma.variables();
        const auto holds = [&](const Point& point) {
          return std::ranges::all_of(variables, [&](Var var) { return point.contains(var); }) &&
                 lemma.holdsAt(point);
        };
        if (!std::ranges::all_of(states_[cut], holds))
          subject_->mismatch(fmt::format("{} finds the false lemma {} at loop head {}", engine,
                                         toText(lemma, name), cut),
                             *sources_);
      }
    }
  }

  /// The first states of each run, and then every tenth, since exact arithmetic is slow.
  void collectStates() {
    const run::Dataflow dataflow(graph_);
    const run::Code code = run::compile(graph_, dataflow);
    states_.resize(graph_.cuts().size());
    for (const NativeRun& native : subject_->runs) {
      if (native.ending == NativeRun::Ending::Invalid)
        continue;
      Feed feed = feedOf(graph_.program(), native);
      for (run::Machine machine(code);
           machine.step() < 100 && feed.step(machine) == run::Status::AtCut;)
        if (machine.step() < 6 || machine.step() % 10 == 0)
          addState(machine);
    }
  }

  void addState(const run::Machine& machine) {
    const std::optional<std::vector<run::Value>> state = machine.state();
    if (!state)
      return;
    Point point;
    for (std::size_t i = 0; i < state->size(); ++i)
      if (const std::optional<Rational> value = run::toRational((*state)[i]))
        point[graph_.cuts()[machine.cut()].state[i]] = *value;
    states_[machine.cut()].insert(std::move(point));
  }

  const Subject* subject_;
  const Claims* claims_;
  const std::vector<Source>* sources_;
  CutGraph graph_;
  Invariant known_;
  std::set<int> proved_;
  /// For each cut point, once there is a lemma to check.
  std::vector<std::set<Point>> states_;
};

} // namespace

void compareVerdicts(const Subject& subject, const Claims& claims, const Effort& effort,
                     const std::filesystem::path& scratch,
                     const std::function<void(const Refutation&)>& found) {
  subject.count(counted::standing, claims.standing.size());
  subject.count(counted::failing, claims.failing.size());

  const std::vector<Source> sources = sourcesWith(subject, claims);
  const std::optional<Program> program = subject.load(sources);
  if (!program)
    return;
  Judge judge(subject, claims, sources, *program);
  if (effort.usesDriver)
    timed(subject.count, "the driver", [&] { judge.runDriver(5 * effort.seconds, scratch); });
  for (const engines::Engine* engine : enginesFor(subject.program->seed, effort.moreEngines))
    timed(subject.count, std::string(engine->name),
          [&] { judge.runEngine(*engine, effort.seconds, found); });
}

bool confirmRefutation(const Subject& subject, const Claims& claims, const Refutation& refutation,
                       const NativeRun& run) {
  const std::optional<int> probe = claims.firstFailure(run);
  if (probe == refutation.probe) {
    subject.count("refutations by " + refutation.engine, 1);
    return true;
  }
  if (probe || run.ending != NativeRun::Ending::TooLong)
    subject.mismatch(fmt::format("{} refutes the claim on {}, but not when compiled; inputs {:x}",
                                 refutation.engine,
                                 subject.program->probes.at(refutation.probe).expression,
                                 fmt::join(refutation.inputs, " ")),
                     sourcesWith(subject, claims));
  return false;
}

} // namespace invgen::differential
