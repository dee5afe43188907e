#pragma once

#include "algebra/Interval.h"
#include "logic/Terms.h"

// What a path knows of buffers for lemmas that are not plain. It is all worked out on demand, since
// most proofs need none of it.
//
// A buffer has an element at every integer. Those outside its object have values that nothing
// specifies, and only an invalid access meets one.

namespace invgen {

/// The elements of a buffer at some place on a path, as terms over its elements at the source.
class Contents {
public:
  using Rule = std::function<Polynomial(const Polynomial& index)>;
  /// `depth` counts the changes that the rule looks through.
  explicit Contents(Rule rule, std::size_t depth = 0);
  /// Those of an array or an unspecified function.
  explicit Contents(Var function);

  [[nodiscard]] Polynomial at(const Polynomial& index) const;
  [[nodiscard]] std::size_t depth() const { return depth_; }
  /// Whether one is a copy of the other.
  bool operator==(const Contents&) const = default;

private:
  struct Shared;
  std::shared_ptr<Shared> shared_;
  std::size_t depth_;
};

/// What some local unknowns stand for. Each can be met whatever the earlier unknowns are, so all
/// the paths of an execution share them.
struct Definitions {
  std::map<Var, std::function<Formula()>> formulas;
  /// For each array or unspecified function, the range of its values.
  Box ranges;
  /// The lemmas of the source about a Buffer::element of integers, as lemmas about terms.
  std::vector<Formula> lemmas;
  /// Whether one is of a quantifier, a sum or a recursive function.
  bool hasBinders = false;
};

} // namespace invgen
