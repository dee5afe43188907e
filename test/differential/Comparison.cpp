#include "Comparison.h"

#include "engines/Engine.h"
#include "engines/simulation/Dice.h"
#include "frontend/Frontend.h"
#include "invgen/invgen.h"
#include "logic/Printing.h"
#include "program/run/Machine.h"

#include <algorithm>
#include <fmt/format.h>
#include <fstream>

namespace invgen::differential {
namespace {

using run::Status;
using Ending = NativeRun::Ending;

/// The lines of a source before those of its random program.
constexpr unsigned preludeLines = 3;

std::string sourceOf(const Subject& subject,
                     const std::function<std::string(const Probe&)>& probe) {
  return "#define HINT(low, high)\n#define KEPT\n" + declarations() +
         subject.program->text("", probe);
}

std::optional<Program> load(const Subject& subject, const std::string& source) {
  frontend::Unit unit = frontend::loadSource(source);
  if (unit.programs.size() == 1)
    return std::move(unit.programs.front());
  subject.mismatch("refused: " + (unit.diagnostics.empty() ? "" : unit.diagnostics.back().message),
                   source);
  return std::nullopt;
}

/// Gives the inputs of the `__VERIFIER_nondet` functions from a list, and 0 for all others.
struct Feed {
  const Program* program;
  std::vector<run::Word> values;
  std::size_t taken = 0;

  run::Word operator()(std::uint64_t /*step*/, InputId input) {
    if (program->inputs[input].kind != Input::Kind::Call)
      return 0;
    return ++taken <= values.size() ? values[taken - 1] : 0;
  }
  /// Runs to the next loop head.
  Status step(run::Machine& machine) {
    const Status status = machine.run({.step = machine.step() + 1}, *this);
    return taken > values.size() ? Status::NeedsInput : status;
  }
};

/// What an assertion says of the value at a probe.
struct Claim {
  std::string relation;
  Event bound;
  bool inAcsl = false;

  template <class T>
  [[nodiscard]] bool compare(T value, T limit) const {
    return relation == "<"    ? value < limit
           : relation == "<=" ? value <= limit
           : relation == ">"  ? value > limit
           : relation == ">=" ? value >= limit
                              : value != limit;
  }
  [[nodiscard]] bool holdsOf(const Event& event) const {
    return event.isFloat ? compare(run::asDouble(event.bits), run::asDouble(bound.bits))
                         : compare(run::asSigned(event.bits), run::asSigned(bound.bits));
  }
  [[nodiscard]] std::string text(const Probe& probe) const {
    const std::string limit = bound.isFloat ? fmt::format("{:a}", run::asDouble(bound.bits))
                                            : fmt::format("{}LL", run::asSigned(bound.bits));
    return fmt::format(fmt::runtime(inAcsl ? "{{ {} seen = {}; /*@ assert seen {} {}; */ }}"
                                           : "assert(({})({}) {} {});"),
                       probe.type(), probe.expression, relation, limit);
  }
};
using Claims = std::map<int, Claim>;

/// A strict bound is false of just the most extreme run; the other kind may well be true.
Claims chooseClaims(const Subject& subject) {
  std::map<int, std::vector<Event>> seen;
  for (const NativeRun& run : subject.runs)
    for (const Event& event : run.events)
      if (event.isProbe && (event.isFloat ? std::isfinite(run::asDouble(event.bits))
                                          : run::asSigned(event.bits) != INT64_MIN))
        seen[event.probe].push_back(event);
  engines::Dice dice(subject.program->seed);
  Claims claims;
  for (const auto& [probe, events] : seen) {
    const auto [lowest, highest] = std::ranges::minmax(
        events, [](const Event& a, const Event& b) { return Claim{"<", b}.holdsOf(a); });
    const std::vector<Claim> choices{{"<=", highest},          {">=", lowest}, {"<=", highest},
                                     {">=", lowest},           {"<", highest}, {">", lowest},
                                     {"!=", dice.pick(events)}};
    claims[probe] = dice.pick(choices);
    claims[probe].inAcsl = !lowest.isFloat && dice.oneIn(4);
  }
  return claims;
}

/// The probe whose assertion ends a run.
std::optional<int> firstFailure(const NativeRun& run, const Claims& claims) {
  for (const Event& event : run.events)
    if (event.isProbe && claims.contains(event.probe) && !claims.at(event.probe).holdsOf(event))
      return event.probe;
  return std::nullopt;
}

/// Holds what the engines find against the native runs.
class Judge {
public:
  Judge(const Subject& subject, const Claims& claims, const std::string& source,
        const Program& program)
      : subject_(&subject), claims_(&claims), source_(&source), graph_(program) {
    const run::Dataflow dataflow(graph_);
    const run::Code code = run::compile(graph_, dataflow);
    for (const NativeRun& run : subject.runs) {
      if (const std::optional<int> probe = firstFailure(run, claims))
        failing_.insert(*probe);
      Feed feed{&program};
      for (const Event& event : run.events)
        if (!event.isProbe)
          feed.values.push_back(event.bits);
      for (run::Machine machine(code); machine.step() < 100 && feed.step(machine) == Status::AtCut;)
        if (std::optional<std::vector<run::Value>> state = machine.state())
          states_.emplace_back(machine.cut(), std::move(*state));
    }
  }

