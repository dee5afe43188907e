// Polynomial equations, guessed as the nullspace of monomials on simulated states.

#include "engines/Equations.h"

#include "algebra/Nullspace.h"
#include "engines/Engines.h"
#include "engines/Hulls.h"
#include "engines/Induction.h"
#include "engines/Vocabulary.h"

#include <algorithm>

namespace invgen::engines {
namespace {

constexpr unsigned highestDegree = 6;
/// With fewer points than this beyond the number of monomials, a fit may be chance.
constexpr std::size_t sparePoints = 12;

/// The equations that some points satisfy, found degree by degree. A multiple of a known leading
/// monomial is left out of later degrees, which keeps the basis small.
class Guesser {
public:
  Guesser(std::vector<Var> vars, std::vector<Point> points)
      : vars_(std::move(vars)), points_(std::move(points)) {}

  std::vector<Polynomial> next(std::size_t mostMonomials) {
    std::vector<Monomial> monomials = standard_;
    std::set<Monomial> higher;
    for (const Monomial& monomial : standard_)
      for (const Var var : vars_)
        if (monomial.degree() == degree_)
          higher.insert(monomial * Monomial(var));
    std::ranges::copy_if(higher, std::back_inserter(monomials), [&](const Monomial& monomial) {
      return std::ranges::none_of(
          leading_, [&](const Monomial& known) { return monomial.dividedBy(known).has_value(); });
    });
    const std::size_t needed = degree_ == 0 ? 1 : monomials.size() + sparePoints;
    if (monomials.size() > mostMonomials || points_.size() < needed || higher.empty())
      return {};
    ++degree_;
    std::vector<Polynomial> equations = solve(monomials);
    for (const Polynomial& equation : equations) {
      leading_.push_back(equation.terms().front().monomial);
      std::erase(monomials, leading_.back());
    }
    standard_ = std::move(monomials);
    // Long coefficients and long sums come from points that happen to be few in some direction.
    std::erase_if(equations, [&](const Polynomial& equation) {
      const Rational unit = equation.content();
      return degree_ > 1 && (equation.terms().size() > 24 ||
                             std::ranges::any_of(points_,
                                                 [&](const Point& point) {
                                                   return !equation.evaluate(point).isZero();
                                                 }) ||
                             std::ranges::any_of(equation.terms(), [&](const Term& term) {
                               return (term.coefficient / unit).bitSize() > 28;
                             }));
    });
    return equations;
  }

private:
  /// On points spread evenly over all that there are.
  [[nodiscard]] std::vector<Polynomial> solve(const std::vector<Monomial>& monomials) const {
    const std::size_t wanted = 3 * monomials.size() + 8 * sparePoints;
    if (degree_ == 1 || points_.size() <= wanted)
      return vanishingPolynomials(monomials, points_);
    std::vector<Point> spread;
    spread.reserve(wanted);
    for (std::size_t i = 0; i < wanted; ++i)
      spread.push_back(points_[i * points_.size() / wanted]);
    return vanishingPolynomials(monomials, spread);
  }

