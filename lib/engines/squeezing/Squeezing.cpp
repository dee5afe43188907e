// The paper's two algorithms. Both keep sets A_0, A_1, ... of states that runs reach, and a set B_j
// of states from which they fail, and try an interpolant between the two as the invariant. If it
// is not inductive, both sides grow by a step and squeeze the next one. One side grows from the
// interpolant, which is an *abstract* step, and takes that back if the sides then meet.

#include "engines/Engines.h"
#include "engines/squeezing/Separators.h"
#include "sos/Coordinates.h"
#include "support/Overloaded.h"

#include <algorithm>
#include <bit>
#include <fmt/core.h>

namespace invgen::engines {
namespace {

/// The side that grows from the interpolant: A going forward, and B going backward.
enum class Direction : std::uint8_t { Forward, Backward };

constexpr unsigned roundsAlone = 2;

/// Concrete sets come from `sp` or `wp` alone, so real runs lead to or from their states.
struct Approximation {
  States states;
  bool concrete = true;
};

class Squeezing {
public:
  Squeezing(Search& search, Direction direction)
      : search_(search), direction_(direction),
        dynamics_(search.graph(), search.known(), search.open()) {}

  void run() {
    search_.propose({}, Search::Care::Guesses);
    if (search_.finished() || !push(a_, dynamics_.initial(), true) ||
        !push(b_, dynamics_.bad(), true))
      return;
    const unsigned rounds = 12U << std::min(search_.settings().effort, 5U);
    for (round_ = 0; round_ < rounds && !search_.finished(); ++round_) {
      logStates(fmt::format("A_{}", a_.size() - 1), a_.back().states);
      logStates(fmt::format("B_{}", b_.size() - 1), b_.back().states);
      const Overloaded proceed{[&](const Separators& found) { return onSeparators(found); },
                               [&](Meeting) { return onMeeting(); },
                               [&](NoSeparator) { return grow(std::nullopt); }};
      if (!std::visit(proceed, separate(reached(), b_.back().states, search_)))
        return;
    }
  }

private:
  // The functions that return a bool say whether there is another round.

  static bool push(std::vector<Approximation>& side, std::optional<States> states, bool concrete) {
    if (states)
      side.push_back({std::move(*states), concrete});
    return states.has_value();
  }

  [[nodiscard]] States reached() const {
    States all = a_.front().states;
    for (const Approximation& next : a_)
      all = unite(std::move(all), next.states);
    return all;
  }

  bool onSeparators(const Separators& separators) {
    // Going backward, the interpolant contains B_j and the candidate is its negation.
    std::vector<Formula> interpolants = separators;
    for (CutId cut = 1; cut < interpolants.size(); ++cut) {
      if (direction_ == Direction::Backward)
        interpolants[cut] = !separators[cut];
      log(fmt::format("I_{}", round_), cut, interpolants[cut]);
    }
    propose(separators);
    if (round_ < 2 || std::has_single_bit(round_))
      tryConsecution(separators);
    if (search_.finished())
      return false;
    const std::optional<States> states = dynamics_.statesOf(interpolants);
    return grow(states && isBounded(*states) ? states : std::nullopt);
  }

  /// The first rounds try the separators alone, as the paper does. Later ones add the properties.
  void propose(const Separators& separators) {
    Invariant candidates(separators.size());
    for (CutId cut = 1; cut < separators.size(); ++cut)
      candidates[cut] = {separators[cut], floatBounds(separators[cut]),
                         round_ < roundsAlone ? Formula() : safeStates(cut)};
    search_.propose(candidates, Search::Care::Likely);
  }

  /// A box around a separator, from which the checker can bound rounding errors.
  [[nodiscard]] Formula floatBounds(const Formula& separator) const {
    const std::optional<std::vector<BasicSet>> cases = disjunctiveNormalForm(separator, 1);
    if (!cases || cases->empty())
      return {};
    Formula bounds;
    for (const auto& [var, range] : sos::estimateBox(cases->front()))
      if (range.isBounded() && search_.program().variables[var.index].type.isFloat()) {
        const Rational radius = range.magnitude().value_or(0) * Rational(11, 10);
        bounds =
            bounds && within(var, Interval::around(radius.toDigits(2, Rational::Rounding::Up)));
      }
    return bounds;
  }

