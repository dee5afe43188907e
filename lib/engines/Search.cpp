#include "engines/Search.h"

#include "engines/Certification.h"
#include "engines/Induction.h"
#include "engines/Redundancy.h"
#include "engines/ShortNumbers.h"
#include "logic/TermPrinting.h"

#include <algorithm>
#include <fmt/core.h>
#include <tuple>

namespace invgen::engines {
namespace {

/// Readability is worth this much of the time that is left, and at most this many seconds.
constexpr double shareForShortening = 0.25;
constexpr double secondsForShortening = 0.5;

/// The candidates that fit their cut point's state and say more than its types do, each once.
std::vector<Formula> fitting(const std::vector<Formula>& candidates, const CutGraph& graph,
                             CutId cut) {
  Bounds types;
  for (const Var var : graph.cuts()[cut].state)
    std::ignore = types.assume(var, graph.program().variables[var.index].type.range());
  std::vector<Formula> result;
  std::set<Formula> seen;
  for (const Formula& candidate : candidates)
    for (const Formula& lemma : candidate.conjuncts())
      if (graph.fits(cut, lemma) && seen.insert(lemma).second && !types.simplify(lemma).isTrue())
        result.push_back(lemma);
  return result;
}

} // namespace

Search::Search(const CutGraph& graph, Settings settings, Invariant known, std::set<PropertyId> open,
               Findings findings, std::vector<check::Filter> filters)
    : graph_(&graph), settings_(settings), known_(std::move(known)), open_(std::move(open)),
      findings_(std::move(findings)), filters_(std::move(filters)),
      certifier_(sumOfSquaresCertifier(settings_)) {
  known_.resize(graph.cuts().size());
  for (std::vector<Formula>& lemmas : known_)
    lemmas = withoutRedundant(std::move(lemmas), {});
  plain_ = plainPart(known_);
  gains_ = check::peakGainsOf(graph, known_, filters_, settings_.deadline);
}

Search::~Search() = default;

bool Search::finished() const {
  return settings_.deadline.passed() || (open_.empty() && !settings_.infer);
}

const Samples& Search::samples() {
  if (!samples_)
    samples_ = sampleStates(*graph_, settings_.effort, settings_.deadline);
  return *samples_;
}

check::Effort Search::effortFor(Care care) const {
  const unsigned scale = 1U << (2 * std::min(settings_.effort, 4U));
  const bool likely = care == Care::Likely;
  return {.linearWork = 300'000 * scale,
          .nonlinearWork = likely ? 100'000 * scale : 0,
          .thorough = likely,
          .certifier = likely ? certifier_ : nullptr,
          .deadline = settings_.deadline,
          .gains = gains_};
}

Interval Search::rangeOn(const Path& path, const Polynomial& value) const {
  Interval range = path.bounds.range(value);
  for (const auto& gain : gains_)
    if (gain->startsAt(path.source) && value.terms().size() > 1)
      if (const Interval peak = gain->rangesOf(path, {value}).front(); peak.isBounded())
        range = intersect(range, inflate(peak, 0.001, 0.004));
  return range;
}

Invariant Search::newAmong(const Invariant& candidates) const {
  Invariant fresh(known_.size());
  for (CutId cut = 1; cut < candidates.size(); ++cut)
    fresh[cut] = notImpliedBy(fitting(candidates[cut], *graph_, cut), known_[cut]);
  return fresh;
}

/// Leaves in `accepted` those that the pool needs.
void Search::addToPool(Invariant& accepted, const Invariant& tried) {
  for (CutId cut = 0; cut < accepted.size(); ++cut) {
    accepted[cut] = withoutRedundant(std::move(accepted[cut]), known_[cut]);
    known_[cut] = notImpliedBy(std::move(known_[cut]), accepted[cut]);
    if (logging() && !tried[cut].empty())
      log(fmt::format("loop {}: {} of {} candidates are new and inductive{}{}", cut,
                      accepted[cut].size(), tried[cut].size(), accepted[cut].empty() ? "" : ": ",
                      accepted[cut].empty() ? "" : describe(Formula::all(accepted[cut]))));
  }
  if (lemmaCount(accepted) > 0) {
    known_ = conjoin(std::move(known_), accepted);
    triedWith_.reset();
    if (findings_.lemmas)
      findings_.lemmas(accepted);
  }
  plain_ = plainPart(known_);
}

Invariant Search::propose(const Invariant& candidates, Care care) {
  if (graph_->unmodelled() != nullptr)
    return Invariant(known_.size());
  const Invariant fresh = newAmong(candidates);
  Invariant accepted = Induction(*graph_, effortFor(care)).prune(known_, fresh);
  addToPool(accepted, fresh);
  if (!triedWith_ || *triedWith_ < care)
    proveByInduction(0, care);
  return accepted;
}

bool Search::proposeFilter(const std::shared_ptr<const check::PeakGain>& gain,
                           const Invariant& lemmas, bool mustProve) {
  Invariant fresh = newAmong(lemmas);
  check::Argument argument{.invariant = conjoin(known_, fresh), .filters = filters_};
  argument.filters.push_back(gain->filter());
  check::Effort effort = effortFor(Care::Guesses);
  effort.gains.push_back(gain);
  Induction induction(*graph_, effort);
  for (const PropertyId property : open_)
    if (mustProve && induction.proves(argument.invariant, property, 0))
      argument.properties.push_back(property);
  if (mustProve ? argument.properties.empty() : lemmaCount(fresh) == 0 && graph_->buffers().empty())
    return false;
  // Each look at a large filter is dear, and the checker's says all.
  if (mustProve && argument.properties.size() == open_.size()) {
    for (std::vector<Formula>& each : argument.invariant)
      each = withoutRedundant(std::move(each), {});
    return submitWithFilters(argument);
  }
  if (induction.prune(known_, fresh) != fresh)
    return false;
  filters_ = argument.filters;
  gains_ = effort.gains;
  if (findings_.filter)
    findings_.filter(gain->filter());
  addToPool(fresh, Invariant(fresh));
  proveByInduction(0, Care::Guesses);
  return true;
}

/// A peak gain may rest on any bound, but seldom on more.
bool Search::submitWithFilters(const check::Argument& argument) {
  check::Argument plain = argument;
  for (std::vector<Formula>& lemmas : plain.invariant)
    std::erase_if(lemmas, [&](const Formula& lemma) {
      return lemma.degree() > 1 || !terms::isPlain(lemma) ||
             (!lemma.isAtom() && !program().bufferIn(lemma));
    });
  return submit(plain) || (plain.invariant != argument.invariant && submit(argument));
}

void Search::proveByInduction(unsigned depth, Care care) {
  if (depth == 0)
    triedWith_ = care;
  // Properties are few, so each is worth the algebra.
  check::Effort effort = effortFor(care);
  effort.thorough = true;
  Induction induction(*graph_, effort);
  check::Argument argument{.depth = depth, .invariant = known_, .filters = filters_};
  for (const PropertyId property : open_)
    if (graph_->unmodelled() == nullptr && induction.proves(known_, property, depth))
      argument.properties.push_back(property);
  if (argument.properties.empty())
    return;
  if (!filters_.empty() && (plain_ == known_ || depth > 0)) {
    submitWithFilters(argument);
    return;
  }
  // A search by halving looks like a filter, but its quantified lemmas need no peak gain.
  check::Argument shorter = argument;
  shorter.filters.clear();
  effort.gains.clear();
  if (depth == 0)
    shorter.invariant = induction.core(known_, argument.properties);
  if (submit(shorter)) {
    argument = shorter;
  } else if (!filters_.empty()) {
    submitWithFilters(argument);
    return;
  } else if (shorter.invariant == known_ || !submit(argument)) {
    return;
  }
  // Bounds on reals or at many loops are slow to take out, and the properties that are left need
  // the time.
  const std::vector<Var> vars = Formula::all(argument.invariant.back()).variables();
  if (!open_.empty() && (hasManyLoops() || std::ranges::count(vars, Sort::Real, &Var::sort) > 0))
    return;
  const Deadline deadline = settings_.deadline.atMost(
      std::min(secondsForShortening, shareForShortening * settings_.deadline.secondsLeft()));
  // Z3's nonlinear solvers take longest on what is false, which most of these trials are.
  effort.certifier = certifier_;
  effort.deadline = deadline;
  effort.nonlinearWork = 0;
  shorter.invariant = Induction(*graph_, effort).minimise(argument, deadline);
  if (shorter.invariant != argument.invariant)
    submit(shorter);
}

bool Search::submit(const check::Argument& argument) {
  const auto outcome = check::checkArgument(*graph_, argument, certifier_, settings_.deadline);
  if (const auto* rejection = std::get_if<check::Rejection>(&outcome)) {
    log(fmt::format("the checker rejects {}: {}", rejection->condition, rejection->reason));
    if (rejection->counterexample)
      submit(*rejection->counterexample);
    return false;
  }
  for (const PropertyId property : argument.properties)
    open_.erase(property);
  if (findings_.proof)
    findings_.proof(std::get<check::Proof>(outcome));
  return true;
}

void Search::submit(const check::Counterexample& counterexample) {
  if (open_.erase(counterexample.property()) > 0 && findings_.counterexample)
    findings_.counterexample(counterexample);
}

void Search::giveUp(PropertyId property) const {
  if (findings_.obstacle)
    findings_.obstacle(property);
}

void Search::log(const std::string& line) const {
  if (logging())
    findings_.log(line);
}

std::string Search::describe(const Formula& formula) const {
  const std::vector<Variable>& variables = program().variables;
  const Naming name = [&](Var var) {
    return var.index < variables.size() ? variables[var.index].name : defaultName(var);
  };
  if (terms::isPlain(formula))
    return toText(formula, name);
  std::string text;
  for (const Formula& lemma : formula.conjuncts())
    text += "\n    " + terms::toAcsl(lemma, [&](Var var) {
              std::string spelling = name(var);
              if (!program().bufferIn(atLeast(var, 0)))
                return spelling;
              const std::string index = "[" + variables[program().anyIndex].name;
              const std::size_t at = spelling.rfind(index);
              return at == std::string::npos ? spelling + "[{}]"
                                             : spelling.replace(at, index.size(), "[{}");
            });
  return text;
}

} // namespace invgen::engines
