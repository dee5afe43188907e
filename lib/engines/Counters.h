#pragma once

#include "engines/Search.h"

namespace invgen::engines {

/// A limit on paths that keeps those of a state machine apart.
constexpr std::size_t manyPaths = 400;

/// How much a transition adds to an integer, if that is a constant.
std::optional<Rational> incrementOf(const Transition& transition, Var var);

/// For each pair of a few counters of the outermost loop, the combination that stays as it is when
/// both move.
std::vector<Polynomial> counterDifferences(const Search& search);

/// Proposes that the integers which a loop moves by constants keep in step, as a pointer that walks
/// does with a count of what is left.
void relateCounters(Search& search);

} // namespace invgen::engines
