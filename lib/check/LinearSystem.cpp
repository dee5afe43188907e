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
constexpr std::size_t mostRowWork = 300'000'000;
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

LinearSystem::LinearSystem(const std::vector<Step>& steps, std::vector<double> sizes,
                           unsigned period)
    : sizes_(std::move(sizes)) {
  for (unsigned phase = 0; phase < period; ++phase)
    stages_.push_back(stageOf(steps, phase));
}

LinearSystem::Stage LinearSystem::stageOf(const std::vector<Step>& steps, unsigned phase) const {
  Stage stage{.matrix = std::vector<SparseRow>(sizes_.size())};
  std::vector<const Step*> moves;
  for (const Step& step : steps)
    if (step.to.value_or(phase) == phase && step.from) {
      stage.before.insert(*step.from);
      moves.push_back(&step);
    } else if (step.to.value_or(phase) == phase) {
      stage.starts.push_back(zonotopeOf(step.forms, stage.matrix));
    }
  for (std::size_t i = 0; i < sizes_.size() && !moves.empty(); ++i)
    for (std::size_t j = 0; j < sizes_.size(); ++j) {
      const auto entryOf = [&](const Step* move) { return move->forms[i].row[j]; };
      const auto [least, most] = std::ranges::minmax(moves, {}, entryOf);
      if (const double middle = (entryOf(least) + entryOf(most)) / 2; middle != 0)
        stage.matrix[i].emplace_back(j, middle);
    }
  for (const Step* move : moves)
    stage.moves.push_back(zonotopeOf(move->forms, stage.matrix));
  return stage;
}

double LinearSystem::sizeOf(const Row& row) const {
  double sum = 0;
  for (std::size_t i = 0; i < row.size(); ++i)
    sum += row[i] == 0 ? 0 : std::abs(row[i]) * sizes_[i];
  return sum;
}

LinearSystem::Zonotope LinearSystem::zonotopeOf(const std::vector<AffineForm>& forms,
                                                const std::vector<SparseRow>& matrix) const {
  Zonotope set;
  std::map<Monomial, SparseRow> generators;
  for (std::size_t i = 0; i < forms.size(); ++i) {
    const AffineForm& form = forms[i];
    Row rest = form.row;
    for (const auto& [j, entry] : matrix[i])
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

Interval LinearSystem::peakOf(Row row, unsigned phase) const {
  const double first = totalOf(row);
  Span inputs;
  Span peak{unbounded, -unbounded};
  const auto cover = [&](const Span& rest) {
    peak = {std::min(peak.low, inputs.low + rest.low),
            std::max(peak.high, inputs.high + rest.high)};
  };
  Row next(row.size());
  for (std::size_t k = 0, work = 0; k < mostRows && work < mostRowWork; ++k) {
    const Stage& stage = stages_[phase];
    if (!stage.starts.empty())
      cover(spanOf(stage.starts, row));
    const double total = totalOf(row);
    if (!std::isfinite(inputs.high - inputs.low) || total > 1e12 * first || stage.before.size() > 1)
      break;
    if (const double tail = 2 * sizeOf(row);
        total <= 1e-4 * first && tail <= (1e-5 * std::max(peak.high - peak.low, 0.0)) + underflow) {
      cover({-tail, tail});
      if (!std::isfinite(peak.high - peak.low))
        break;
      return Interval{Rational::fromDouble(peak.low), Rational::fromDouble(peak.high)};
    }
    const Span added = spanOf(stage.moves, row);
    inputs = {inputs.low + added.low, inputs.high + added.high};
    std::ranges::fill(next, 0);
    work += row.size();
    for (std::size_t i = 0; i < row.size(); ++i)
      if (row[i] != 0) {
        work += stage.matrix[i].size();
        for (const auto& [j, entry] : stage.matrix[i])
          next[j] += row[i] * entry;
      }
    std::swap(row, next);
    phase = stage.before.empty() ? phase : *stage.before.begin();
  }
  return {};
}

Interval LinearSystem::rangeOf(const AffineForm& form, std::optional<unsigned> phase) const {
  const double spread = spreadOf(form);
  const double radius =
      spread + roundingShare * (spread + std::abs(form.centre) + sizeOf(form.row)) + underflow;
  if (!std::isfinite(radius))
    return {};
  std::optional<Interval> peak;
  for (unsigned each = 0; each < stages_.size(); ++each)
    if (phase.value_or(each) == each) {
      const auto [entry, isNew] = peaks_.try_emplace({form.row, each});
      if (isNew)
        entry->second = peakOf(form.row, each);
      peak = hull(peak.value_or(entry->second), entry->second);
    }
  return peak.value_or(Interval()) + Interval::point(Rational::fromDouble(form.centre)) +
         Interval::around(Rational::fromDouble(radius));
}

} // namespace invgen::check
