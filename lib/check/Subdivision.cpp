// Each cell of the box is mapped onto [-1, 1]^n, where a polynomial is at most its constant term
// plus the absolute values of its other coefficients. A cell is empty if that is negative for a
// constraint, or for a sum of constraints with positive weights. The sums matter: an invariant and
// its image run almost side by side, and with weights that cancel their slopes the cells between
// them need only be as small as the square root of the gap.

#include "check/Subdivision.h"

#include <algorithm>
#include <cmath>

namespace invgen::check {
namespace {

constexpr std::size_t mostUnknowns = 7;
constexpr std::size_t mostMonomials = 2000;
constexpr unsigned highestDegree = 40;
constexpr std::size_t halvingsPerUnknown = 24;
constexpr std::uint64_t workAfterDoubt = 1'000'000;

/// No number below comes from more than mostMonomials + 4 * highestDegree < 2^12 roundings of 2^-53
/// each, so this share of the magnitudes that went into it bounds its error, with room to spare.
constexpr double relativeError = 0x1p-40;
constexpr double underflowError = 0x1p-900;

/// A polynomial on [-1, 1]^n: it is within `error` of the one with these coefficients.
struct Model {
  std::vector<double> coefficients;
  double error = 0;

  [[nodiscard]] double norm() const {
    double sum = 0;
    for (const double coefficient : coefficients)
      sum += std::abs(coefficient);
    return sum;
  }
  /// Bounds the error after one more operation on the coefficients.
  [[nodiscard]] double laterError() const {
    return (error * (1 + relativeError)) + (norm() * relativeError) + underflowError;
  }
};

/// a + weight * b, for a weight that is not negative.
Model weightedSum(const Model& a, double weight, const Model& b) {
  Model sum{a.coefficients, a.laterError() + (weight * b.laterError())};
  for (std::size_t i = 0; i < sum.coefficients.size(); ++i)
    sum.coefficients[i] += weight * b.coefficients[i];
  return sum;
}

/// The monomials that models have coefficients for: 1, then the unknowns in order, then the rest.
/// It holds all divisors of its members.
class Basis {
public:
  Basis(const std::vector<Var>& vars, const std::vector<Polynomial>& polynomials)
      : lower_(vars.size()), exponents_(vars.size()) {
    add({});
    for (const Var var : vars)
      add(Monomial(var));
    for (const Polynomial& polynomial : polynomials)
      for (const Term& term : polynomial.terms())
        add(term.monomial);
    for (std::size_t i = 0; i < size() && size() <= mostMonomials; ++i) {
      const Monomial monomial = monomials_[i];
      for (std::size_t k = 0; k < vars.size(); ++k) {
        exponents_[k].push_back(monomial.degreeIn(vars[k]));
        lower_[k].push_back(add(monomial.dividedBy(Monomial(vars[k])).value_or(Monomial())));
      }
      isSquare_.push_back(std::ranges::all_of(
          monomial.powers(), [](const Power& power) { return power.exponent % 2 == 0; }));
    }
  }

  [[nodiscard]] std::size_t size() const { return monomials_.size(); }
  [[nodiscard]] std::size_t unknowns() const { return lower_.size(); }
  [[nodiscard]] std::size_t indexOf(const Monomial& monomial) const { return index_.at(monomial); }

  /// An upper bound on sign * model.
  [[nodiscard]] double highest(const Model& model, double sign = 1) const {
    double sum = sign * model.coefficients[0];
    for (std::size_t i = 1; i < size(); ++i)
      if (const double coefficient = sign * model.coefficients[i]; !isSquare_[i] || coefficient > 0)
        sum += std::abs(coefficient);
    return sum + model.laterError();
  }

  /// Replaces unknown k by centre + radius * itself, where |centre| + radius <= 1.
  [[nodiscard]] Model zoom(const Model& model, std::size_t k, double centre, double radius) const {
    // powers[e][j] is the coefficient of x^(e - j) in (centre + radius * x)^e.
    const std::size_t rows = std::ranges::max(exponents_[k]) + 1;
    std::vector<double> powers(rows * rows);
    powers[0] = 1;
    for (std::size_t e = 1; e < rows; ++e)
      for (std::size_t j = 0; j <= e; ++j)
        powers[(e * rows) + j] = (radius * powers[((e - 1) * rows) + j]) +
                                 (j == 0 ? 0 : centre * powers[((e - 1) * rows) + j - 1]);
    Model result{std::vector<double>(size()), model.laterError()};
    for (std::size_t i = 0; i < size(); ++i) {
      const std::size_t e = exponents_[k][i];
      for (std::size_t j = 0, target = i; j <= e; ++j, target = lower_[k][target])
        result.coefficients[target] += model.coefficients[i] * powers[(e * rows) + j];
    }
    return result;
  }

