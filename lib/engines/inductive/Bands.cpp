#include "engines/inductive/Bands.h"

#include "engines/Induction.h"
#include "engines/ShortNumbers.h"
#include "engines/Vocabulary.h"
#include "engines/inductive/Barrier.h"
#include "program/Executor.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <ranges>

namespace invgen::engines {
namespace {

constexpr std::size_t mostExpressions = 400;
constexpr std::size_t mostSignalsForPairs = 5;
/// A band is worth keeping if it is at most this share of what the box of its variables allows.
constexpr double widestShare = 0.6;
constexpr double narrowShare = 0.12;

/// form <= the first of the rungs. It is given up when they run out.
struct Bound {
  Polynomial form;
  std::deque<Rational> rungs;

  [[nodiscard]] Formula lemma() const { return atMost(form, rungs.front()); }
};

/// The subexpressions of a program, over the variables that it assigns more than once or keeps.
std::set<Polynomial> expressionsOver(const std::vector<Var>& state, const Program& program,
                                     Substitution definitions) {
  std::set<Polynomial> found;
  std::size_t visited = 0;
  const auto read = [&](const Expr& expr) {
    forEachNode(expr, [&](const ExprNode& node) {
      if (node.operands.size() == 2 && !node.type.isIntegral() && ++visited < mostExpressions)
        found.insert(polynomialOf(node).value_or(0).substitute(definitions));
    });
  };
  for (const Block& block : program.blocks) {
    for (const Statement& statement : block.statements) {
      std::ranges::for_each(expressionsOf(statement), read);
      const auto* assign = std::get_if<Assign>(&statement);
      if (assign == nullptr || std::ranges::count(state, program.unknown(assign->target)) > 0)
        continue;
      if (const auto value = polynomialOf(*assign->value); value && value->degree() <= 3)
        if (const Polynomial whole = value->substitute(definitions); whole.degree() <= 3)
          definitions[program.unknown(assign->target)] = whole;
    }
    std::ranges::for_each(expressionsOf(block.terminator), read);
  }
  return found;
}

/// With no constant, the leading coefficient 1, and few digits.
Polynomial normalised(const Polynomial& polynomial) {
  std::vector<Term> terms = (polynomial - polynomial.constantTerm()).terms();
  for (Term& term : terms)
    term.coefficient = (term.coefficient / polynomial.terms().front().coefficient).toDigits(4);
  return Polynomial::sum(std::move(terms));
}

/// The values of each variable at some points.
using Columns = std::map<Var, std::vector<double>>;

/// Unbounded if there are no samples, or absurd ones.
Interval rangeOn(const Columns& samples, const Polynomial& form) {
  if (samples.empty())
    return {};
  std::vector<double> sums(samples.begin()->second.size());
  for (const Term& term : form.terms()) {
    std::vector<double> products(sums.size(), term.coefficient.toDouble());
    for (const auto& [var, exponent] : term.monomial.powers())
      for (unsigned e = 0; e < exponent; ++e)
        std::ranges::transform(products, samples.at(var), products.begin(), std::multiplies());
    std::ranges::transform(sums, products, sums.begin(), std::plus());
  }
  if (!std::ranges::all_of(sums, [](double sum) { return std::abs(sum) < 1e30; }))
    return {};
  const auto [low, high] = std::ranges::minmax(sums);
  return {Rational::fromDouble(low), Rational::fromDouble(high)};
}

/// The corners of a box in a few variables, and the points midway between them.
Columns gridOn(const Box& box, const std::vector<Var>& vars) {
  constexpr std::size_t mostVariables = 6;
  if (vars.size() > mostVariables)
    return {};
  const auto points = static_cast<std::size_t>(std::pow(3, vars.size()));
  Columns grid;
  std::size_t stride = 1;
  for (const Var var : vars) {
    const Interval& range = box.at(var);
    if (!range.isBounded())
      return {};
    const std::array values{range.low->toDouble(), ((*range.low + *range.high) / 2).toDouble(),
                            range.high->toDouble()};
    for (std::size_t point = 0; point < points; ++point)
      grid[var].push_back(values.at(point / stride % 3));
    stride *= 3;
  }
  return grid;
}

Rational widthOf(const Interval& range) { return *range.high - *range.low; }

/// Chooses the bounds of one loop head.
class Chooser {
public:
  Chooser(Search& search, const Cycle& cycle, CutId head)
      : search_(&search), constants_(Vocabulary(search.program()).constants) {
    const std::vector<Var>& state = search.graph().cuts()[head].state;
    if (!known_.assume(Formula::all(search.known()[head])))
      return;
    for (const Var var : state)
      if (known_.range(var).isPoint())
        values_[var] = *known_.range(var).low;
      else if (var.sort == Sort::Real || std::ranges::count(cycle.signals(), var) > 0)
        signals_.push_back(var);
    for (const Samples::State& sample : search.samples().states[head])
      for (std::size_t i = 0; i < state.size(); ++i)
        samples_[state[i]].push_back(sample[i].toDouble());
  }

