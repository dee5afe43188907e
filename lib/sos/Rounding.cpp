#include "sos/Rounding.h"

#include <algorithm>
#include <cmath>

namespace invgen::sos {
namespace {

using SumOfSquares = EmptinessCertificate::SumOfSquares;

/// Rounds to multiples of one power of two, which keeps the exact arithmetic on short integers.
class Grid {
public:
  explicit Grid(const Decomposition& decomposition) {
    double largest = 1e-100;
    for (const sdp::Symmetric& gram : decomposition.grams)
      for (const std::vector<double>& row : gram)
        largest = std::max(largest, row.back());
    exponent_ = std::ilogb(largest) - 48;
  }

  [[nodiscard]] Rational step() const { return Rational::powerOfTwo(exponent_); }
  [[nodiscard]] Rational operator()(double value) const {
    return Rational::fromDouble(std::ldexp(std::round(std::ldexp(value, -exponent_)), exponent_));
  }

private:
  int exponent_ = 0;
};

/// Rounding moves an eigenvalue by less than size * step, which the diagonal gets back.
SumOfSquares roundSquare(const Summand& summand, const sdp::Symmetric& gram, const Grid& grid) {
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < gram.size(); ++i)
    if (gram[i][i] > 0)
      rows.push_back(i);
  SumOfSquares result{summand.factors};
  for (const std::size_t i : rows) {
    result.basis.push_back(summand.basis[i]);
    std::vector<Rational>& row = result.gram.emplace_back();
    for (const std::size_t j : rows)
      if (j <= i)
        row.push_back((grid(gram[i][j]) + (i == j ? grid.step() * rows.size() : 0)) * summand.unit);
  }
  return result;
}

EmptinessCertificate roundAll(const Decomposition& decomposition, const Grid& grid) {
  const QuadraticModule& module = decomposition.module;
  EmptinessCertificate result{decomposition.coordinates};
  for (std::size_t i = 0; i < module.summands.size(); ++i)
    if (SumOfSquares square = roundSquare(module.summands[i], decomposition.grams[i], grid);
        !square.basis.empty())
      result.squares.push_back(std::move(square));
  for (std::size_t i = 0; i < module.multiples.size(); ++i) {
    const Multiple& multiple = module.multiples[i];
    std::vector<Term> terms;
    terms.reserve(multiple.basis.size());
    for (std::size_t k = 0; k < multiple.basis.size(); ++k)
      terms.push_back({grid(decomposition.multipliers[i][k]) * multiple.unit, multiple.basis[k]});
    result.multipliers[multiple.equation] = Polynomial::sum(std::move(terms));
  }
  return result;
}

/// Rewrites the residual by the equations, as the bases of the squares were.
Polynomial reduce(const Polynomial& residual, EmptinessCertificate& certificate,
                  const Constraints& constraints) {
  std::vector<Polynomial> divisors;
  for (const auto& [equation, multiplier] : certificate.multipliers)
    divisors.push_back(constraints.equations[equation]);
  if (divisors.empty())
    return residual;
  const Division division = divide(residual, divisors);
  auto quotient = division.quotients.begin();
  for (auto& [equation, multiplier] : certificate.multipliers)
    multiplier -= *quotient++;
  return division.remainder;
}

/// Subtracts each term of the residual from the free squares, spread evenly over the entries that
/// yield its monomial: the orthogonal projection of Peyrl and Parrilo.
void project(const Polynomial& residual, EmptinessCertificate& certificate, const Grid& grid) {
  struct Entry {
    Rational* value;
    int count;
  };
  std::map<Monomial, std::vector<Entry>> entries;
  for (SumOfSquares& square : certificate.squares)
    for (std::size_t i = 0; i < square.basis.size() && square.factors.empty(); ++i)
      for (std::size_t j = 0; j <= i; ++j)
        entries[square.basis[i] * square.basis[j]].push_back({&square.gram[i][j], i == j ? 1 : 2});

  for (const Term& term : residual.terms()) {
    const auto found = entries.find(term.monomial);
    if (found == entries.end())
      continue;
    int count = 0;
    for (const Entry& entry : found->second)
      count += entry.count;
    const Rational share = (term.coefficient / count / grid.step()).truncate() * grid.step();
    for (const Entry& entry : found->second)
      *entry.value -= share;
    const Entry& first = found->second.front();
    *first.value -= (term.coefficient - share * count) / first.count;
  }
}

bool looksDefinite(const SumOfSquares& square) {
  sdp::Symmetric gram;
  for (const std::vector<Rational>& row : square.gram) {
    gram.emplace_back();
    for (const Rational& entry : row)
      gram.back().push_back(entry.toDouble());
  }
  return !square.factors.empty() || sdp::isPositiveDefinite(gram);
}

} // namespace

std::optional<EmptinessCertificate> roundToCertificate(const Decomposition& decomposition,
                                                       const BasicSet& set,
                                                       const Rational& weight) {
  const std::optional<Constraints> constraints = constraintsOf(set, decomposition.coordinates);
  if (!constraints)
    return std::nullopt;
  const Grid grid(decomposition);
  EmptinessCertificate certificate = roundAll(decomposition, grid);
  if (!weight.isZero())
    certificate.squares.push_back({{constraints->inequalities.size() - 1}, {{}}, {{weight}}});
  const std::optional<Polynomial> sum = expand(certificate, *constraints);
  if (!sum || sum->constantTerm().sign() >= 0)
    return std::nullopt;

  // Where the box is too loose to absorb the residual, the squares must, with half of the margin.
  if (const Interval range = rangeOf(*sum, constraints->box); !range.high || *range.high >= 0) {
    const Polynomial residual = reduce(*sum, certificate, *constraints);
    project(residual - residual.constantTerm() / 2, certificate, grid);
    if (!std::ranges::all_of(certificate.squares, looksDefinite))
      return std::nullopt;
  }
  if (!provesEmpty(certificate, set))
    return std::nullopt;
  return certificate;
}

} // namespace invgen::sos
