// The engine `falsify`. Several ways to come up with a run take turns, each with its share of the
// work, as no one can tell beforehand which suits a program.

#include "engines/Engines.h"
#include "engines/falsify/Trials.h"
#include "engines/inductive/Cycle.h"

#include <algorithm>
#include <array>

namespace invgen::engines {
namespace {

using Taste = Planner::Taste;

class Falsifier {
public:
  explicit Falsifier(Search& search)
      : search_(&search), trials_(search), planner_(&trials_.planner()), dice_(&planner_->dice()),
        effort_(search.settings().effort), budget_(trials_.budget()), longRunWork_(budget_ / 128) {}

  void search() {
    if (planner_->choices().empty()) {
      runOnlyRun();
      return;
    }
    struct Strategy {
      void (Falsifier::*attempt)();
      double share;
      /// Its work so far, divided by its share.
      double due = 0;
    };
    std::array strategies{Strategy{&Falsifier::trySmall, 2}, Strategy{&Falsifier::tryExtreme, 3},
                          Strategy{&Falsifier::tryClimbing, 4},
                          Strategy{&Falsifier::tryResonance, 2},
                          Strategy{&Falsifier::tryLonger, 4}};
    while (!trials_.finished()) {
      Strategy& next = *std::ranges::min_element(strategies, {}, &Strategy::due);
      const std::uint64_t before = trials_.work();
      (this->*next.attempt)();
      // One that has nothing to try waits for a while, too.
      next.due +=
          static_cast<double>(std::max<std::uint64_t>(trials_.work() - before, 500)) / next.share;
    }
    if (effort_ == 0 && !search_->finished() && mayHaveSignals(search_->graph()))
      tryWorstCases(trials_);
    if (effort_ >= 1)
      tryFarValues();
    if (effort_ >= 2)
      runMarathon();
  }

private:
  /// The engine `explore` follows longer ones to their end.
  void runOnlyRun() {
    constexpr std::uint64_t mostWork = 200'000'000;
    Plan plan(planner_->domains(), mostWork);
    for (InputId input = 0; input < plan.signals.size(); ++input)
      plan.signals[input].first = planner_->domains()[input].nearest(1);
    trials_.endure(plan, mostWork);
  }

  void tryFresh(const Taste& taste, std::uint64_t length) {
    Plan plan = planner_->plan(taste, length);
    if (trials_.measureAndRepair(plan, taste) != run::Status::AtCut &&
        trials_.last().step() < std::max<std::uint64_t>(length, 16))
      return;
    // The run might have gone on.
    constexpr std::size_t kept = 32;
    if (survivors_.size() < kept)
      survivors_.push_back(std::move(plan));
    else
      survivors_[dice_->below(kept)] = std::move(plan);
  }

  void trySmall() {
    ++smallRuns_;
    tryFresh(
        {.radius = static_cast<double>(dice_->scale(std::min<std::uint64_t>(smallRuns_, 200)))},
        dice_->scale(std::min<std::uint64_t>(smallRuns_, 128)));
  }

  void tryExtreme() {
    tryFresh({dice_->oneIn(2) ? Taste::Kind::Ends : Taste::Kind::Wild},
             dice_->scale(dice_->oneIn(8) ? trials_.longestMeasured() : 256));
  }

  /// Prefers goals in assertions, and those that have been coming closer.
  Goal* chooseGoal(bool mayBeReached) {
    Goal* chosen = nullptr;
    double total = 0;
    for (Goal& goal : trials_.goals()) {
      if (!goal.plan || (goal.reached && !mayBeReached))
        continue;
      double weight = trials_.isInOpenAssertion(goal) ? 8 : 3;
      if (goal.reached || std::get_if<Assume>(trials_.siteOf(goal).statement) != nullptr)
        weight = 0.3;
      weight /= 2 + goal.stalls;
      total += weight;
      if (dice_->fraction() * total < weight)
        chosen = &goal;
    }
    if (chosen != nullptr)
      ++chosen->stalls;
    return chosen;
  }

  void tryClimbing() {
    if (Goal* goal = chooseGoal(true))
      climb(trials_, *goal);
  }

  void tryResonance() {
    if (Goal* goal = chooseGoal(false))
      resonate(trials_, *goal);
  }

  /// A plan that might have gone on, changed so that what kept it going does so for ever.
  Plan heldOpen(Plan plan) {
    for (const InputId input : planner_->choices())
      if (planner_->repeats(input) && !dice_->oneIn(planner_->isFlag(input) ? 4 : 2))
        plan.signals[input] = Signal::hold(plan(1, input));
    return plan;
  }

  /// Every fourth run is a long one, and if it lasts, the next is longer.
  void tryLonger() {
    if (survivors_.empty())
      return;
    const Goal* goal = dice_->oneIn(3) ? chooseGoal(false) : nullptr;
    Plan plan = heldOpen(goal != nullptr ? *goal->plan : dice_->pick(survivors_));
    const bool isLong = ++longRuns_ % 4 == 0;
    if (!trials_.endure(plan, isLong ? longRunWork_ : longRunWork_ / 8))
      return;
    if (isLong)
      longRunWork_ = std::min(2 * longRunWork_, trials_.budget() / 8);
    if (isLong || !champion_)
      champion_ = std::move(plan);
  }

  /// For the assertions that come after long loops.
  void tryFarValues() {
    constexpr std::uint64_t fewestSteps = 500;
    const std::uint64_t work = 2 * budget_;
    trials_.extendBudget(work);
    for (const Goal& goal : trials_.goals())
      if (goal.plan && !goal.reached && goal.step >= fewestSteps && goal.distance > 1 &&
          trials_.isInOpenAssertion(goal))
        extrapolate(trials_, goal, work);
  }

  /// Some failures, such as a float counter that sticks, give no sign until they happen.
  void runMarathon() {
    if (!champion_)
      return;
    // Constant inputs make a counterexample short, however long its run.
    for (const InputId input : planner_->choices())
      champion_->signals[input] =
          Signal::hold((*champion_)(planner_->repeats(input) ? 1 : 0, input));
    // Large values are the soonest to lose precision or to wrap.
    Plan largest = *champion_;
    for (const InputId input : planner_->choices())
      if (!planner_->isFlag(input) && planner_->domains()[input].hasUpperBound())
        largest.signals[input].first = planner_->domains()[input].high();
    const std::uint64_t work = budget_ * 3 / 2;
    trials_.extendBudget(work);
    trials_.endure(largest, work);
    trials_.endure(*champion_, work);
  }

  const Search* search_;
  Trials trials_;
  Planner* planner_;
  Dice* dice_;
  unsigned effort_;
  /// Before it is extended.
  std::uint64_t budget_;
  /// Plans whose runs might have gone on, and the last that outlasted a long trial.
  std::vector<Plan> survivors_;
  std::optional<Plan> champion_;
  std::uint64_t smallRuns_ = 0;
  std::uint64_t longRuns_ = 0;
  std::uint64_t longRunWork_;
};

} // namespace

void falsify(Search& search) { Falsifier(search).search(); }

} // namespace invgen::engines
