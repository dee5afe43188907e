#pragma once

#include "program/CutGraph.h"

namespace invgen {

struct HornOptions {
  /// Lemmas that every clause may assume. Empty for none.
  Invariant known;
  /// All, if not given.
  std::optional<std::set<PropertyId>> properties;
  /// Leaves out what is nonlinear or bounds a 32- or 64-bit type, which only adds runs.
  bool linearPart = false;
};

/// The program as an SMT-LIB script of Horn clauses, satisfiable only if its properties hold. The
/// predicate `loopN` has the state of cut point N as its arguments.
std::string toHornClauses(const CutGraph& graph, const HornOptions& options = {});

} // namespace invgen
