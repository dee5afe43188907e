#pragma once

#include "engines/Search.h"
#include "smt/Solver.h"

namespace invgen::engines {

/// Parts of buffers that each get one range: all that the program reads of one, and what lies to
/// either side of the index at which a loop is working.
///
/// In a Box, a segment has an unknown of its own. It is missing there while it has no element.
class Segments {
public:
  explicit Segments(Search& search);

  [[nodiscard]] bool isSegment(Var var) const { return var.index >= firstKey_; }
  /// Whether segments depend on an integer, whose known range then stays as it is.
  [[nodiscard]] bool isIndex(Var var) const { return indices_.contains(var); }
  [[nodiscard]] std::vector<Formula> lemmasOf(CutId cut, const Box& box) const;
  /// The ranges at the target of a transition. `lemmas` and `box` are those at its source.
  Box after(const Transition& transition, const std::vector<Formula>& lemmas, const Box& box);

private:
  struct Segment {
    Var key;
    Var element;
    /// On Program::anyIndex and the state.
    Formula guard;
  };

  void addSegments(CutId cut, Var element, const std::vector<Formula>& extents, const Step& step);
  /// Widens `range` by the segments of the source that the indices of a condition lie in.
  void addUnchanged(CutId source, Var element, Formula condition, const Box& box,
                    std::optional<Interval>& range);
  bool isPossible(const Formula& condition);

  Search* search_;
  std::uint32_t firstKey_;
  std::vector<std::vector<Segment>> segments_;
  std::set<Var> indices_;
  /// What the integers satisfy on the transition at hand.
  Formula premise_;
  std::map<Formula, std::map<Formula, bool>> answers_;
  smt::Solver solver_{smt::Solver::Arithmetic::Linearised};
};

} // namespace invgen::engines
