#pragma once

#include "frontend/Frontend.h"

namespace invgen::frontend {

/// What to write before one loop.
struct LoopInvariants {
  /// A LoopSite::place.
  Place loop;
  /// ACSL predicates over the names of LoopSite::visible, one a clause. They must hold in every
  /// copy of the loop that inlining made.
  std::vector<std::string> invariants;
};

/// The bytes of a file, with `loop invariant` and `loop assigns` clauses added before the loops.
/// Labels, and loops in headers or macros, have no place for an annotation and are left alone.
std::variant<std::string, Diagnostic> annotateFile(const Project& project, std::size_t file,
                                                   const std::vector<LoopInvariants>& loops);

} // namespace invgen::frontend
