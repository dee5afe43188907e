#include "engines/inductive/Excite.h"

#include "engines/simulation/Dice.h"

#include <algorithm>
#include <cmath>

namespace invgen::engines {
namespace {

constexpr int runs = 16;
constexpr int stepsPerRun = 500;
constexpr int triesPerStep = 3;
constexpr int stepsPerSample = 25;

/// Values by the number of their unknown.
using Values = std::vector<double>;

/// A polynomial in doubles.
class Rough {
public:
  explicit Rough(const Polynomial& polynomial) {
    for (const Term& term : polynomial.terms())
      terms_.emplace_back(term.coefficient.toDouble(), term.monomial);
  }

  double operator()(const Values& values) const {
    double sum = 0;
    for (const auto& [coefficient, monomial] : terms_) {
      double product = coefficient;
      for (const auto& [var, exponent] : monomial.powers())
        for (unsigned e = 0; e < exponent; ++e)
          product *= var.index < values.size() ? values[var.index] : 0;
      sum += product;
    }
    return sum;
  }

private:
  std::vector<std::pair<double, Monomial>> terms_;
};

class RoughMove {
public:
  /// All of its bounded unknowns are inputs, but for `given`.
  RoughMove(const Move& move, const std::vector<Var>& given) : canRun_(move.set.zero.empty()) {
    for (const auto* group : {&move.set.nonnegative, &move.set.positive})
      for (const Polynomial& constraint : *group)
        constraints_.emplace_back(constraint);
    for (const auto& [var, value] : move.next)
      next_.emplace_back(value);
    for (const auto& [var, range] : move.set.box)
      if (range.isBounded() && std::ranges::count(given, var) == 0)
        inputs_.push_back({var.index, range.low->toDouble(), range.high->toDouble()});
  }

  /// With each input at a random end of its range. Nothing if the move is not enabled then.
  std::optional<std::vector<double>> take(Values& values, Dice& dice) const {
    for (const Input& input : inputs_) {
      values.resize(std::max<std::size_t>(values.size(), input.index + 1));
      values[input.index] = dice.oneIn(2) ? input.low : input.high;
    }
    if (!canRun_ || std::ranges::any_of(constraints_, [&](auto& g) { return g(values) < -1e-12; }))
      return std::nullopt;
    std::vector<double> state;
    for (const Rough& value : next_)
      state.push_back(value(values));
    return state;
  }

private:
  struct Input {
    std::uint32_t index;
    double low;
    double high;
  };
  bool canRun_;
  std::vector<Rough> constraints_;
  std::vector<Rough> next_;
  std::vector<Input> inputs_;
};

class Exciter {
public:
  Exciter(const System& system, const Box& extent) : state_(system.state) {
    for (const Move& entry : system.entries)
      entries_.emplace_back(entry, std::vector<Var>());
    for (const Move& move : system.moves)
      moves_.emplace_back(move, state_);
    for (const Var var : state_) {
      const Interval& range = extent.at(var);
      centre_.push_back(((*range.low + *range.high) / 2).toDouble());
      radius_.push_back(range.isPoint() ? 1 : ((*range.high - *range.low) / 2).toDouble());
    }
  }

  /// Adds a few states of a run, and those where each variable is least and greatest.
  void run(Cloud& samples) {
    Values values(state_.back().index + 1);
    std::optional<std::vector<double>> state =
        entries_[dice_.below(entries_.size())].take(values, dice_);
    Cloud extremes(state ? 2 * state_.size() : 0, state.value_or(centre_));
    for (int step = 0; step < stepsPerRun && state; ++step) {
      if (!(distanceOf(*state) < 1e6))
        return;
      for (std::size_t i = 0; i < state_.size(); ++i) {
        values[state_[i].index] = (*state)[i];
        if ((*state)[i] < extremes[2 * i][i])
          extremes[2 * i] = *state;
        if ((*state)[i] > extremes[(2 * i) + 1][i])
          extremes[(2 * i) + 1] = *state;
      }
      if (step % stepsPerSample == 0)
        samples.push_back(*state);
      state = furthestStep(values);
    }
    samples.insert(samples.end(), extremes.begin(), extremes.end());
  }

private:
  [[nodiscard]] double distanceOf(const std::vector<double>& state) const {
    double sum = 0;
    for (std::size_t i = 0; i < state.size(); ++i)
      sum += std::pow((state[i] - centre_[i]) / radius_[i], 2);
    return sum;
  }

  std::optional<std::vector<double>> furthestStep(Values& values) {
    std::optional<std::vector<double>> best;
    for (int attempt = 0; attempt < triesPerStep; ++attempt)
      for (const RoughMove& move : moves_)
        if (auto next = move.take(values, dice_);
            next && (!best || distanceOf(*next) > distanceOf(*best)))
          best = std::move(next);
    return best;
  }

  std::vector<Var> state_;
  std::vector<RoughMove> entries_;
  std::vector<RoughMove> moves_;
  std::vector<double> centre_;
  std::vector<double> radius_;
  Dice dice_{1};
};

} // namespace

Cloud excite(const System& system, const Box& extent) {
  Cloud samples;
  Exciter exciter(system, extent);
  for (int run = 0; run < runs && !system.entries.empty(); ++run)
    exciter.run(samples);
  return samples;
}

} // namespace invgen::engines