  std::vector<Var> vars_;
  std::vector<Point> points_;
  unsigned degree_ = 0;
  std::vector<Monomial> standard_{Monomial()};
  std::vector<Monomial> leading_;
};

/// 2^n for the narrowest variable that can wrap, or 0 if none can.
Rational modulusOf(const Polynomial& equation, const Program& program) {
  Rational modulus;
  for (const Var var : equation.variables()) {
    const Type type = program.variables[var.index].type;
    const bool wraps =
        type.kind == Type::Kind::Unsigned || (type.kind == Type::Kind::Signed && type.bits < 32);
    if (wraps && (modulus.isZero() || Rational::powerOfTwo(type.bits) < modulus))
      modulus = Rational::powerOfTwo(type.bits);
  }
  return equation.hasIntegerVariables() ? modulus : 0;
}

/// The points in which nothing seems to have wrapped, but perhaps just below 0.
std::vector<Point> unwrapped(const std::vector<Point>& points, const Program& program) {
  std::vector<Point> result;
  for (Point point : points) {
    bool small = true;
    for (auto& [var, value] : point) {
      const Type type = program.variables[var.index].type;
      if (type.kind != Type::Kind::Unsigned || type.bits < 32 ||
          (value == points.front().at(var) && value == points.back().at(var)))
        continue;
      if (value >= Rational::powerOfTwo(type.bits - 1))
        value -= Rational::powerOfTwo(type.bits);
      small = small && value.bitSize() <= type.bits / 2;
    }
    if (small)
      result.push_back(std::move(point));
  }
  return result;
}

void addBothReadings(const Polynomial& equation, const Program& program,
                     std::vector<Formula>& candidates) {
  candidates.push_back(equal(equation, 0));
  if (const Rational modulus = modulusOf(equation, program); !modulus.isZero())
    candidates.push_back(divisible(equation * (1 / equation.content()), modulus));
}

/// The equations that the program asserts, wherever the samples agree.
Invariant assertedEquations(Search& search, const Regions& regions) {
  Invariant candidates(regions.size());
  for (const Formula& assertion : Vocabulary(search.program()).assertions) {
    if (!assertion.isAtom() || assertion.atom().relation != Relation::Zero)
      continue;
    for (CutId cut = 1; cut < regions.size(); ++cut) {
      if (!std::ranges::includes(search.graph().cuts()[cut].state, assertion.variables()))
        continue;
      std::vector<Formula> readings;
      addBothReadings(assertion.atom().polynomial, search.program(), readings);
      std::ranges::copy_if(
          readings, std::back_inserter(candidates[cut]), [&](const Formula& lemma) {
            return std::ranges::all_of(regions[cut].front().points,
                                       [&](const Point& point) { return lemma.holdsAt(point); });
          });
    }
  }
  return candidates;
}

/// Whether the program multiplies one variable by another anywhere.
bool isNonlinear(const Search& search) {
  bool found = false;
  for (const Block& block : search.program().blocks) {
    std::vector<Expr> expressions = expressionsOf(block.terminator);
    for (const Statement& statement : block.statements)
      std::ranges::copy(expressionsOf(statement), std::back_inserter(expressions));
    for (const Expr& expr : expressions)
      forEachNode(expr, [&](const ExprNode& node) {
        found =
            found || (node.op == Op::Multiply && !node.type.isFloat() &&
                      node.operands[0]->op != Op::Constant && node.operands[1]->op != Op::Constant);
      });
  }
  return found;
}

Regions sampledRegions(Search& search) {
  Regions regions(search.graph().cuts().size());
  for (CutId cut = 1; cut < regions.size(); ++cut)
    regions[cut].push_back({{}, samplePoints(search, cut)});
  return regions;
}

/// Adds to the candidates degree by degree, and calls `grown` after each that brings something.
void guessByDegree(Search& search, const Regions& regions, Invariant& candidates,
                   const std::function<void()>& grown) {
  std::vector<std::pair<CutId, Guesser>> guessers;
  for (CutId cut = 1; cut < regions.size(); ++cut) {
    const std::vector<Point>& points = regions[cut].front().points;
    std::vector<Var> vars = search.graph().cuts()[cut].state;
    std::erase_if(vars,
                  [&](Var var) { return search.program().variables[var.index].type.isFloat(); });
    guessers.emplace_back(cut, Guesser(vars, points));
    if (std::vector<Point> small = unwrapped(points, search.program()); small != points)
      guessers.emplace_back(cut, Guesser(vars, std::move(small)));
  }
  const Settings& settings = search.settings();
  const std::size_t mostMonomials = std::size_t(130) << std::min(settings.effort, 3U);
  // A linear program seldom needs more than linear equations, so those wait for a higher effort.
  const bool isWorthIt = settings.effort > 0 || settings.infer || isNonlinear(search);
  const unsigned lastDegree = settings.maxDegree.value_or(isWorthIt ? highestDegree : 1);
  for (unsigned degree = 1; degree <= lastDegree && !search.finished(); ++degree) {
    const std::size_t before = lemmaCount(candidates);
    for (auto& [cut, guesser] : guessers)
      for (const Polynomial& equation : guesser.next(mostMonomials))
        addBothReadings(equation, search.program(), candidates[cut]);
    if (degree == 1 || lemmaCount(candidates) > before)
      grown();
  }
}

} // namespace

Invariant guessEquations(Search& search) {
  const Regions regions = sampledRegions(search);
  Invariant candidates = assertedEquations(search, regions);
  guessByDegree(search, regions, candidates, [] {});
  return candidates;
}

void findEquations(Search& search) {
  const Regions regions = sampledRegions(search);
  Invariant candidates =
      conjoin(assertedEquations(search, regions), inductiveHulls(search, regions));
  guessByDegree(search, regions, candidates,
                [&] { search.propose(candidates, Search::Care::Guesses); });
}

} // namespace invgen::engines
