#include "check/Checker.h"

#include "check/Conditions.h"
#include "check/Exploration.h"
#include "check/Grounding.h"

#include <algorithm>

namespace invgen::check {
namespace {

/// Far more than any search spends on one query, so that what a search proved passes here.
constexpr unsigned generousWork = 200'000'000;

class Deciding final : public ConditionVisitor {
public:
  explicit Deciding(Effort effort) : prover(std::move(effort)) {}

  void start(const std::vector<Formula>& lemmas) override { prover.assume(lemmas); }
  bool isInfeasible(const Path& path) override { return prover.isInfeasible(path); }

  bool require(const Path& path, const Box& roundingErrors,
               const std::vector<Goal>& goals) override {
    if (std::ranges::count(prover.prove(path, roundingErrors, goals, true), false) == 0)
      return true;
    // All-or-nothing leaves other goals unproved too, so look for the one that fails.
    const auto fails = std::ranges::find_if(goals.begin(), goals.end() - 1, [&](const Goal& goal) {
      return !prover.prove(path, roundingErrors, {goal}).front();
    });
    failed = fails->condition;
    return false;
  }

  Prover prover;
  std::string failed;
};

class Collecting final : public ConditionVisitor {
public:
  void start(const std::vector<Formula>& lemmas) override { lemmas_ = lemmas; }
  bool isInfeasible(const Path& /*path*/) override { return false; }

  bool require(const Path& path, const Box& /*roundingErrors*/,
               const std::vector<Goal>& goals) override {
    for (const Goal& goal : goals) {
      const GroundProblem problem = ground(lemmas_, path, {goal.formula}, 1);
      cases[goal.condition].push_back(Formula::all(problem.lemmas) && path.guard() &&
                                      Formula::all(problem.axioms) && !problem.goals.front());
    }
    return true;
  }

  std::map<std::string, std::vector<Formula>> cases;

private:
  std::vector<Formula> lemmas_;
};

/// Why the argument is not about this program, if it is not.
std::optional<std::string> misfit(const CutGraph& graph, const Argument& argument) {
  if (const Unmodelled* gap = graph.unmodelled())
    return "the program has code that is not modelled: " + gap->what;
  for (const PropertyId property : argument.properties)
    if (property >= graph.program().properties.size())
      return "the program lacks one of the properties";
  if (argument.invariant.size() != graph.cuts().size() || !argument.invariant[entryCut].empty())
    return "the invariant is for other loops";
  for (CutId cut = 0; cut < graph.cuts().size(); ++cut)
    for (const Formula& lemma : argument.invariant[cut])
      if (!graph.fits(cut, lemma))
        return "a lemma has a variable that is not in its loop's state";
  for (const Filter& filter : argument.filters)
    if (argument.rule != Argument::Rule::Induction || !filter.fits(graph))
      return "a filter is for other loops";
  return std::nullopt;
}

/// Only an induction has an invariant to offer.
void dropUncheckedInvariant(const CutGraph& graph, Argument& argument) {
  if (argument.rule != Argument::Rule::Induction || argument.invariant.empty())
    argument.invariant.assign(graph.cuts().size(), {});
}

} // namespace

std::variant<Proof, Rejection> checkArgument(const CutGraph& graph, Argument argument,
                                             const Certifier& certifier, const Deadline& deadline) {
  dropUncheckedInvariant(graph, argument);
  if (const auto reason = misfit(graph, argument))
    return Rejection{"the argument", *reason};
  Deciding deciding({generousWork, generousWork, true, certifier, deadline,
                     peakGainsOf(graph, argument.invariant, argument.filters, deadline)});
  if (argument.rule == Argument::Rule::Exploration) {
    Exploration outcome = explore(graph, argument.properties, deadline);
    if (const auto* unexplored = std::get_if<Unexplored>(&outcome))
      return Rejection{"exploration", unexplored->reason};
    if (auto* counterexample = std::get_if<Counterexample>(&outcome))
      return Rejection{"exploration", "a run fails", std::move(*counterexample)};
    argument.invariant = std::move(std::get<Exhausted>(outcome).ranges);
    argument.invariant.resize(graph.cuts().size());
  } else if (!visitConditions(graph, argument, deciding)) {
    return Rejection{deciding.failed, deadline.passed() ? "time ran out" : "it cannot be proved"};
  }
  std::vector<Discharge> discharges;
  const auto& certificates = deciding.prover.certificates();
  for (const std::string& name : conditionNames(graph, argument)) {
    discharges.push_back({name});
    if (const auto used = certificates.find(name); used != certificates.end())
      discharges.back().certificates = used->second;
  }
  return Proof(std::move(argument), std::move(discharges));
}

std::vector<ConditionFormula> conditionFormulas(const CutGraph& graph, const Argument& argument) {
  Argument checked = argument;
  dropUncheckedInvariant(graph, checked);
  if (checked.rule == Argument::Rule::Exploration || !checked.filters.empty() ||
      misfit(graph, checked))
    return {};
  Collecting collecting;
  visitConditions(graph, checked, collecting);
  std::vector<ConditionFormula> formulas;
  for (const std::string& name : conditionNames(graph, checked))
    formulas.push_back({name, Formula::any(collecting.cases[name])});
  return formulas;
}

} // namespace invgen::check