  /// The complement of those cases of B_0 that have no locals.
  [[nodiscard]] Formula safeStates(CutId cut) const {
    Formula safe;
    for (const BasicSet& set : b_.front().states[cut])
      if (std::ranges::includes(search_.graph().cuts()[cut].state, set.variables()))
        safe = safe && !formulaOf(set);
    return safe;
  }

  /// Plain interpolants turn out inductive only by luck, so ask for it too, at a few rates.
  void tryConsecution(Separators separators) {
    for (const Rational& rate :
         {Rational(9, 10), Rational(1), Rational(19, 20), Rational(99, 100), Rational(1, 2)}) {
      bool found = false;
      for (CutId cut = 1; cut < separators.size() && !search_.finished(); ++cut) {
        // An invariant excludes the bad states, so its consecution may assume that.
        std::vector<Formula> domain = safeStates(cut).conjuncts();
        std::erase_if(domain, [](const Formula& conjunct) { return !conjunct.isAtom(); });
        const auto iterations = dynamics_.iterations(cut, Formula::all(domain));
        if (iterations.empty() || separators[cut].variables().empty())
          continue;
        if (const auto separator =
                separateInductively(reached(), b_.back().states, cut, iterations, rate, search_)) {
          log(fmt::format("with consecution at rate {}", rate.toString()), cut, *separator);
          separators[cut] = *separator;
          found = true;
        }
      }
      if (found)
        propose(separators);
    }
  }

  [[nodiscard]] bool isBounded(const States& states) const {
    for (CutId cut = 1; cut < states.size(); ++cut)
      for (const BasicSet& set : states[cut])
        if (!sos::isBounded(set, search_.graph().cuts()[cut].state))
          return false;
    return true;
  }

  /// A step on each side: from the interpolant if it is given, which it is if it is bounded.
  bool grow(const std::optional<States>& interpolant) {
    if (direction_ == Direction::Forward)
      return growReached(interpolant) && growDoomed(b_.front().states, b_.back());
    const Approximation from = interpolant ? Approximation{*interpolant, false} : b_.back();
    return growDoomed(from.states, from) && growReached(std::nullopt);
  }

  /// A_{i+1} = sp(from), by default from A_i.
  bool growReached(const std::optional<States>& from) {
    return push(a_, dynamics_.successors(from.value_or(a_.back().states)),
                !from && a_.back().concrete);
  }

  /// B_{j+1} = base or wp(from).
  bool growDoomed(const States& base, const Approximation& from) {
    const std::optional<States> earlier = dynamics_.predecessors(from.states);
    return earlier && push(b_, unite(base, *earlier), from.concrete);
  }

  bool onMeeting() {
    std::vector<Approximation>& side = direction_ == Direction::Forward ? a_ : b_;
    if (side.back().concrete) {
      search_.log(fmt::format("round {}: concrete sets meet, so some run fails", round_));
      unrollTo(search_, static_cast<unsigned>(a_.size() + b_.size()));
      return false;
    }
    search_.log(fmt::format("round {}: the sets meet; back to the last concrete one", round_));
    while (!side.back().concrete)
      side.pop_back();
    return direction_ == Direction::Forward ? growReached(std::nullopt)
                                            : growDoomed(b_.front().states, b_.back());
  }

  void logStates(const std::string& name, const States& states) const {
    for (CutId cut = 1; cut < states.size() && search_.logging(); ++cut)
      log(name, cut, formulaOf(states[cut]));
  }

  void log(const std::string& name, CutId cut, const Formula& formula) const {
    if (search_.logging())
      search_.log(
          fmt::format("round {}, loop {}: {}: {}", round_, cut, name, search_.describe(formula)));
  }

  Search& search_;
  Direction direction_;
  Dynamics dynamics_;
  std::vector<Approximation> a_;
  std::vector<Approximation> b_;
  unsigned round_ = 0;
};

} // namespace

void squeezeForward(Search& search) { Squeezing(search, Direction::Forward).run(); }
void squeezeBackward(Search& search) { Squeezing(search, Direction::Backward).run(); }

} // namespace invgen::engines
