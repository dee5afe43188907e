#pragma once

#include "logic/Terms.h"

// What each kind of term means, as formulas that are true of it. `var` is the unknown of `call`,
// which has no free bound variable.

namespace invgen::check {

/// Gives an unknown that nothing has used.
using FreshUnknown = std::function<Var()>;

/// What can be said with no other application of the same function.
Formula meaningOf(Var var, const terms::Application& call);
/// Two applications of one function are equal if their arguments are.
Formula congruence(Var one, Var other);
/// A Total or a Recursion, by its definition.
Formula unfolding(Var var, const terms::Application& call, const FreshUnknown& fresh);
/// A Total over an array with one element changed is that over the array, but for one summand.
std::optional<Formula> totalAfterWrite(Var var, const terms::Application& call);
/// Some summand of a Total is at least their mean, and some is at most that.
Formula meanValues(Var var, const terms::Application& call, const FreshUnknown& fresh);
/// If a Some is 1, its condition holds of fresh unknowns.
Formula witness(Var var, const terms::Application& call, const FreshUnknown& fresh);

} // namespace invgen::check
