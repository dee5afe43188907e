// Bounded unrolling: Z3 looks for a failing run, one step deeper at a time. If the runs end first,
// that is a proof.

#include "engines/Engines.h"
#include "program/Executor.h"

#include <algorithm>

namespace invgen::engines {
namespace {

class Unrolling {
public:
  explicit Unrolling(Search& search)
      : search_(&search), effort_(search.effortFor(Search::Care::Likely)),
        executor_(search.graph(), entryCut, {}), prover_(proverEffort()), safe_(search.open()) {}

  void run(unsigned lastStep) {
    for (unsigned index = 0; index <= lastStep && !search_->finished(); ++index) {
      const Step step = executor_.advance();
      for (const Obligation& obligation : step.obligations)
        examine(obligation, step);
      std::vector<bool> keep;
      keep.reserve(step.transitions.size());
      for (const Transition& transition : step.transitions)
        keep.push_back(!prover_.isInfeasible(transition));
      if (std::ranges::count(keep, true) == 0) {
        claim(index);
        return;
      }
      executor_.retain(keep);
    }
  }

private:
  [[nodiscard]] check::Effort proverEffort() const {
    check::Effort effort = effort_;
    effort.nonlinearWork = 0;
    effort.certifier = nullptr;
    return effort;
  }

  void examine(const Obligation& obligation, const Step& step) {
    const auto property = obligation.property();
    if (!property || !search_->open().contains(*property) ||
        prover_.prove(obligation, step.roundingErrors, {{obligation.condition}}).front())
      return;
    const Formula failure = obligation.guard() && !obligation.condition;
    // A failure that needs a certain rounding error or a NaN would not replay from a model.
    std::vector<Formula> plain = obligation.noOverflow;
    for (const auto& [error, range] : step.roundingErrors)
      plain.push_back(equal(error, 0));
    for (const auto& [key, var] : executor_.inputs())
      plain.push_back(!executor_.isNan(var));
    const smt::Result result = solve(failure && Formula::all(plain));
    if (result.answer == smt::Answer::Sat)
      replay(result.model);
    if (result.answer != smt::Answer::Unsat || !safe_.contains(*property) ||
        solve(failure).answer != smt::Answer::Unsat)
      safe_.erase(*property);
  }

  [[nodiscard]] smt::Result solve(const Formula& formula) const {
    const double seconds = 0.2 * (1U << std::min(search_->settings().effort, 8U));
    const smt::Budget budget{effort_.deadline.atMost(seconds), 2 * effort_.linearWork};
    if (formula.degree() > 1)
      return smt::solve(formula, budget);
    smt::Solver solver(smt::Solver::Arithmetic::Linearised);
    solver.add(formula);
    const smt::Answer answer = solver.check(budget);
    return {answer, answer == smt::Answer::Sat ? solver.model() : Point()};
  }

  void replay(const Point& model) {
    check::InputModel inputs;
    for (const auto& [key, var] : executor_.inputs())
      if (const auto value = model.find(var); value != model.end())
        inputs[key] = value->second;
    if (const auto failing = check::replayModel(search_->graph(), inputs, effort_.deadline))
      search_->submit(*failing);
  }

  void claim(unsigned depth) {
    check::Argument argument{.rule = check::Argument::Rule::Unrolling, .depth = depth};
    std::ranges::set_intersection(safe_, search_->open(), std::back_inserter(argument.properties));
    if (!argument.properties.empty() && !search_->finished())
      search_->submit(argument);
  }

  Search* search_;
  check::Effort effort_;
  Executor executor_;
  check::Prover prover_;
  /// The properties that no step so far can break.
  std::set<PropertyId> safe_;
};

} // namespace

void unrollTo(Search& search, unsigned lastStep) { Unrolling(search).run(lastStep); }

void unroll(Search& search) {
  unrollTo(search, 16U << (2 * std::min(search.settings().effort, 5U)));
}

void proveByKInduction(Search& search) {
  const unsigned deepest = 2U << std::min(search.settings().effort, 4U);
  for (unsigned depth = 1; depth <= deepest && !search.finished(); depth *= 2)
    search.proveByInduction(depth, Search::Care::Guesses);
}

} // namespace invgen::engines
