#pragma once

#include "logic/Bounds.h"
#include "program/Contents.h"
#include "program/CutGraph.h"

namespace invgen {

/// Elements of a buffer that a path has written, or whose value it has given a name by reading it.
struct ElementChange {
  /// The buffer's element, as lemmas name it.
  Var element;
  Polynomial first;
  Polynomial last;
  /// If it is spread, this stands for any one of the values.
  Polynomial value;
  Interval range;
  bool isSpread = false;
  /// Otherwise only some runs along the path make it, and it says nothing of the others.
  bool isCertain = true;
  bool isRead = false;

  [[nodiscard]] Formula covers(const Polynomial& index) const;
  bool operator==(const ElementChange&) const = default;
};

/// The remainder of a counter by a period, such as the place in a ring at which a loop writes next.
struct Phase {
  Var counter;
  unsigned period = 1;
  bool operator==(const Phase&) const = default;
};

/// Runs from a cut point to some place, in SSA form. The state at the source is the program's own
/// unknowns; inputs, intermediate values and rounding errors are *local* unknowns, numbered after
/// them. It over-approximates: every real run satisfies the constraints.
struct Path {
  CutId source = entryCut;
  /// A conjunction, without the lemmas of the source. It bounds each local that has a bound.
  std::vector<Formula> constraints;
  /// That no nonlinear signed operation overflows: true, but a burden to most proofs.
  std::vector<Formula> noOverflow;
  /// What interval propagation concludes from the lemmas, the types and the constraints.
  Bounds bounds;
  /// The inputs that it may have read.
  std::set<InputId> inputs;
  /// Oldest first.
  std::vector<ElementChange> changes;
  /// What that remainder is at the source, if the Executor has told the runs apart by it.
  std::optional<std::pair<Phase, unsigned>> phase;
  /// Of the buffers that it has changed, by Buffer::element.
  std::map<Var, Contents> contents;
  std::shared_ptr<const Definitions> definitions;

  [[nodiscard]] Formula guard() const { return Formula::all(constraints); }
  [[nodiscard]] Contents contentsOf(Var element) const;
  /// A formula about the buffers as they are at its end, with values for some unknowns.
  [[nodiscard]] Formula atEnd(const Formula& formula, const Substitution& values = {}) const;
};

/// A path that ends at a cut point.
struct Transition : Path {
  CutId target = entryCut;
  /// The state at the target.
  Substitution next;
  /// For those of its floating variables that may be NaN, when they are.
  std::map<Var, Formula> nextIsNan;
  /// Program::anyIndex, if there are changes.
  Var anyIndex;

  /// That a lemma of the target holds on arrival.
  [[nodiscard]] Formula after(const Formula& lemma) const;

  /// One way in which the element at `anyIndex` comes by its value on arrival.
  struct Origin {
    /// Null if it is as it was at the source.
    const ElementChange* change = nullptr;
    Formula condition;
    /// For the index and the element.
    Substitution values;
  };
  /// They cover all indices.
  [[nodiscard]] std::vector<Origin> originsOf(Var element) const;
};

/// A path that ends at an Assert, or at an Assume that is a precondition.
struct Obligation : Path {
  const Statement* statement = nullptr;
  Formula condition;
  /// If the graph keeps LoopVariables: those that an Assert reads, with no value if it may be NaN.
  std::map<Var, std::optional<Polynomial>> values;

  /// Nothing at a precondition.
  [[nodiscard]] std::optional<PropertyId> property() const;
};

/// All that one step can do.
struct Step {
  std::vector<Transition> transitions;
  std::vector<Obligation> obligations;
  /// The local unknowns that are rounding errors, each with its tiny range.
  Box roundingErrors;
};

} // namespace invgen