  /// Half of the engines, to save time. Each gets every property, so that a quick refutation cannot
  /// hide a wrong proof.
  void runEngines() {
    std::set<PropertyId> all;
    for (PropertyId id = 0; id < graph_.program().properties.size(); ++id)
      all.insert(id);
    Invariant known(graph_.cuts().size());
    engines::Dice dice(subject_->program->seed);
    for (const engines::Engine& engine : engines::allEngines()) {
      if (dice.oneIn(2))
        continue;
      const std::string name(engine.name);
      engines::Findings findings{
          .lemmas = [&](const Invariant& lemmas) { checkLemmas(name, lemmas); },
          .proof =
              [&](const check::Proof& proof) {
                for (const PropertyId id : proof.argument().properties)
                  checkProof(name, graph_.program().properties[id].place.line);
              },
          .counterexample =
              [&](const check::Counterexample& found) { checkRefutation(name, found); }};
      engines::Search search(graph_, {.deadline = Deadline::in(subject_->seconds)}, known, all,
                             findings);
      engine.run(search);
      known = search.known();
    }
  }

  void runDriver() {
    std::ofstream(subject_->scratch) << *source_;
    VerifyOptions options;
    options.limits.timeout = 10 * subject_->seconds;
    options.jobs = 1;
    const Report report = verify({subject_->scratch.string()}, options);
    for (const PropertyReport& property : report.files.at(0).properties)
      if (std::holds_alternative<Proved>(property.verdict))
        checkProof("auto", property.location.line);
  }

private:
  [[nodiscard]] int probeAt(unsigned line) const {
    return subject_->program->lines.at(line - preludeLines - 1).probe;
  }

  void checkProof(const std::string& engine, unsigned line) {
    subject_->count("proofs by " + engine);
    if (failing_.contains(probeAt(line)))
      subject_->mismatch(fmt::format("{} proves line {}, which a run fails", engine, line),
                         *source_);
  }

  void checkRefutation(const std::string& engine, const check::Counterexample& found) {
    std::vector<std::uint64_t> inputs;
    for (const check::InputStretch& stretch : found.run().inputs)
      for (std::uint64_t i = 0; i < std::min<std::uint64_t>(stretch.repeats, 4096); ++i)
        for (const check::InputValue& value : stretch.inputs)
          if (const Input& input = graph_.program().inputs[value.input];
              input.kind == Input::Kind::Call)
            inputs.push_back(run::toWord(value.value, input.type));
    inputs.resize(std::min<std::size_t>(inputs.size(), 4096));
    const NativeRun run = subject_->runNatively(inputs);
    const std::optional<int> probe = firstFailure(run, *claims_);
    const unsigned line = graph_.program().properties[found.property()].place.line;
    if (!probe && run.ending == Ending::TooLong)
      return;
    subject_->count("refutations by " + engine);
    if (probe != probeAt(line))
      subject_->mismatch(fmt::format("{} refutes line {}, but not when compiled; inputs {:x}",
                                     engine, line, fmt::join(inputs, " ")),
                         *source_);
  }

