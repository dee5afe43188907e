#pragma once

#include "program/run/Domain.h"
#include "program/run/Machine.h"

namespace invgen::engines {

using run::Word;

/// The values of one input over the steps of a run.
struct Signal {
  enum class Shape : std::uint8_t {
    Hold,   ///< `first` throughout.
    Switch, ///< `first` for `period` steps, and then `second`.
    Square, ///< `first` and `second` in turn, for `period` steps each.
    Coin,   ///< `second` once in `period` steps, at random, and else `first`.
    Noise,  ///< Anything from `first` up to `second`, at random.
  };
  Shape shape = Shape::Hold;
  Word first = 0;
  Word second = 0;
  std::uint64_t period = 1;
  std::uint64_t seed = 0;
  /// Overrides the shape in the first steps.
  std::vector<Word> table;

  static Signal hold(Word value) { return {.first = value}; }
  [[nodiscard]] Word at(std::uint64_t step, Type type) const;
};

/// All inputs of a run, as a function of the step: a few numbers describe millions of values.
///
/// Inputs that are only compared with 0 are *flags*. They often decide when a loop is left, so
/// after `length` steps they become coin tosses, and the run gets as long again to come to its end.
class Plan {
public:
  /// All inputs as near to 0 as they can be. The domains must outlive the plan.
  Plan(const std::vector<run::Domain>& domains, std::uint64_t steps);

  std::vector<Signal> signals;
  std::uint64_t length;
  /// How many steps of the signals are left out after step 0.
  std::uint64_t skipped = 0;

  [[nodiscard]] std::uint64_t lastStep() const { return (2 * length) + 32; }
  Word operator()(std::uint64_t step, InputId input) const;
  /// Changes the value in one step alone. No steps may be skipped.
  void set(std::uint64_t step, InputId input, Word value);
  /// What a copy costs, in instructions.
  [[nodiscard]] std::uint64_t weight() const;

private:
  const std::vector<run::Domain>* domains_;
};

} // namespace invgen::engines
