#include "check/LinearSystem.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace invgen::check {
namespace {

// No sum here has more than 2^20 terms, so its rounding error is below 2^-32 of their magnitudes.
// Each set is widened by `roundingShare` of all magnitudes in it and of |A| |x|. That pays for the
// rounding of the forms, for each d_k, and for the sums. No number but a radius exceeds 10^220, and
// `underflow` covers all that is too small for a double.
constexpr double roundingShare = 0x1p-30;
constexpr double underflow = 1e-150;
constexpr std::size_t mostRows = std::size_t{1} << 19U;
constexpr std::size_t mostWeights = std::size_t{1} << 18U;
constexpr double mostRowWork = 3e8;
constexpr double unbounded = std::numeric_limits<double>::infinity();

double totalOf(const std::vector<double>& row) {
  return std::accumulate(row.begin(), row.end(), 0.0,
                         [](double sum, double entry) { return sum + std::abs(entry); });
}

double spreadOf(const AffineForm& form) {
  double sum = form.isBounded && form.weights.size() < mostWeights ? 0 : unbounded;
  for (const auto& [source, weight] : form.weights)
    sum += std::abs(weight);
  return sum;
}

} // namespace

LinearSystem::LinearSystem(const std::vector<std::vector<AffineForm>>& starts,
                           const std::vector<std::vector<AffineForm>>& moves,
                           std::vector<double> sizes)
    : sizes_(std::move(sizes)), matrix_(sizes_.size()) {
  for (std::size_t i = 0; i < sizes_.size() && !moves.empty(); ++i)
    for (std::size_t j = 0; j < sizes_.size(); ++j) {
      const auto [least, most] = std::ranges::minmax_element(
          moves, {}, [&](const std::vector<AffineForm>& move) { return move[i].row[j]; });
      if (const double middle = ((*least)[i].row[j] + (*most)[i].row[j]) / 2; middle != 0)
        matrix_[i].emplace_back(j, middle);
    }
  for (const std::vector<AffineForm>& forms : starts)
    starts_.push_back(zonotopeOf(forms, false));
  for (const std::vector<AffineForm>& forms : moves)
    moves_.push_back(zonotopeOf(forms, true));
}

double LinearSystem::sizeOf(const Row& row) const {
  double sum = 0;
  for (std::size_t i = 0; i < row.size(); ++i)
    sum += row[i] == 0 ? 0 : std::abs(row[i]) * sizes_[i];
  return sum;
}

LinearSystem::Zonotope LinearSystem::zonotopeOf(const std::vector<AffineForm>& forms,
                                                bool isMove) const {
  Zonotope set;
  std::map<Monomial, SparseRow> generators;
  for (std::size_t i = 0; i < forms.size(); ++i) {
    const AffineForm& form = forms[i];
    Row rest = form.row;
    for (const auto& [j, entry] : isMove ? matrix_[i] : SparseRow())
      rest[j] -= entry;
    for (const auto& [source, weight] : form.weights)
      generators[source].emplace_back(i, weight);
    set.centre.push_back(form.centre);
    set.radii.push_back(sizeOf(rest) + roundingShare * (2 * (sizeOf(rest) + sizeOf(form.row)) +
                                                        std::abs(form.centre) + spreadOf(form)));
  }
  for (auto& [source, generator] : generators)
    set.generators.push_back(std::move(generator));
  if (set.generators.size() >= mostWeights)
    std::ranges::fill(set.radii, unbounded);
  return set;
}

LinearSystem::Span LinearSystem::spanOf(const std::vector<Zonotope>& sets, const Row& row) {
  std::optional<Span> all;
  for (const Zonotope& set : sets) {
    double centre = 0;
    double radius = 0;
    for (std::size_t i = 0; i < row.size(); ++i)
      if (row[i] != 0) {
        centre += row[i] * set.centre[i];
        radius += std::abs(row[i]) * set.radii[i];
      }
    for (const SparseRow& generator : set.generators) {
      double product = 0;
      for (const auto& [i, weight] : generator)
        product += row[i] * weight;
      radius += std::abs(product);
    }
    all = Span{std::min(centre - radius, all ? all->low : unbounded),
               std::max(centre + radius, all ? all->high : -unbounded)};
  }
  return all.value_or(Span());
}

Interval LinearSystem::peakOf(Row row) const {
  double work = static_cast<double>(row.size());
  for (const SparseRow& entries : matrix_)
    work += static_cast<double>(entries.size());
  const double first = totalOf(row);
  Span inputs;
  Span peak{unbounded, -unbounded};
  const auto cover = [&](const Span& rest) {
    peak = {std::min(peak.low, inputs.low + rest.low),
            std::max(peak.high, inputs.high + rest.high)};
  };
  Row next(row.size());
  for (std::size_t k = 0; k < mostRows && static_cast<double>(k) * work < mostRowWork; ++k) {
    cover(spanOf(starts_, row));
    const double total = totalOf(row);
    if (!std::isfinite(peak.high - peak.low) || total > 1e12 * first)
      break;
    if (const double tail = 2 * sizeOf(row);
        total <= 1e-4 * first && tail <= (1e-5 * (peak.high - peak.low)) + underflow) {
      cover({-tail, tail});
      return Interval{Rational::fromDouble(peak.low), Rational::fromDouble(peak.high)};
    }
    const Span added = spanOf(moves_, row);
    inputs = {inputs.low + added.low, inputs.high + added.high};
    std::ranges::fill(next, 0);
    for (std::size_t i = 0; i < row.size(); ++i)
      for (const auto& [j, entry] : matrix_[i])
        next[j] += row[i] * entry;
    std::swap(row, next);
  }
  return {};
}

Interval LinearSystem::rangeOf(const AffineForm& form) const {
  const double spread = spreadOf(form);
  const double radius =
      spread + roundingShare * (spread + std::abs(form.centre) + sizeOf(form.row)) + underflow;
  if (!std::isfinite(radius))
    return {};
  const auto [entry, isNew] = peaks_.try_emplace(form.row);
  if (isNew)
    entry->second = peakOf(form.row);
  return entry->second + Interval::point(Rational::fromDouble(form.centre)) +
         Interval::around(Rational::fromDouble(radius));
}

} // namespace invgen::check
