#pragma once

#include "check/Filter.h"
#include "check/LinearSystem.h"

namespace invgen::check {

/// The proof rule for filters. While an invariant holds, each step between a filter's loop heads
/// leaves its state alone, starts it afresh, or is a move of a LinearSystem. So by induction over
/// time, the conditions of that invariant may take the state to be one that the system reaches.
///
/// A variable that none of those steps changes is a parameter. It keeps the range in which the run
/// came in, so each range gets a system of its own.
class PeakGain {
public:
  /// The filter must fit the graph.
  PeakGain(const CutGraph& graph, const Invariant& invariant, const Filter& filter,
           const Deadline& deadline);

  [[nodiscard]] const Filter& filter() const { return filter_; }
  [[nodiscard]] bool startsAt(CutId source) const { return filter_.state.contains(source); }
  /// Each holds a value on a path that starts at one of the heads.
  [[nodiscard]] std::vector<Interval> rangesOf(const Path& path,
                                               const std::vector<Polynomial>& values) const;

private:
  struct Cell {
    Box parameters;
    LinearSystem system;
  };

  Filter filter_;
  Invariant invariant_;
  Deadline deadline_;
  std::vector<Cell> cells_;
};

using PeakGains = std::vector<std::shared_ptr<const PeakGain>>;

PeakGains peakGainsOf(const CutGraph& graph, const Invariant& invariant,
                      const std::vector<Filter>& filters, const Deadline& deadline);

} // namespace invgen::check
