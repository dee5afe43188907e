#pragma once

#include "engines/simulation/Dice.h"
#include "engines/simulation/Plan.h"

namespace invgen::engines {

/// Makes up the inputs of runs.
class Planner {
public:
  /// Which values to draw.
  struct Taste {
    enum class Kind : std::uint8_t {
      Small, ///< Within `radius` of the value nearest to 0.
      Ends,  ///< The bounds that the program sets.
      Wild,  ///< Also its constants, powers of two, any magnitude, and the odd special float.
    };
    Kind kind = Kind::Small;
    double radius = 4;
  };

  Planner(const CutGraph& graph, const run::Dataflow& dataflow, std::uint64_t seed);
  Planner(const Planner&) = delete;
  Planner& operator=(const Planner&) = delete;

  [[nodiscard]] Dice& dice() { return dice_; }
  [[nodiscard]] const std::vector<double>& constants() const { return constants_; }
  [[nodiscard]] const std::vector<run::Domain>& domains() const { return domains_; }
  /// The inputs that can reach a condition, and have more than one value.
  [[nodiscard]] const std::vector<InputId>& choices() const { return choices_; }
  /// One of them, and seldom what a local holds before it is set, which few programs read.
  InputId pickChoice();
  /// Whether a run can read the input after its first step.
  [[nodiscard]] bool repeats(InputId input) const { return repeats_[input]; }
  [[nodiscard]] bool isFlag(InputId input) const {
    return domains_[input].use() == run::Domain::Use::ZeroOrNot;
  }

  Word value(InputId input, const Taste& taste);
  Signal signal(InputId input, const Taste& taste, std::uint64_t length);
  Plan plan(const Taste& taste, std::uint64_t length);

  /// Runs one step. While the inputs end the run there, as an Assume does, it draws some of them
  /// again, and changes the plan to match. Adds what that costs to `work`.
  run::Status step(run::Machine& machine, Plan& plan, const Taste& taste, std::uint64_t& work);

private:
  Word smallValue(const run::Domain& domain, double radius);
  Word wildValue(const run::Domain& domain);
  Word specialValue(const run::Domain& domain);
  Signal flagSignal(const run::Domain& domain, std::uint64_t length);
  void redraw(Plan& plan, std::uint64_t step, const Taste& taste, double gap);

  std::vector<run::Domain> domains_;
  std::vector<InputId> choices_;
  std::vector<InputId> properChoices_;
  std::vector<bool> repeats_;
  std::set<InputId> aliasing_;
  /// For each cut point, whether its segment reads a choice.
  std::vector<bool> hasChoice_;
  std::vector<double> constants_;
  Dice dice_;
  /// The machine before the current step, and the choices read since.
  std::optional<run::Machine> saved_;
  std::vector<InputId> consumed_;
};

} // namespace invgen::engines