  std::vector<Bound> choose(Bands wanted) {
    std::vector<Bound> bounds;
    Box box;
    for (const Var var : signals_) {
      box[var] = rangeOn(samples_, var);
      addBounds(var, box[var], known_.range(var), box, bounds);
    }
    std::multimap<double, Polynomial> byShare;
    for (const Polynomial& form : forms()) {
      const Interval range = rangeOn(samples_, form);
      const Interval loose = rangeOn(gridOn(box, form.variables()), form);
      if (range.isBounded() && loose.isBounded() && !loose.isPoint())
        byShare.emplace((widthOf(range) / widthOf(loose)).toDouble(), form);
    }
    byShare.erase(byShare.upper_bound(wanted == Bands::Any ? widestShare : narrowShare),
                  byShare.end());
    if (byShare.empty() && wanted == Bands::Narrow)
      return {};
    for (const auto& [share, form] :
         byShare | std::views::take(3 + (3 * search_->settings().effort))) {
      const Interval loose = rangeOf(form, box);
      addBounds(form, rangeOn(samples_, form),
                intersect(known_.range(form), loose + Interval::around(widthOf(loose))), box,
                bounds);
    }
    return bounds;
  }

private:
  [[nodiscard]] std::set<Polynomial> forms() const {
    std::set<Polynomial> found;
    for (const Polynomial& form : expressionsOver(signals_, search_->program(), values_))
      if (const std::vector<Var> vars = form.variables();
          vars.size() > 1 && form.degree() <= 4 && std::ranges::includes(signals_, vars))
        found.insert(normalised(form));
    for (std::size_t i = 0; i < signals_.size() && signals_.size() <= mostSignalsForPairs; ++i)
      for (std::size_t j = 0; j < i; ++j)
        found.insert(
            {Polynomial(signals_[i]) - signals_[j], Polynomial(signals_[i]) + signals_[j]});
    // The length of a vector, which a square root may keep near 1.
    Polynomial squares;
    for (const Var var : signals_)
      if (rangeOn(samples_, var).low < Rational())
        squares += Polynomial(var).pow(2);
    if (squares.terms().size() > 1)
      found.insert(squares);
    return found;
  }

  /// Bounds beyond `useful` would say nothing new.
  void addBounds(const Polynomial& form, const Interval& range, const Interval& useful,
                 const Box& box, std::vector<Bound>& bounds) const {
    if (!range.isBounded())
      return;
    // Rounding errors are in proportion to the size of the terms.
    Rational width = std::max(widthOf(range), rangeOf(form, box).magnitude().value() / 100);
    width = width.isZero() ? 1 : width;
    bounds.push_back({-form, ladder(-*range.low, width, (-useful).high)});
    bounds.push_back({form, ladder(*range.high, width, useful.high)});
    std::erase_if(bounds, [](const Bound& bound) { return bound.rungs.empty(); });
  }

