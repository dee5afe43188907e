#pragma once

#include "logic/Terms.h"

namespace invgen::check {

/// What an application applies: itself, with no arguments.
terms::Application functionOf(terms::Application call);

/// Chooses the instances of a formula with free bound variables. No choice can be unsound.
class Matcher {
public:
  explicit Matcher(const Formula& formula);

  /// Makes candidates of the values at which the formula speaks of a ground application.
  void meet(const terms::Application& function, const std::vector<Polynomial>& arguments);
  /// Makes candidates of the ends of each variable's range.
  void meetEnds(const Formula& formula);
  /// Whether it has no array or function to meet.
  [[nodiscard]] bool isBlind() const { return patterns_.empty(); }
  /// The combinations of candidates that no earlier call has given.
  std::vector<Substitution> news();

private:
  std::vector<Var> variables_;
  std::multimap<terms::Application, std::vector<Polynomial>> patterns_;
  /// Values for some of the variables.
  std::set<Substitution> candidates_;
  std::set<Substitution> given_;
  bool hasGrown_ = false;
};

} // namespace invgen::check