  /// Adds, for each unknown, `weight` times its share in the model's variation.
  void addInfluence(const Model& model, double weight, std::vector<double>& influence) const {
    const double variation = model.norm() - std::abs(model.coefficients[0]) + model.error;
    for (std::size_t k = 0; k < unknowns(); ++k) {
      double sum = 0;
      for (std::size_t i = 1; i < size(); ++i)
        sum += std::abs(model.coefficients[i]) * exponents_[k][i];
      influence[k] += weight * sum / variation;
    }
  }

private:
  std::size_t add(const Monomial& monomial) {
    const auto [entry, isNew] = index_.try_emplace(monomial, size());
    if (isNew)
      monomials_.push_back(monomial);
    return entry->second;
  }

  std::vector<Monomial> monomials_;
  std::map<Monomial, std::size_t> index_;
  std::vector<std::uint8_t> isSquare_;
  /// By unknown, then monomial: the monomial with one factor less, and the exponent.
  std::vector<std::vector<std::size_t>> lower_;
  std::vector<std::vector<unsigned>> exponents_;
};

/// The constraints that may be negative somewhere in a cell.
using Cell = std::vector<Model>;

class Subdivision {
public:
  Subdivision(const Basis& basis, std::uint64_t work) : basis_(&basis), work_(work) {}

  Finding decide(Cell cell, std::size_t depth) {
    const std::uint64_t cost = (basis_->size() + 30) * (cell.size() + 1) * 40;
    if (work_ < cost || depth > halvingsPerUnknown * basis_->unknowns())
      return Finding::Undecided;
    work_ -= cost;
    if (std::ranges::any_of(cell, [&](const Model& m) { return basis_->highest(m) < 0; }))
      return Finding::Unsatisfiable;
    if (std::ranges::all_of(cell, [](const Model& m) { return m.coefficients[0] > m.error; }))
      return Finding::Satisfiable;
    std::erase_if(cell, [&](const Model& model) { return basis_->highest(model, -1) < 0; });

    const Model sum = lowestSum(cell);
    if (basis_->highest(sum) < 0)
      return Finding::Unsatisfiable;
    const std::size_t k = unknownToHalve(cell, sum);
    // The half where the sum is larger is the likelier one to end the search.
    const double first = sum.coefficients[k + 1] < 0 ? -0.5 : 0.5;
    Finding whole = Finding::Unsatisfiable;
    for (const double centre : {first, -first}) {
      Cell half;
      for (const Model& model : cell)
        half.push_back(basis_->zoom(model, k, centre, 0.5));
      const Finding found = decide(std::move(half), depth + 1);
      if (found == Finding::Satisfiable)
        return found;
      if (found == Finding::Undecided) {
        // No proof is left to find, but there may be a point close by.
        whole = found;
        work_ = std::min(work_, workAfterDoubt);
      }
    }
    return whole;
  }

private:
  /// The weight that makes the linear part of a + weight * b lowest. Any weight would be sound.
  [[nodiscard]] double bestWeight(const Model& a, const Model& b) const {
    const auto linearBound = [&](double weight) {
      double bound = a.coefficients[0] + (weight * b.coefficients[0]);
      for (std::size_t i = 1; i <= basis_->unknowns(); ++i)
        bound += std::abs(a.coefficients[i] + (weight * b.coefficients[i]));
      return bound;
    };
    double best = 0;
    for (std::size_t i = 1; i <= basis_->unknowns(); ++i)
      if (a.coefficients[i] * b.coefficients[i] < 0)
        if (const double weight = -a.coefficients[i] / b.coefficients[i];
            weight < 0x1p100 && linearBound(weight) < linearBound(best))
          best = weight;
    return best;
  }