  /// Short numbers at growing distances from `start`, and the program's constants between them.
  [[nodiscard]] std::deque<Rational> ladder(const Rational& start, const Rational& width,
                                            const std::optional<Rational>& limit) const {
    const bool fine = search_->settings().infer || search_->settings().effort > 0;
    std::set<Rational> rungs;
    Rational near;
    // A pole must stay below 1, however near to that the samples come.
    const Rational usual(1, 256);
    for (Rational far = search_->settings().effort > 0 ? usual / 64 : usual; far < 100'000;
         far *= far > 4 || far < usual ? 8
                : fine                 ? Rational(3, 2)
                                       : 2) {
      const Interval stretch{start + near * width, start + far * width};
      rungs.insert(shortestBetween(*stretch.low, *stretch.high));
      for (const Rational& constant : constants_)
        if (const Rational rung = start.sign() < 0 ? -constant.abs() : constant.abs();
            far >= usual && stretch.contains(rung)) {
          rungs.insert(rung);
          break;
        }
      near = far * Rational(9, 8);
    }
    if (limit)
      rungs.erase(rungs.lower_bound(*limit), rungs.end());
    return {rungs.begin(), rungs.end()};
  }

  Search* search_;
  std::set<Rational> constants_;
  Bounds known_;
  std::vector<Var> signals_;
  Substitution values_;
  Columns samples_;
};

std::vector<Formula> lemmasOf(const std::vector<Bound>& bounds) {
  std::vector<Formula> lemmas;
  std::ranges::transform(bounds, std::back_inserter(lemmas), &Bound::lemma);
  return lemmas;
}

/// Moves each bound that the transition can break to its next rung. False if there is none.
bool loosen(std::vector<Bound>& bounds, const Transition& transition, const Step& step,
            check::Prover& prover) {
  const std::size_t hopeless = std::erase_if(bounds, [&](const Bound& bound) {
    return std::ranges::any_of(bound.form.variables(),
                               [&](Var var) { return transition.nextIsNan.contains(var); });
  });
  std::vector<check::Goal> goals;
  for (const Bound& bound : bounds)
    goals.push_back({transition.after(bound.lemma())});
  const std::vector<bool> proved = prover.prove(transition, step.roundingErrors, goals);
  for (std::size_t i = 0; i < bounds.size(); ++i)
    if (!proved[i])
      bounds[i].rungs.pop_front();
  std::erase_if(bounds, [](const Bound& bound) { return bound.rungs.empty(); });
  return hopeless > 0 || std::ranges::count(proved, false) > 0;
}

} // namespace

void fitBands(Search& search, const Cycle& cycle, Bands wanted) {
  const CutGraph& graph = search.graph();
  std::vector<std::vector<Bound>> bounds(graph.cuts().size());
  for (const CutId head : cycle.heads())
    bounds[head] = Chooser(search, cycle, head).choose(wanted);

  // Most of these goals are false, and only subdivision is quick to see that.
  check::Effort effort = search.effortFor(Search::Care::Likely);
  effort.nonlinearWork = 0;
  effort.certifier = nullptr;
  check::Prover prover(effort);
  std::set<CutId> dirty;
  for (CutId cut = 0; cut < bounds.size(); ++cut)
    dirty.insert(cut);
  while (!dirty.empty() && !search.finished()) {
    const CutId source = *dirty.begin();
    dirty.erase(source);
    if (std::ranges::all_of(graph.cuts()[source].next,
                            [&](CutId to) { return bounds[to].empty(); }))
      continue;
    std::vector<Formula> lemmas = search.known()[source];
    std::ranges::copy(lemmasOf(bounds[source]), std::back_inserter(lemmas));
    const Step step = stepFrom(graph, source, lemmas);
    prover.assume(lemmas);
    for (const Transition& transition : step.transitions)
      if (loosen(bounds[transition.target], transition, step, prover))
        dirty.insert({source, transition.target});
  }
  Invariant candidates;
  std::ranges::transform(bounds, std::back_inserter(candidates), lemmasOf);
  if (dirty.empty() && lemmaCount(candidates) > 0)
    search.propose(candidates, Search::Care::Likely);
}

} // namespace invgen::engines
