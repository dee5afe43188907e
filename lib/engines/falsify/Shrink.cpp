#include "engines/falsify/Trials.h"

#include <algorithm>

namespace invgen::engines {
namespace {

class Shrinker {
public:
  Shrinker(Plan plan, std::uint64_t failingStep, const Planner& planner, const FailureTest& fails)
      : plan_(std::move(plan)), step_(failingStep), planner_(&planner), fails_(&fails) {}

  Plan shrink() && {
    for (int pass = 0; pass < 2; ++pass) {
      shorten();
      for (InputId input = 0; input < plan_.signals.size(); ++input) {
        flatten(input);
        if (const Signal& signal = plan_.signals[input];
            signal.shape == Signal::Shape::Hold && signal.table.empty())
          simplify(input);
      }
    }
    skipStart();
    return std::move(plan_);
  }

private:
  bool accept(const Plan& plan) {
    const std::optional<std::uint64_t> step = (*fails_)(plan, step_);
    if (step) {
      plan_ = plan;
      step_ = *step;
    }
    return step.has_value();
  }

  bool hold(InputId input, Word word) {
    Plan plan = plan_;
    plan.signals[input] = Signal::hold(word);
    return accept(plan);
  }

  /// Leaves loops sooner: the flags that keep one going turn to 0 at the earliest step that works.
  void shorten() {
    for (const InputId input : planner_->choices()) {
      if (!planner_->isFlag(input) || !planner_->repeats(input))
        continue;
      const run::Domain& domain = planner_->domains()[input];
      const auto leaveAfter = [&](std::uint64_t steps) {
        Plan plan = plan_;
        plan.length = std::max(plan.length, step_);
        plan.signals[input] = {Signal::Shape::Switch, domain.nearest(1), domain.nearest(0), steps};
        return accept(plan);
      };
      std::uint64_t low = 0;
      std::uint64_t high = step_;
      for (; low < std::min<std::uint64_t>(high, 4); ++low)
        high = leaveAfter(low) ? low : high;
      while (low < high) {
        const std::uint64_t middle = (low + high) / 2;
        if (leaveAfter(middle))
          high = middle;
        else
          low = middle + 1;
      }
    }
  }

  /// Drops the first steps, which a system with a short memory has forgotten when it fails.
  void skipStart() {
    for (std::uint64_t count = step_ / 2; count > 0;) {
      Plan plan = plan_;
      plan.skipped += count;
      const std::optional<std::uint64_t> step = (*fails_)(plan, step_ - 1);
      if (step) {
        plan_ = std::move(plan);
        step_ = *step;
      }
      count = step ? std::min(count, step_ / 2) : count / 2;
    }
  }

  /// One value for all steps, if that works.
  void flatten(InputId input) {
    const run::Domain& domain = planner_->domains()[input];
    const Signal signal = plan_.signals[input];
    if (signal.shape == Signal::Shape::Hold && signal.table.empty())
      return;
    for (const Word word : {domain.nearest(0), domain.nearest(1), plan_(step_, input),
                            plan_(step_ / 2, input), signal.first})
      if (hold(input, word))
        return;
  }

  /// A value nearer to 0, with fewer digits.
  void simplify(InputId input) {
    const run::Domain& domain = planner_->domains()[input];
    const auto current = [&] { return plan_.signals[input].first; };
    const auto tryValue = [&](double value) {
      const Word word = domain.nearest(value);
      return word == current() || hold(input, word);
    };
    if (tryValue(0) || tryValue(1) || tryValue(-1) || !std::isfinite(domain.toDouble(current())))
      return;
    const double sign = domain.toDouble(current()) < 0 ? -1 : 1;
    if (domain.type().isIntegral()) {
      double passes = domain.toDouble(domain.nearest(0));
      for (int i = 0; i < 70 && std::abs(domain.toDouble(current()) - passes) > 1; ++i) {
        // Doubling from below finds a small value sooner than halving from above.
        const double half = std::trunc((passes + domain.toDouble(current())) / 2);
        const double next = sign * std::min(std::abs(half), std::abs(passes) + std::exp2(i / 2));
        passes = tryValue(next) ? passes : next;
      }
      return;
    }
    const Rational exact = Rational::fromDouble(domain.toDouble(current()));
    for (int digits = 1; digits <= 8; ++digits)
      for (const auto rounding : {Rational::Rounding::Down, Rational::Rounding::Up})
        if (tryValue(exact.toDigits(digits, rounding).toDouble()))
          return;
  }

  Plan plan_;
  std::uint64_t step_;
  const Planner* planner_;
  const FailureTest* fails_;
};

} // namespace

Plan shrink(Plan plan, std::uint64_t failingStep, const Planner& planner,
            const FailureTest& fails) {
  return Shrinker(std::move(plan), failingStep, planner, fails).shrink();
}

} // namespace invgen::engines
