#include "interpolation/Separation.h"

#include "interpolation/Coefficients.h"
#include "interpolation/Survey.h"
#include "sos/Rounding.h"

#include <algorithm>
#include <fmt/core.h>
#include <set>
#include <utility>

namespace invgen::interpolation {
namespace {

using Side = Survey::Region::Side;

/// A margin below this is the solver's noise.
constexpr double leastMargin = 1e-11;
/// A margin below this would be negative at any scaling.
constexpr double clearlyNegative = -3e-9;
/// Larger programs are not solved again just to lower the degree.
constexpr std::size_t cheapSize = 700;

/// The choices that make one semidefinite program.
struct Attempt {
  unsigned degree = 1;
  unsigned relaxation = 2;
  bool homogenise = false;
  std::size_t frame = 0;
};

/// Its solution, with h >= margin on A and -h >= margin on B.
struct Candidate {
  Attempt attempt;
  sos::Solution solution;
  Polynomial h;

  [[nodiscard]] bool hasMargin() const { return solution.objective > leastMargin; }
};

class Separation {
public:
  Separation(const Sides& sides, const Settings& settings)
      : sides_(sides), settings_(settings), survey_(sides) {}

  std::optional<Separator> run() {
    const unsigned given = sides_.both().degree();
    unsigned highest = std::min(settings_.maxRelaxation, std::max(given, settings_.maxDegree) + 4);
    for (unsigned relaxation = 2; relaxation <= highest; relaxation += 2) {
      // From here on, programs take longer than a few small queries to Z3.
      if (relaxation == 6) {
        if (closuresMeet())
          highest = std::min(highest, given + 1);
        if (relaxation > highest)
          break;
        survey_.confineCases(settings_.queryBudget(4));
      }
      const bool homogenise = !settings_.constrain && !survey_.isBounded();
      const unsigned degree = std::min(relaxation, settings_.maxDegree);
      std::vector<Attempt> attempts{{degree, relaxation}};
      // On the sphere, a polynomial of odd degree is not one of the next even degree.
      if (homogenise && degree > 1)
        attempts.push_back({degree - 1, relaxation, true});
      if (homogenise)
        attempts.push_back({degree, relaxation, true});
      for (const Attempt& attempt : attempts)
        if (std::optional<Separator> separator = tryFrames(attempt))
          return separator;
      if (size_ > settings_.maxSize || settings_.deadline.passed())
        break;
    }
    return std::nullopt;
  }

private:
  /// Then no degree gives a margin, and exact coefficients are only found at low ones.
  [[nodiscard]] bool closuresMeet() const {
    const Formula closures = sides_.both().mapAtoms([](const Atom& atom) {
      return atom.relation == Relation::Positive ? atLeast(atom.polynomial, 0) : atom;
    });
    return decide(closures, {settings_.deadline.atMost(0.25), settings_.work / 10}) ==
           smt::Answer::Sat;
  }

  /// Another scaling can only help where the solver has found something that could not be
  /// confirmed.
  std::optional<Separator> tryFrames(Attempt attempt) {
    for (; attempt.frame < survey_.frames().size(); ++attempt.frame) {
      const std::optional<Candidate> candidate = solve(attempt);
      if (!candidate || candidate->solution.objective < clearlyNegative)
        break;
      std::vector<Candidate> candidates = lowerDegree(*candidate);
      for (; !candidates.empty(); candidates.pop_back())
        if (std::optional<Separator> separator = confirm(candidates.back()))
          return separator;
    }
    return std::nullopt;
  }

  /// By bisection. The result has falling degrees.
  std::vector<Candidate> lowerDegree(const Candidate& first) {
    std::vector<Candidate> found{first};
    const bool worthwhile = size_ <= (first.hasMargin() ? cheapSize : cheapSize / 6);
    for (unsigned failed = 0; worthwhile && failed + 1 < found.back().attempt.degree;) {
      Attempt attempt = found.back().attempt;
      attempt.degree = (failed + attempt.degree) / 2;
      if (std::optional<Candidate> lower = solve(attempt);
          lower && (lower->hasMargin() ||
                    (!first.hasMargin() && lower->solution.objective > clearlyNegative)))
        found.push_back(std::move(*lower));
      else
        failed = attempt.degree;
    }
    return found;
  }

  std::optional<Candidate> solve(const Attempt& attempt) {
    const Scaling& frame = survey_.frames()[attempt.frame];
    const sos::Relaxation common{
        .degree = attempt.relaxation, .homogenise = attempt.homogenise, .scaling = frame};
    sos::Program program;
    const sos::Expression h = program.newPolynomial(sides_.shared, attempt.degree, frame);
    for (const Survey::Region& region : survey_.regions()) {
      // Cases that share the frame make a far sparser program, so only small ones get their own.
      sos::Relaxation own = common;
      for (const auto& [var, scale] : region.scaling)
        if (!frame.contains(var) || scale.radius * 16 < frame.at(var).radius)
          own.scaling[var] = scale;
      if (program.size() <= settings_.maxSize)
        program.requirePositive(region.side == Side::A ? h : -h, region.set, own);
    }
    if (settings_.constrain)
      settings_.constrain(program, h, common);
    size_ = program.size();
    if (size_ > settings_.maxSize)
      return std::nullopt;

    std::optional<sos::Solution> solution = program.maximiseMargin(settings_.deadline);
    if (settings_.log)
      settings_.log(fmt::format(
          "degree {}, relaxation {}{}, scaling {}, {} equations: {}", attempt.degree,
          attempt.relaxation, attempt.homogenise ? " on the sphere" : "", attempt.frame + 1, size_,
          solution ? fmt::format("margin {:.2g}", solution->objective) : "no solution"));
    if (!solution)
      return std::nullopt;
    const Polynomial value = solution->valueOf(h);
    return Candidate{attempt, std::move(*solution), value};
  }

