#include "engines/Hulls.h"

#include "algebra/Nullspace.h"
#include "program/Executor.h"

#include <algorithm>

namespace invgen::engines {
namespace {

/// A congruence with a larger modulus is a chance fit to two or three points.
constexpr int largestModulus = 1024;

/// The equations and congruences that all points satisfy.
Formula hullOf(const std::vector<Point>& points, const std::vector<Var>& vars) {
  if (points.empty())
    return Formula::constant(false);
  std::vector<Formula> facts;
  for (const Polynomial& equation : vanishingPolynomials(monomialsUpTo(vars, 1), points))
    facts.push_back(equal(equation, 0));
  for (const Var var : vars) {
    Rational step;
    for (auto point = points.begin(); point != points.end() && step != 1; ++point)
      step = gcd(step, point->at(var) - points.front().at(var));
    if (step > largestModulus)
      step = gcd(step, 720);
    if (var.sort == Sort::Integer && step > 1)
      facts.push_back(divisible(var - points.front().at(var), step));
  }
  return Formula::all(std::move(facts));
}

class HullSearch {
public:
  HullSearch(Search& search, Regions regions)
      : search_(&search), regions_(std::move(regions)), hulls_(regions_.size()),
        queriesLeft_(400 << std::min(search.settings().effort, 4U)) {
    for (CutId cut = 0; cut < regions_.size(); ++cut)
      for (const Region& region : regions_[cut])
        hulls_[cut].push_back(hullOf(region.points, exactVariables(cut)));
  }

  void makeInductive() {
    std::set<CutId> dirty;
    std::vector<Step> steps;
    for (CutId cut = 0; cut < hulls_.size(); ++cut) {
      dirty.insert(cut);
      steps.push_back(stepFrom(search_->graph(), cut, search_->known()[cut]));
    }
    while (!dirty.empty()) {
      const CutId source = dirty.extract(dirty.begin()).value();
      for (const Transition& transition : steps[source].transitions)
        while (grow(transition))
          dirty.insert(transition.target);
    }
  }

  [[nodiscard]] Invariant lemmas() const {
    Invariant lemmas;
    for (CutId cut = 0; cut < hulls_.size(); ++cut)
      lemmas.push_back(lemmasOf(cut));
    return lemmas;
  }

private:
  /// Rounding leaves few equations between floating variables, and Z3 would find them slowly.
  [[nodiscard]] std::vector<Var> exactVariables(CutId cut) const {
    std::vector<Var> vars = search_->graph().cuts()[cut].state;
    std::erase_if(vars,
                  [&](Var var) { return search_->program().variables[var.index].type.isFloat(); });
    return vars;
  }

  [[nodiscard]] std::vector<Formula> lemmasOf(CutId cut) const {
    std::vector<Formula> lemmas;
    std::set<Formula> everywhere;
    for (std::size_t i = 0; i < hulls_[cut].size(); ++i) {
      const Formula& region = regions_[cut][i].formula;
      for (const Formula& fact : hulls_[cut][i].conjuncts()) {
        if (!everywhere.contains(fact) && fact != region)
          lemmas.push_back(implies(region, fact));
        if (region.isTrue())
          everywhere.insert(fact);
      }
    }
    return lemmas;
  }

  /// Looks for one state to which the transition leads and which the target's hulls lack.
  bool grow(const Transition& transition) {
    const auto isLinear = [](const auto& entry) { return entry.second.degree() <= 1; };
    const Formula goal = Formula::all(lemmasOf(transition.target));
    if (goal.isTrue() || !std::ranges::all_of(transition.next, isLinear) || queriesLeft_ == 0 ||
        search_->finished())
      return false;
    --queriesLeft_;
    solver_.push();
    solver_.add(Formula::all(search_->known()[transition.source]) &&
                Formula::all(lemmasOf(transition.source)) && transition.guard() &&
                !goal.substitute(transition.next));
    const check::Effort effort = search_->effortFor(Search::Care::Guesses);
    const bool found = solver_.check({effort.deadline, effort.linearWork}) == smt::Answer::Sat;
    const Point model = found ? solver_.model() : Point();
    solver_.pop();
    Point point;
    for (const auto& [var, value] : transition.next)
      point[var] = value.evaluate(model);
    return found && add(transition.target, point);
  }

  bool add(CutId cut, const Point& point) {
    bool grew = false;
    for (std::size_t i = 0; i < hulls_[cut].size(); ++i) {
      Region& region = regions_[cut][i];
      if (!region.formula.holdsAt(point) || hulls_[cut][i].holdsAt(point))
        continue;
      region.points.push_back(point);
      hulls_[cut][i] = hullOf(region.points, exactVariables(cut));
      grew = true;
    }
    return grew;
  }

  Search* search_;
  Regions regions_;
  /// In the order of the regions.
  Invariant hulls_;
  smt::Solver solver_{smt::Solver::Arithmetic::Linearised};
  int queriesLeft_;
};

} // namespace

std::vector<Point> samplePoints(Search& search, CutId cut) {
  const std::vector<Var>& vars = search.graph().cuts()[cut].state;
  std::vector<Point> points;
  for (const Samples::State& state : search.samples().states[cut]) {
    Point& point = points.emplace_back();
    for (std::size_t i = 0; i < vars.size(); ++i)
      point.emplace_hint(point.end(), vars[i], state[i]);
  }
  return points;
}

Invariant sampledHulls(Search& search, Regions regions) {
  return HullSearch(search, std::move(regions)).lemmas();
}

Invariant inductiveHulls(Search& search, Regions regions) {
  HullSearch hulls(search, std::move(regions));
  hulls.makeInductive();
  return hulls.lemmas();
}

} // namespace invgen::engines
