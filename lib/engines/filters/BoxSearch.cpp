#include "engines/filters/BoxSearch.h"

#include "engines/Induction.h"
#include "engines/ShortNumbers.h"
#include "logic/BasicSet.h"

#include <algorithm>
#include <cmath>

namespace invgen::engines {
namespace {

/// A linear form on a filter's state, and its range.
struct Gauge {
  std::vector<Rational> row;
  Interval range;

  [[nodiscard]] Polynomial on(const std::vector<Var>& state) const {
    std::vector<Term> terms;
    for (std::size_t i = 0; i < row.size(); ++i)
      terms.push_back({row[i], Monomial(state[i])});
    return Polynomial::sum(std::move(terms));
  }
};

/// What a step compares, or takes into a stage that is not linear.
std::vector<Polynomial> testsOf(const Transition& transition) {
  std::vector<Polynomial> tests;
  const bool isNonlinear = !transition.constraints.empty() && transition.guard().degree() > 1;
  for (const Formula& constraint : transition.constraints)
    if (!constraint.isAtom() || constraint.atom().polynomial.hasIntegerVariables() || isNonlinear)
      constraint.forEachAtom([&](const Atom& atom) {
        if (atom.polynomial.degree() == 1)
          tests.push_back(atom.polynomial);
      });
  // The derivative of a product is its other factor.
  for (const auto& [var, value] : transition.next)
    for (const Var factor : value.degree() == 2 ? value.variables() : std::vector<Var>())
      if (const Polynomial other = value.derivative(factor); other.degree() == 1)
        tests.push_back(other);
  return tests;
}

class BoxSearch {
public:
  BoxSearch(const Search& search, check::Filter start, bool gaugesTests)
      : filter(std::move(start)), search_(&search), gaugesTests_(gaugesTests) {}

  std::optional<Invariant> run() {
    while (!filter.state.begin()->second.empty() && !search_->finished()) {
      const std::size_t order = filter.state.begin()->second.size();
      if (grow())
        return lemmas();
      if (filter.state.begin()->second.size() == order)
        break;
    }
    return std::nullopt;
  }

  check::Filter filter;
  /// Under the latest lemmas.
  std::shared_ptr<const check::PeakGain> gain;

private:
  bool grow() {
    start();
    bool isFirst = true;
    for (const double margin : {0.003, 0.003, 0.03, 0.1, 0.2, 0.3, 0.3, 0.3}) {
      gain = std::make_shared<const check::PeakGain>(search_->graph(),
                                                     conjoin(search_->known(), lemmas()), filter,
                                                     search_->settings().deadline);
      const std::vector<Interval> ranges = rangesBy(gauges_);
      if (dropUnbounded(ranges) || search_->finished())
        return false;
      bool isClosed = true;
      for (std::size_t i = 0; i < ranges.size(); ++i)
        if (isFirst || !gauges_[i].range.contains(inflate(ranges[i], 0.001, 0.001))) {
          const Interval wider = inflate(ranges[i], margin, 3 * margin);
          gauges_[i].range = isFirst ? wider : hull(gauges_[i].range, wider);
          isClosed = false;
        }
      isFirst = false;
      if (isClosed)
        return true;
      for (int depth = 0; gaugesTests_ && depth < 3 && gaugeTests();)
        ++depth;
    }
    return false;
  }

  void start() {
    const auto& [head, state] = *filter.state.begin();
    Bounds known;
    std::ignore = known.assume(Formula::all(search_->known()[head]));
    gauges_.assign(state.size(), {std::vector<Rational>(state.size())});
    for (std::size_t i = 0; i < state.size(); ++i) {
      const Interval range = known.range(state[i]);
      const Rational nearest = std::min(std::max(Rational(), range.low.value_or(0)),
                                        range.high.value_or(infinityAsReal()));
      gauges_[i].row[i] = 1;
      // An integer needs room to stand out from its truncations.
      gauges_[i].range = Interval::point(nearest) +
                         Interval::around(state[i].sort == Sort::Real ? Rational(1, 10'000) : 32);
    }
  }

  [[nodiscard]] Invariant lemmas() const {
    Invariant all(search_->known().size());
    for (const auto& [head, state] : filter.state)
      for (const Gauge& gauge : gauges_)
        std::ranges::copy(within(gauge.on(state), gauge.range).conjuncts(),
                          std::back_inserter(all[head]));
    return all;
  }

  [[nodiscard]] std::vector<Interval> rangesBy(const std::vector<Gauge>& gauges) const {
    const auto& [head, state] = *filter.state.begin();
    std::vector<Polynomial> forms;
    for (const Gauge& gauge : gauges)
      forms.push_back(gauge.on(state));
    return gain->rangesOf({.source = head}, forms);
  }

  /// Whether any range is unbounded.
  bool dropUnbounded(const std::vector<Interval>& ranges) {
    const auto isLost = [](const Interval& range) {
      return !Interval::around(Rational::powerOfTwo(100)).contains(range);
    };
    for (auto& [head, state] : filter.state)
      for (std::size_t i = state.size(); i-- > 0;)
        if (isLost(ranges[i]))
          state.erase(state.begin() + static_cast<std::ptrdiff_t>(i));
    return std::ranges::any_of(ranges, isLost);
  }

  /// Adds a gauge for each comparison that the ranges so far leave open. False if none is new.
  bool gaugeTests() {
    constexpr std::size_t mostTests = 12;
    const Invariant invariant = conjoin(search_->known(), lemmas());
    const std::size_t before = gauges_.size();
    for (const auto& [head, state] : filter.state)
      for (const Transition& transition :
           stepFrom(search_->graph(), head, invariant[head], filter.branching, filter.phase)
               .transitions) {
        const std::vector<Polynomial> tests = testsOf(transition);
        const check::Linearisation reading(transition, invariant[head],
                                           search_->settings().deadline);
        for (const check::AffineForm& form : reading.formsOf(tests, state, {}))
          if (form.isBounded && gauges_.size() < state.size() + mostTests)
            addGauge(form.row);
      }
    return gauges_.size() > before;
  }

  void addGauge(const std::vector<double>& row) {
    const double unit = std::ranges::max(row, {}, [](double entry) { return std::abs(entry); });
    Gauge gauge;
    for (const double entry : row)
      gauge.row.push_back(unit == 0 ? 0 : Rational(std::llround(entry / unit * 1e4), 10'000));
    if (unit == 0 || std::ranges::count(gauges_, gauge.row, &Gauge::row) > 0)
      return;
    if (const Interval range = rangesBy({gauge}).front(); range.isBounded())
      gauges_.push_back({gauge.row, inflate(range, 0.003, 0.01)});
  }

  const Search* search_;
  bool gaugesTests_;
  /// First one for each variable.
  std::vector<Gauge> gauges_;
};

} // namespace

FilterBox findBox(const Search& search, const check::Filter& filter, bool gaugesTests) {
  BoxSearch box(search, filter, gaugesTests);
  std::optional<Invariant> lemmas = box.run();
  return {std::move(box.filter), std::move(box.gain), std::move(lemmas)};
}

} // namespace invgen::engines