  std::optional<Separator> confirm(const Candidate& candidate) {
    const Coefficients coefficients(candidate.h, survey_.frames()[candidate.attempt.frame]);
    // Over the integers, small coefficients tighten best and generalise best.
    const bool integral = candidate.h.hasIntegerVariables();
    if (std::optional<Separator> separator =
            integral ? recover(coefficients, candidate) : std::nullopt)
      return separator;
    if (candidate.hasMargin()) {
      // Only the two sides are confirmed, so further constraints must keep their margin.
      Rational error = Rational::fromDouble(candidate.solution.objective) *
                       (settings_.constrain ? Rational(1, 16) : Rational(4));
      Polynomial previous;
      for (int step = 0; step < 7; ++step, error /= 4) {
        const Polynomial h = coefficients.decimals(error);
        if (h == std::exchange(previous, h) || !survey_.allows(h))
          continue;
        if (std::optional<Separator> separator = certify(h, coefficients.factor(), candidate))
          return separator;
      }
    }
    return recover(coefficients, candidate);
  }

  /// Reuses the Gram matrices of the numerical polynomial for the rounded one.
  std::optional<Separator> certify(Polynomial h, Rational factor, const Candidate& candidate) {
    if (h.isConstant()) {
      factor *= h.constantTerm().abs();
      h = h.constantTerm().sign();
    }
    Separator separator{greater(h, 0)};
    auto decomposition = candidate.solution.decompositions.begin();
    for (const Survey::Region& region : survey_.regions()) {
      const bool ofA = region.side == Side::A;
      std::optional<EmptinessCertificate> certificate = sos::roundToCertificate(
          *decomposition++, whereNonnegative(region.set, ofA ? -h : h), factor);
      // An unbounded polyhedron leaves no room for rounding, but is easy for Z3.
      const Formula beyond = ofA ? !separator.formula : separator.formula;
      if (!certificate && ((formulaOf(region.set) && beyond).degree() > 1 ||
                           !excludes(region.set, beyond, settings_.queryBudget())))
        return std::nullopt;
      (ofA ? separator.a : separator.b)[region.index] = {std::move(certificate), region.bounds};
    }
    return separator;
  }

  /// Sets that touch leave no margin, and some unbounded ones no room for a residual. Then the
  /// coefficients must be exact, which is plausible only for simple fractions.
  std::optional<Separator> recover(const Coefficients& coefficients, const Candidate& candidate) {
    Rational error = coefficients.size() / (settings_.constrain ? 256 : 8);
    if (settings_.constrain && candidate.hasMargin())
      error = Rational::fromDouble(candidate.solution.objective) / 16;
    int queries = 0;
    for (int step = 0; step < 9 && queries < 3 && !error.isZero(); ++step, error /= 4) {
      const Polynomial h = coefficients.fractions(error);
      if (h.isZero() || (h.degree() > 1 && h.terms().size() > 16) || !asked_.insert(h).second ||
          !survey_.allows(h))
        continue;
      ++queries;
      for (const Formula& formula : {greater(h, 0), atLeast(h, 0)})
        if (auto separator = confirmByZ3(formula, sides_, settings_.queryBudget()))
          return separator;
    }
    return std::nullopt;
  }

  const Sides& sides_;
  const Settings& settings_;
  Survey survey_;
  /// Of the last program.
  std::size_t size_ = 0;
  /// The candidates that Z3 has seen.
  std::set<Polynomial> asked_;
};

} // namespace

std::optional<Separator> confirmByZ3(const Formula& formula, const Sides& sides,
                                     const smt::Budget& budget) {
  Separator separator{formula};
  for (std::size_t i = 0; i < sides.a.size(); ++i) {
    if (!excludes(sides.a[i], !formula, budget))
      return std::nullopt;
    separator.a[i] = {};
  }
  for (std::size_t i = 0; i < sides.b.size(); ++i) {
    if (!excludes(sides.b[i], formula, budget))
      return std::nullopt;
    separator.b[i] = {};
  }
  return separator;
}

std::optional<Separator> findSeparator(const Sides& sides, const Settings& settings) {
  if (sides.a.empty() || sides.b.empty())
    return confirmByZ3(Formula::constant(sides.b.empty()), sides, {settings.deadline});
  return Separation(sides, settings).run();
}

} // namespace invgen::interpolation
