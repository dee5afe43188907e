#include "engines/Search.h"

#include "engines/Certification.h"
#include "engines/Induction.h"
#include "logic/Printing.h"

#include <algorithm>
#include <utility>
#include <fmt/format.h>

namespace invgen::engines {
namespace {

/// Readability is worth this much of the time that is left, and at most this many seconds.
constexpr double shareForShortening = 0.25;
constexpr double secondsForShortening = 0.5;

/// Drops each inequality that another one on the same sum makes redundant.
void keepTightest(std::vector<Formula>& lemmas, const std::vector<Formula>& known) {
  const auto isBound = [](const Formula& lemma) {
    return lemma.isAtom() && lemma.atom().relation == Relation::NonNegative;
  };
  // p + c >= 0 is tighter for a smaller c.
  std::map<Polynomial, Rational> tightest;
  const auto note = [&](const Polynomial& polynomial) {
    const Rational constant = polynomial.constantTerm();
    Rational& best = tightest.try_emplace(polynomial - constant, constant).first->second;
    best = std::min(best, constant);
  };
  for (const std::vector<Formula>* list : {&std::as_const(lemmas), &known})
    for (const Formula& lemma : *list)
      if (isBound(lemma))
        note(lemma.atom().polynomial);
  std::erase_if(lemmas, [&](const Formula& lemma) {
    if (!isBound(lemma))
      return false;
    const Rational constant = lemma.atom().polynomial.constantTerm();
    return tightest.at(lemma.atom().polynomial - constant) < constant;
  });
}

/// The candidates that fit their cut point's state and are not known yet, each once.
Invariant novel(const Invariant& candidates, const Invariant& known, const CutGraph& graph) {
  Invariant result(known.size());
  for (CutId cut = 1; cut < candidates.size(); ++cut) {
    std::set<Formula> seen(known[cut].begin(), known[cut].end());
    for (const Formula& candidate : candidates[cut])
      for (const Formula& lemma : candidate.conjuncts())
        if (std::ranges::includes(graph.cuts()[cut].state, lemma.variables()) &&
            seen.insert(lemma).second)
          result[cut].push_back(lemma);
  }
  return result;
}

} // namespace

Search::Search(const CutGraph& graph, Settings settings, Invariant known, std::set<PropertyId> open,
               Findings findings)
    : graph_(&graph), settings_(settings), known_(std::move(known)), open_(std::move(open)),
      findings_(std::move(findings)), certifier_(sumOfSquaresCertifier(settings_)) {
  known_.resize(graph.cuts().size());
  for (std::vector<Formula>& lemmas : known_)
    keepTightest(lemmas, {});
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
          .deadline = settings_.deadline};
}

Invariant Search::propose(const Invariant& candidates, Care care) {
  if (graph_->unmodelled() != nullptr)
    return Invariant(known_.size());
  const Invariant fresh = novel(candidates, known_, *graph_);
  Invariant accepted = Induction(*graph_, effortFor(care)).prune(known_, fresh);
  for (CutId cut = 0; cut < accepted.size(); ++cut) {
    keepTightest(accepted[cut], known_[cut]);
    keepTightest(known_[cut], accepted[cut]);
    if (logging() && !fresh[cut].empty())
      log(fmt::format("loop {}: {} of {} candidates are new and inductive{}{}", cut,
                      accepted[cut].size(), fresh[cut].size(), accepted[cut].empty() ? "" : ": ",
                      accepted[cut].empty() ? "" : describe(Formula::all(accepted[cut]))));
  }
  if (lemmaCount(accepted) > 0) {
    known_ = conjoin(std::move(known_), accepted);
    triedWith_.reset();
    if (findings_.lemmas)
      findings_.lemmas(accepted);
  }
  if (!triedWith_ || *triedWith_ < care)
    proveByInduction(0, care);
  return accepted;
}

void Search::proveByInduction(unsigned depth, Care care) {
  if (depth == 0)
    triedWith_ = care;
  Induction induction(*graph_, effortFor(care));
  check::Argument argument{.depth = depth, .invariant = known_};
  for (const PropertyId property : open_)
    if (graph_->unmodelled() == nullptr && induction.proves(known_, property, depth))
      argument.properties.push_back(property);
  if (argument.properties.empty())
    return;
  check::Argument shorter = argument;
  if (depth == 0)
    shorter.invariant = induction.core(known_, argument.properties);
  if (submit(shorter))
    argument = shorter;
  else if (shorter.invariant == known_ || !submit(argument))
    return;
  const Deadline deadline = settings_.deadline.atMost(
      std::min(secondsForShortening, shareForShortening * settings_.deadline.secondsLeft()));
  // Z3's nonlinear solvers take longest on what is false, which most of these trials are.
  check::Effort effort = effortFor(Care::Likely);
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

void Search::log(const std::string& line) const {
  if (logging())
    findings_.log(line);
}

std::string Search::describe(const Formula& formula) const {
  const std::vector<Variable>& variables = program().variables;
  return toText(formula, [&](Var var) {
    return var.index < variables.size() ? variables[var.index].name : defaultName(var);
  });
}

} // namespace invgen::engines
