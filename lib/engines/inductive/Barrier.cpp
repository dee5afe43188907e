#include "engines/inductive/Barrier.h"

#include "engines/ShortNumbers.h"
#include "sos/Program.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace invgen::engines {
namespace {

/// Clearances: one that is worth rounding, one that ends the search, and the most that is sought.
constexpr double leastClearance = 1.0005;
constexpr double comfortableClearance = 1.08;
constexpr int mostClearance = 3;
constexpr int mostTightClearance = 100;
/// Keeps an ellipsoid within about a hundred times the size of its frame.
const Rational leastCurvature(1, 10'000);

/// For each move, 1 - lambda.
using Gaps = std::vector<double>;

struct Fit {
  Polynomial polynomial;
  double clearance = 0;
  Gaps gaps;
};

unsigned degreeOf(const BasicSet& set) {
  unsigned degree = 2;
  for (const auto* group : {&set.nonnegative, &set.positive, &set.zero})
    for (const Polynomial& polynomial : *group)
      degree = std::max(degree, polynomial.degree());
  return degree;
}

double meanOf(const Polynomial& polynomial, const std::vector<Var>& state, const Cloud& samples) {
  double sum = 0;
  for (const Term& term : polynomial.terms()) {
    std::vector<double> values(samples.size(), term.coefficient.toDouble());
    for (const auto& [var, exponent] : term.monomial.powers()) {
      const auto i = std::ranges::find(state, var) - state.begin();
      for (std::size_t k = 0; k < samples.size(); ++k)
        for (unsigned e = 0; e < exponent; ++e)
          values[k] *= samples[k][i];
    }
    for (const double value : values)
      sum += value;
  }
  return samples.empty() ? polynomial.constantTerm().toDouble()
                         : sum / static_cast<double>(samples.size());
}

/// The program for a V among the combinations of a basis, with all that no lambda changes.
class BarrierProgram {
public:
  BarrierProgram(const BarrierProblem& problem, const System& system, const Cloud& samples,
                 std::vector<Polynomial> basis)
      : problem_(&problem), system_(&system) {
    for (Polynomial& member : basis)
      member -= Rational::fromDouble(meanOf(member, system.state, samples));
    for (const Var var : system.state)
      scaling_[var] = {};
    v_ = program_.newCombination(basis);
    clearance_ =
        program_.newScalar({.high = problem.tightMargin ? mostTightClearance : mostClearance});
    for (const Move& entry : system.entries)
      program_.requireNonnegative(1 - v_.substitute(entry.next), entry.set, {degreeOf(entry.set)});
    for (const BasicSet& set : system.bad)
      program_.requireNonnegative(v_ - clearance_, set,
                                  {.degree = degreeOf(set), .scaling = scaling_});
    if (problem.ellipsoid)
      requireCurvature();
    for (const Move& move : system.moves)
      after_.push_back(v_.substitute(move.next));
  }

  /// A clearance of 0 if there is no solution.
  [[nodiscard]] Fit solve(const Gaps& gaps) const {
    sos::Program program = program_;
    for (std::size_t i = 0; i < gaps.size(); ++i) {
      const Rational gap = Rational::fromDouble(gaps[i]);
      program.requireNonnegative(gap + v_ * (1 - gap) - after_[i], system_->moves[i].set,
                                 {.scaling = scaling_});
    }
    const auto solution = program.maximise(clearance_, problem_->deadline);
    if (!solution || !std::isfinite(solution->objective))
      return {.gaps = gaps};
    return {solution->valueOf(v_), solution->objective, gaps};
  }

private:
  void requireCurvature() {
    Polynomial norm;
    for (const Var var : system_->state)
      norm += Polynomial(Monomial(var, 2));
    const sos::Expression quadratic = v_.map([](const Polynomial& part) {
      std::vector<Term> terms = part.terms();
      std::erase_if(terms, [](const Term& term) { return term.monomial.degree() != 2; });
      return Polynomial::sum(std::move(terms));
    });
    program_.requireNonnegative(quadratic - clearance_ * (norm * leastCurvature), {},
                                {.scaling = scaling_});
  }

  const BarrierProblem* problem_;
  const System* system_;
  Scaling scaling_;
  sos::Program program_;
  sos::Expression v_;
  sos::Expression clearance_;
  std::vector<sos::Expression> after_;
};

/// Looks for the lambdas with the largest clearance. They lie between the square of the spectral
/// radius and 1, so it works on the logarithm of 1 - lambda: first one for all moves, then each.
class LambdaSearch {
public:
  LambdaSearch(const BarrierProblem& problem, const System& system, const BarrierProgram& program)
      : problem_(&problem), program_(&program) {
    Box origin;
    for (const Var var : system.state)
      origin[var] = Interval::point(0);
    for (const Move& move : system.moves) {
      const bool resets = std::ranges::all_of(move.next, [&](const auto& entry) {
        const std::vector<Var> vars = entry.second.variables();
        return std::ranges::find_first_of(vars, system.state) == vars.end();
      });
      rates_.push_back(resets ? std::nullopt
                              : std::optional(rateOf(move, system.state, origin).ofDistances));
    }
  }

  Fit run() && {
    const double first = firstGap();
    Gaps start;
    for (const std::optional<double>& rate : rates_)
      start.push_back(rate ? first : 1);
    best_ = program_->solve(start);
    const auto any = [](double /*rate*/) { return true; };
    const bool isExact = problem_->ellipsoid && std::ranges::count(start, first) == 1;
    // Where there is no solution there is no slope to follow, and smaller gaps ask for less.
    for (double factor = 0.3; !done() && best_.clearance < 1e-3 && factor > 1e-3; factor *= 0.3)
      tryScaling(start, factor, any);
    if (best_.clearance < 1e-3)
      return std::move(best_);
    climb(isExact ? 1.4 : 2, any);

    std::set<double> groups;
    for (const std::optional<double>& rate : rates_)
      if (rate)
        groups.insert(std::round(*rate * 1e4));
    if (groups.size() > 1 && groups.size() <= 6)
      for (const double group : groups)
        climb(2, [&](double rate) { return std::round(rate * 1e4) == group; });
    return std::move(best_);
  }

private:
  using Selection = std::function<bool(double rate)>;

  [[nodiscard]] bool done() const {
    return problem_->deadline.passed() ||
           (!problem_->tightMargin && best_.clearance >= comfortableClearance);
  }

  /// Half of what the slowest move leaves. One that neither grows nor shrinks gives no hint.
  [[nodiscard]] double firstGap() const {
    std::optional<double> gap;
    for (const std::optional<double>& rate : rates_)
      if (const double room = rate ? std::abs(1 - (*rate * *rate)) / 2 : 0; room > 1e-6)
        gap = std::min(gap.value_or(0.5), room);
    return gap.value_or(0.1);
  }

  bool tryScaling(Gaps gaps, double factor, const Selection& selects) {
    const Gaps before = gaps;
    for (std::size_t i = 0; i < gaps.size(); ++i)
      if (rates_[i] && selects(*rates_[i]))
        gaps[i] = std::min(1.0, gaps[i] * factor);
    if (done() || gaps == before)
      return false;
    Fit fit = program_->solve(gaps);
    if (fit.clearance <= (best_.clearance * 1.001) + 1e-5)
      return false;
    best_ = std::move(fit);
    return true;
  }

  /// Walks uphill, in steps that get finer while the rest of the way may still matter.
  void climb(double factor, const Selection& selects) {
    for (int level = 0; level < 3; ++level, factor = std::sqrt(factor)) {
      if (level > 0 && !problem_->tightMargin && best_.clearance < 0.6)
        return;
      for (const double direction : {1 / factor, factor}) {
        int steps = 0;
        while (steps < (level == 0 ? 6 : 1) && tryScaling(best_.gaps, direction, selects))
          ++steps;
        if (steps > 0)
          break;
      }
    }
  }

  const BarrierProblem* problem_;
  const BarrierProgram* program_;
  /// Nothing for a move that forgets the state.
  std::vector<std::optional<double>> rates_;
  Fit best_;
};

/// A positive multiple with no constant, whose largest term on the box has the coefficient 1, and
/// in which no term is off by more than about 10^-digits of that one.
Polynomial inDigits(const Polynomial& polynomial, const Box& box, int digits) {
  std::vector<Term> terms = (polynomial - polynomial.constantTerm()).terms();
  const auto sizeOf = [&](const Term& term) { return rangeOf(term, box).magnitude().value(); };
  if (terms.empty())
    return {};
  const Term largest = *std::ranges::max_element(terms, {}, sizeOf);
  const Rational unit = largest.coefficient.abs();
  const Rational tolerance = sizeOf(largest) / unit / Rational(10).pow(digits) / 2;
  for (Term& term : terms) {
    const Rational slack = tolerance / sizeOf({1, term.monomial});
    const Rational exact = term.coefficient / unit;
    term.coefficient = shortestBetween(exact - slack, exact + slack);
  }
  return Polynomial::sum(std::move(terms));
}

/// The fewest digits that keep most of the clearance, by solving again for their multiples alone.
std::optional<Barrier> shorten(const BarrierProblem& problem, const System& system,
                               const Cloud& samples, const Fit& fit) {
  const Polynomial exact = problem.frame.undo(fit.polynomial);
  const double enough =
      problem.tightMargin ? fit.clearance * 0.96 : (1 + std::min(fit.clearance, 1.5)) / 2;
  // The best V has no room in some direction. Larger lambdas make room in all.
  Gaps gaps = fit.gaps;
  const double share = problem.tightMargin ? 0.015 : std::min(0.2, (fit.clearance - 1) / 3);
  for (double& gap : gaps)
    gap *= gap < 1 ? 1 - share : 1;
  for (const int digits : {2, 3, 4, 5, 7, 9, 12}) {
    const Polynomial rounded = inDigits(exact, problem.frame.box(), digits);
    const Polynomial framed = problem.frame.apply(rounded);
    if (framed.isConstant() || problem.deadline.passed())
      break;
    const Polynomial member = framed * sos::unitOf(framed - framed.constantTerm());
    const Fit refit = BarrierProgram(problem, system, samples, {member}).solve(gaps);
    const Term& leading = framed.terms().front();
    const Rational slope = refit.polynomial.coefficient(leading.monomial) / leading.coefficient;
    if (refit.clearance < enough || slope.sign() <= 0)
      continue;
    const auto levelFor = [&](double margin) {
      return (Rational::fromDouble(1 + margin) - refit.polynomial.constantTerm()) / slope +
             framed.constantTerm();
    };
    const double margin = problem.tightMargin.value_or((refit.clearance - 1) * 0.35);
    return Barrier{rounded, shortestBetween(levelFor(margin), levelFor(margin * 2))};
  }
  return std::nullopt;
}

/// About the number of coefficients that the constraints of the moves have to match.
double equationsOf(const System& system, unsigned degree) {
  double total = 0;
  for (const Move& move : system.moves) {
    std::set<Var> unknowns(system.state.begin(), system.state.end());
    for (const auto& [var, value] : move.next)
      std::ranges::copy(value.variables(), std::inserter(unknowns, unknowns.end()));
    double count = 1;
    for (unsigned k = 1; k <= degree * system.degree(); ++k)
      count = count * static_cast<double>(unknowns.size() + k) / k;
    total += count;
  }
  return total;
}

} // namespace

BarrierResult findBarrier(const BarrierProblem& problem) {
  if (equationsOf(problem.system, problem.degree) > static_cast<double>(problem.mostEquations))
    return {};
  const System system = problem.frame.apply(problem.system);
  const Cloud samples = problem.frame.apply(problem.samples);
  std::vector<Polynomial> basis;
  for (const Monomial& monomial : monomialsUpTo(system.state, problem.degree))
    if (monomial.degree() > 0)
      basis.emplace_back(monomial);
  const BarrierProgram program(problem, system, samples, std::move(basis));
  const Fit fit = LambdaSearch(problem, system, program).run();
  if (fit.clearance < (problem.tightMargin ? 1e-3 : leastClearance))
    return {.clearance = fit.clearance};
  return {shorten(problem, system, samples, fit), fit.clearance};
}

} // namespace invgen::engines
