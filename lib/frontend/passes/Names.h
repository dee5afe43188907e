#pragma once

#include "frontend/passes/PointsTo.h"
#include "frontend/syntax/Layout.h"

// How the source spells the parts of objects.

namespace invgen::frontend {

/// The declared leaves that a span may touch. Nothing if the object has no declared type, or if
/// there are more than `limit`.
std::optional<std::vector<Leaf>> leavesIn(const Lowered& lowered, ObjectId object, const Span& span,
                                          std::size_t limit);
/// The declared leaf that an access of a type reads or writes whole.
std::optional<Leaf> leafAt(const Lowered& lowered, ObjectId object, std::int64_t offset, Type type,
                           const Access& access);
/// Of a span in a Pointee that has no end, the part that starts in the first `count` elements.
Span firstElements(const Lowered& lowered, ObjectId object, const Span& span, std::int64_t count);

/// Such as `state.z[1]`, or for a Pointee `*p`, `p->x` and, if `isArray`, `p[0]`.
std::string nameOf(const Lowered& lowered, ObjectId object, const Leaf& leaf, bool isArray);

/// The names that are in scope at a loop.
class Scope {
public:
  Scope(const Lowered& lowered, const PointsTo& pointsTo, const LoopOrigin& loop);

  /// The C variables that are Variables.
  std::map<VariableId, const Declaration*> variables;
  /// Those that are objects, and the pointers that always lead to one place in an object.
  std::map<ObjectId, const Declaration*> objects;
  std::multimap<ObjectId, std::pair<const Declaration*, std::int64_t>> pointers;
  /// The parameters of the entry point, by the objects to which they pointed at its start.
  std::map<ObjectId, const Declaration*> parameters;

  /// How to spell a declared leaf here, if there is a way.
  [[nodiscard]] std::optional<std::string> spell(ObjectId object, const Leaf& leaf) const;
  /// How to spell a pointer of some type to a place in an object, if there is a way.
  [[nodiscard]] std::optional<std::string> pointerTo(ObjectId object, std::int64_t offset,
                                                     const CType& element) const;

private:
  const Lowered* lowered_;
};

/// What a loop may write, over all its copies.
struct LoopWrites {
  /// ACSL locations.
  std::set<std::string> locations;
  /// Otherwise it also writes what has no name at the loop.
  bool isComplete = true;
};
/// Adds what each loop of a literal program writes.
void addLoopWrites(const Lowered& lowered, std::map<const Node*, LoopWrites>& all);

} // namespace invgen::frontend
