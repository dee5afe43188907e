#include "engines/arrays/Table.h"

#include <algorithm>
#include <cmath>

namespace invgen::engines::arrays {
namespace {

constexpr std::uint64_t prime = 2'147'483'647;
/// How many places more than unknown coefficients an equation must hold at.
constexpr std::size_t spareRows = 4;
constexpr std::int64_t largestCoefficient = 1 << 17;

std::uint64_t residueOf(double value) {
  const double rest = std::isfinite(value) ? std::fmod(std::round(value), prime) : 1;
  return static_cast<std::uint64_t>(rest < 0 ? rest + prime : rest);
}

std::uint64_t inverseOf(std::uint64_t value) {
  std::uint64_t result = 1;
  for (std::uint64_t exponent = prime - 2; exponent > 0; exponent /= 2) {
    result = exponent % 2 == 1 ? result * value % prime : result;
    value = value * value % prime;
  }
  return result;
}

void subtract(std::vector<std::uint64_t>& from, const std::vector<std::uint64_t>& other,
              std::uint64_t times) {
  for (std::size_t i = 0; i < other.size(); ++i)
    from[i] = (from[i] + (prime - times) * other[i]) % prime;
}

} // namespace

Table::Table(std::vector<Place> places) : places_(std::move(places)) {}

const Table::Column& Table::valuesOf(Var var) {
  const auto [entry, isNew] = values_.try_emplace(var);
  if (isNew) {
    const Meter meter{Polynomial(var)};
    for (const auto& [world, index] : places_)
      entry->second.push_back(residueOf(meter(*world, index)));
  }
  return entry->second;
}

Table::Reduced Table::reduce(const Polynomial& term) {
  Reduced rest{Column(places_.size()), Column(terms_.size())};
  for (const auto& [coefficient, monomial] : term.terms()) {
    Column product(places_.size(), 1);
    for (const auto& [var, exponent] : monomial.powers())
      for (unsigned i = 0; i < exponent; ++i)
        std::ranges::transform(product, valuesOf(var), product.begin(),
                               [](std::uint64_t a, std::uint64_t b) { return a * b % prime; });
    subtract(rest.values, product, residueOf(-coefficient.toDouble()));
  }
  for (const Reduced& earlier : basis_)
    if (const std::uint64_t times = rest.values[earlier.pivot]; times != 0) {
      subtract(rest.values, earlier.values, times);
      subtract(rest.recipe, earlier.recipe, times);
    }
  rest.pivot = std::ranges::find_if(rest.values, std::identity()) - rest.values.begin();
  return rest;
}

std::optional<Polynomial> Table::equationOf(const Polynomial& term, const Reduced& rest) const {
  if (rest.pivot < places_.size() || basis_.size() + spareRows > places_.size())
    return std::nullopt;
  for (const std::uint64_t denominator : {1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 24}) {
    std::vector<std::int64_t> factors;
    for (const std::uint64_t residue : rest.recipe) {
      const auto factor = static_cast<std::int64_t>(residue * denominator % prime);
      factors.push_back(factor > std::int64_t{prime / 2} ? factor - std::int64_t{prime} : factor);
    }
    if (std::ranges::any_of(factors, [](auto each) { return std::abs(each) > largestCoefficient; }))
      continue;
    Polynomial zero = term * denominator;
    for (std::size_t i = 0; i < factors.size(); ++i)
      if (factors[i] != 0)
        zero += terms_[i] * factors[i];
    return zero;
  }
  return std::nullopt;
}

std::optional<Polynomial> Table::explain(const Polynomial& term) {
  return equationOf(term, reduce(term));
}

std::optional<Polynomial> Table::add(const Polynomial& term) {
  Reduced rest = reduce(term);
  hasGrown_ = rest.pivot < places_.size();
  if (!hasGrown_)
    return equationOf(term, rest);
  rest.recipe.push_back(1);
  const std::uint64_t scale = inverseOf(rest.values[rest.pivot]);
  for (Column* column : {&rest.values, &rest.recipe})
    for (std::uint64_t& entry : *column)
      entry = entry * scale % prime;
  terms_.push_back(term);
  basis_.push_back(std::move(rest));
  return std::nullopt;
}

} // namespace invgen::engines::arrays
