#pragma once

#include "frontend/passes/Names.h"

namespace invgen::frontend {

/// Where the elements of a Buffer lie.
struct View {
  ObjectId object = 0;
  Offsets starts;
  Type type;
  /// With a moment, it is a copy of what the view with none had then.
  Access access;

  /// The offset of element 0. Only a parameter can point past the start of its array.
  [[nodiscard]] std::int64_t origin() const;
  [[nodiscard]] Interval indices() const;
  /// Whether each of some offsets is that of an element, if the elements went on for ever.
  [[nodiscard]] bool isInStep(const Offsets& offsets) const;
  [[nodiscard]] Expr indexOf(const Expr& address) const;
  /// The first element that starts at an offset or after it.
  [[nodiscard]] Rational firstFrom(std::int64_t offset) const;
};

/// A view for each read that is left in memory and can have one. Their numbers are BufferIds.
class Views {
public:
  Views(const Lowered& lowered, const PointsTo& pointsTo);

  [[nodiscard]] const std::vector<View>& all() const { return views_; }
  /// The elements that a read may fall on, in each object. Empty unless all may have views.
  [[nodiscard]] std::vector<View> wantedBy(const ExprNode& read) const;
  /// One that holds all of some elements, and follows every write that the access could see.
  [[nodiscard]] std::optional<BufferId> find(const View& wanted) const;
  /// All of the one object that a Copy to a view reads, as elements like the view's.
  [[nodiscard]] std::optional<View> sourceOf(const Effect& copy, const View& view) const;
  /// Whether a write can change its elements by way of another object, which may overlap.
  [[nodiscard]] bool mayMeet(const Effect& effect, const Targets& places, const View& view) const;

private:
  [[nodiscard]] bool mayHaveViews(ObjectId object) const;
  [[nodiscard]] static bool holds(const View& view, const View& wanted);
  [[nodiscard]] View whole(View view) const;
  void add(View view);

  const Lowered* lowered_;
  const PointsTo* pointsTo_;
  std::vector<View> views_;
};

/// Such as `filter.taps[{}]`, if the elements are those of one declared array.
std::optional<std::string> declaredSpelling(const Lowered& lowered, const View& view);
/// The same at a loop, also by way of a pointer.
std::optional<std::string> spellingIn(const Lowered& lowered, const Scope& scope, const View& view);

} // namespace invgen::frontend
