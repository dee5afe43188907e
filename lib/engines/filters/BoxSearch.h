#pragma once

#include "check/PeakGain.h"
#include "engines/Search.h"

namespace invgen::engines {

struct FilterBox {
  /// Without the variables that have no bound.
  check::Filter filter;
  std::shared_ptr<const check::PeakGain> gain;
  /// Under these, that gain confirms them. Nothing if the box did not close.
  std::optional<Invariant> lemmas;
};

/// Starts from a tiny box, in which no clamp is reached and nothing wraps, and lets it grow to what
/// the peak gain gives, until it holds that. With `gaugesTests` it also bounds what the loop
/// compares, for clamps that a box would reach.
FilterBox findBox(const Search& search, const check::Filter& filter, bool gaugesTests);

} // namespace invgen::engines
