#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// An `assigns` or a `loop assigns` of the code that is lowered from here up to `check`: all that
/// it does not list must then have the value that it has now. Variables are checked here, and
/// memory is left to `checkAssigns`, which knows where pointers lead.
class Frame {
public:
  /// `loop` is null for a function.
  Frame(Context& context, const AssignsClause& clause, const Node* loop);

  /// At the head of the loop.
  void beginRound();
  void check();

private:
  void addRange(const AssignsClause::Range& range, const Node* loop);
  /// Where they lie now, whatever is assigned later.
  ByteRange heldBytesOf(const AssignsClause::Range& range);

  Context* context_;
  const AssignsClause* clause_;
  AssignsCheck check_;
  std::set<const Declaration*> unlisted_;
  std::vector<AssignsClause::Range> moving_;
  /// The unlisted variables, as they are now and as they were.
  std::vector<std::pair<Expr, Expr>> watched_;
};

/// The bytes from the start of one lvalue of an annotation to the end of another.
ByteRange bytesOf(Context& context, const Node& first, const Node& last);

} // namespace invgen::frontend