  void checkLemmas(const std::string& engine, const Invariant& lemmas) {
    for (CutId cut = 0; cut < lemmas.size(); ++cut)
      for (const Formula& lemma : lemmas[cut]) {
        subject_->count("lemmas");
        const auto contradicts = [&](const auto& state) {
          return state.first == cut && !holds(lemma, cut, state.second);
        };
        const auto name = [&](Var var) { return graph_.program().variables[var.index].name; };
        if (std::ranges::any_of(states_, contradicts))
          subject_->mismatch(fmt::format("{} finds the false lemma {} at loop head {}", engine,
                                         toText(lemma, name), cut),
                             *source_);
      }
  }

  [[nodiscard]] bool holds(const Formula& lemma, CutId cut,
                           const std::vector<run::Value>& state) const {
    Point point;
    for (std::size_t i = 0; i < state.size(); ++i)
      if (const std::optional<Rational> value = run::toRational(state[i]))
        point[graph_.cuts()[cut].state[i]] = *value;
    return std::ranges::all_of(lemma.variables(), [&](Var var) { return point.contains(var); }) &&
           lemma.holdsAt(point);
  }

  const Subject* subject_;
  const Claims* claims_;
  const std::string* source_;
  CutGraph graph_;
  std::set<int> failing_;
  std::vector<std::pair<CutId, std::vector<run::Value>>> states_;
};

} // namespace

void compareInterpreter(const Subject& subject) {
  // Each probe reads what the compiled program had there, as two more inputs.
  const std::string source = sourceOf(subject, [](const Probe& probe) {
    return fmt::format("{{ {0} got = {1}; int probe = __VERIFIER_nondet_int(); {0} native = "
                       "__VERIFIER_nondet_{2}(); assert(probe == {3} && (got == native || "
                       "(got != got && native != native))); }}",
                       probe.type(), probe.expression, probe.isFloat ? "double" : "longlong",
                       probe.id);
  });
  const std::optional<Program> program = load(subject, source);
  if (!program)
    return;
  const CutGraph graph(*program);
  const run::Dataflow dataflow(graph);
  const run::Code code = run::compile(graph, dataflow);
  for (const NativeRun& native : subject.runs) {
    Feed feed{&*program};
    for (const Event& event : native.events) {
      if (event.isProbe)
        feed.values.push_back(static_cast<run::Word>(event.probe));
      feed.values.push_back(event.bits);
    }
    run::Machine machine(code);
    Status status = Status::AtCut;
    while (status == Status::AtCut && machine.step() < 10'000'000)
      status = feed.step(machine);
    const bool isUndefined = status == Status::Excluded || status == Status::Inconclusive;
    const std::map<Ending, bool> agrees{
        {Ending::Stopped, status == Status::Stopped},
        {Ending::Blocked, status == Status::Blocked},
        {Ending::Undefined, isUndefined},
        {Ending::TooLong, isUndefined || status == Status::NeedsInput}};
    if (agrees.at(native.ending) && feed.taken >= feed.values.size()) {
      subject.count(native.ending == Ending::Undefined ? "runs undefined in both"
                                                       : "runs that agree");
    } else if (status == Status::Inconclusive || (isUndefined && !subject.sanitizerIsComplete)) {
      subject.count("runs that only the interpreter gave up");
    } else {
      subject.mismatch(fmt::format("the interpreter ends with status {} after {} values, and the "
                                   "compiled program with '{}' after {:x}",
                                   static_cast<int>(status), feed.taken,
                                   static_cast<char>(native.ending), fmt::join(feed.values, " ")),
                       source);
      return;
    }
  }
}

void compareVerdicts(const Subject& subject) {
  const Claims claims = chooseClaims(subject);
  if (claims.empty())
    return;
  const std::string source = sourceOf(subject, [&](const Probe& probe) {
    return claims.contains(probe.id) ? claims.at(probe.id).text(probe)
                                     : "(void)" + probe.expression + ";";
  });
  const std::optional<Program> program = load(subject, source);
  if (!program)
    return;
  Judge judge(subject, claims, source, *program);
  if (subject.program->seed % 8 == 0)
    judge.runDriver();
  judge.runEngines();
}

} // namespace invgen::differential
