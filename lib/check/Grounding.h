#pragma once

#include "program/Transition.h"

namespace invgen::check {

/// A question about terms, put to a solver that takes each for a plain unknown.
struct GroundProblem {
  /// For each lemma, a conjunction of its instances.
  std::vector<Formula> lemmas;
  /// The path's definitions, and instances of what each kind of term means.
  std::vector<Formula> axioms;
  /// With an unknown for each free bound variable.
  std::vector<Formula> goals;
};

/// Every choice of instances is sound. This one takes those that speak of an element that is
/// already spoken of, and then does so `rounds` more times for the indices that they bring in.
GroundProblem ground(const std::vector<Formula>& lemmas, const Path& path,
                     const std::vector<Formula>& goals, unsigned rounds);

} // namespace invgen::check
