#include "engines/inductive/Creep.h"

#include <algorithm>
#include <cmath>

namespace invgen::engines {
namespace {

constexpr int shortestLoop = 100;

/// For each counter and direction, a polynomial that goes from 0 to about 1 as the loop runs.
std::vector<Polynomial> progressOf(const Box& known, const std::vector<Var>& signals) {
  std::vector<Polynomial> shares;
  for (const auto& [var, range] : known) {
    if (var.sort != Sort::Integer || std::ranges::count(signals, var) > 0 || !range.isBounded() ||
        *range.high - *range.low < shortestLoop)
      continue;
    const Rational step = (1 / (*range.high - *range.low)).toDigits(2, Rational::Rounding::Down);
    shares.push_back((Polynomial(var) - *range.low) * step);
    shares.push_back((*range.high - Polynomial(var)) * step);
  }
  return shares;
}

} // namespace

void boundCreep(Search& search, const Cycle& cycle) {
  const std::vector<Var> signals = cycle.cone(cycle.hazards());
  const std::vector<Polynomial> shares = progressOf(cycle.knownBox(), cycle.signals());
  if (signals.empty() || shares.empty())
    return;
  std::vector<double> sizes(signals.size());
  for (const std::vector<double>& sample : cycle.samples(signals))
    for (std::size_t i = 0; i < sizes.size(); ++i)
      sizes[i] = std::max(sizes[i], std::min(std::abs(sample[i]), 1e30));

  // Signals that copy or average each other need one bound, whatever simulation saw of each.
  std::vector<Formula> lemmas;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    for (const double size : {sizes[i], std::ranges::max(sizes)}) {
      const Rational start = Rational::fromDouble(size).toDigits(3);
      for (const Rational& growth : {Rational(1, 10), Rational(1), Rational(7, 2)}) {
        lemmas.push_back(within(signals[i], Interval::around(start * (1 + growth))));
        for (const Polynomial& share : shares)
          for (const int sign : {1, -1})
            lemmas.push_back(
                atMost(sign * Polynomial(signals[i]), start + share * (start * growth)));
      }
    }
  }
  Invariant candidates(search.graph().cuts().size());
  for (const CutId head : cycle.heads())
    candidates[head] = lemmas;
  search.propose(candidates, Search::Care::Guesses);
}

} // namespace invgen::engines