  /// Starts from the constraint that is most clearly broken at the centre, and adds what helps.
  [[nodiscard]] Model lowestSum(const Cell& cell) const {
    const Model& start = *std::ranges::min_element(cell, {}, [](const Model& model) {
      return model.coefficients[0] / (model.norm() + model.error);
    });
    Model sum = start;
    for (std::size_t round = 0; round + 1 < std::min<std::size_t>(cell.size(), 4); ++round) {
      std::optional<Model> best;
      for (const Model& other : cell)
        if (const double weight = &other == &start ? 0 : bestWeight(sum, other); weight > 0)
          if (Model trial = weightedSum(sum, weight, other);
              basis_->highest(trial) < basis_->highest(best ? *best : sum))
            best = std::move(trial);
      if (!best)
        break;
      sum = std::move(*best);
    }
    return sum;
  }

  [[nodiscard]] std::size_t unknownToHalve(const Cell& cell, const Model& sum) const {
    std::vector<double> influence(basis_->unknowns());
    basis_->addInfluence(sum, 2, influence);
    for (const Model& model : cell)
      basis_->addInfluence(model, 1 / static_cast<double>(cell.size()), influence);
    return std::ranges::max_element(influence) - influence.begin();
  }

  const Basis* basis_;
  std::uint64_t work_;
};

/// The least power of two that brings a bounded range into [-1, 1], nearly.
Rational unitOf(const Interval& range) {
  const Rational size = range.magnitude().value();
  return size.isZero() ? 1 : Rational::powerOfTwo(size.floorLog2() + 1);
}

/// A positive multiple of the polynomial, on a cell that holds the box.
Model modelOf(const Polynomial& polynomial, const Basis& basis, const Box& box) {
  std::vector<Term> terms = polynomial.terms();
  Rational largest;
  for (Term& term : terms) {
    for (const auto& [var, exponent] : term.monomial.powers())
      term.coefficient *= unitOf(box.at(var)).pow(exponent);
    largest = std::max(largest, term.coefficient.abs());
  }
  Model model{std::vector<double>(basis.size())};
  for (const Term& term : terms)
    model.coefficients[basis.indexOf(term.monomial)] =
        (term.coefficient * Rational::powerOfTwo(-largest.floorLog2())).toDouble();
  model.error = model.laterError();

  // On this grid, the centre and the radius are exact.
  const Rational grid = Rational::powerOfTwo(-48);
  std::size_t k = 0;
  for (const auto& [var, range] : box) {
    const double low = ((*range.low / unitOf(range) / grid).floor() * grid).toDouble();
    const double high = ((*range.high / unitOf(range) / grid).ceil() * grid).toDouble();
    model = basis.zoom(model, k++, (low + high) / 2, (high - low) / 2);
  }
  return model;
}

} // namespace

Finding refuteBySubdivision(const BasicSet& set, std::uint64_t work) {
  std::vector<Polynomial> constraints = set.positive;
  constraints.insert(constraints.end(), set.nonnegative.begin(), set.nonnegative.end());
  for (const Polynomial& equation : set.zero)
    constraints.insert(constraints.end(), {equation, -equation});
  const auto isBounded = [&](Var var) {
    const auto range = set.box.find(var);
    return range != set.box.end() && range->second.isBounded() && !range->second.isEmpty();
  };
  const bool ignoresSome = 0 < std::erase_if(constraints, [&](const Polynomial& constraint) {
                             return constraint.isZero() || constraint.degree() > highestDegree ||
                                    !std::ranges::all_of(constraint.variables(), isBounded);
                           });
  const std::vector<Var> vars = BasicSet{constraints}.variables();
  if (vars.empty() || vars.size() > mostUnknowns)
    return Finding::Undecided;
  const Basis basis(vars, constraints);
  if (basis.size() > mostMonomials)
    return Finding::Undecided;

  Box box;
  for (const Var var : vars)
    box[var] = set.box.at(var);
  Cell whole;
  for (const Polynomial& constraint : constraints)
    whole.push_back(modelOf(constraint, basis, box));
  const Finding finding = Subdivision(basis, work).decide(std::move(whole), 0);
  return finding == Finding::Satisfiable && ignoresSome ? Finding::Undecided : finding;
}

} // namespace invgen::check
