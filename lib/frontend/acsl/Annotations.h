#pragma once

#include "frontend/acsl/Elaborator.h"

namespace invgen::frontend::acsl {

/// An annotation, with its macros expanded.
struct Comment {
  Style style = Style::Acsl;
  std::vector<Token> tokens;
  Extent extent;
  /// The index of the C token that follows it.
  std::uint32_t nextToken = 0;
};

/// Gives annotations their meaning by where they stand. It reports mistakes to the unit.
class Annotations {
public:
  Annotations(TranslationUnit& unit, Scope& scope, bool realFloats)
      : setting_{&unit, &scope, &theory_, realFloats} {}
  Annotations(const Annotations&) = delete;
  Annotations& operator=(const Annotations&) = delete;

  /// Comments at file scope, with the function that is declared next if there is one.
  void readGlobal(const std::vector<Comment>& comments, Function* function);

  /// The assertions and preconditions in the comments before a statement or a closing brace.
  std::vector<Node> readStatements(const std::vector<Comment>& comments, bool beforeLoop);
  /// The rest of the comments before a loop, which also see what a `for` declares. It may be null.
  const LoopAnnotation* readLoop(const std::vector<Comment>& comments);

private:
  /// The clauses of a contract that share their `assumes`. The default has no name.
  struct Behavior {
    std::string name;
    std::vector<TermPointer> assumptions;
    std::vector<Item> clauses;
  };

  /// Calls `read` on each item, and reports what it throws.
  void forEachItem(const std::vector<Comment>& comments,
                   const std::function<void(const Item&, const Comment&)>& read);
  void define(const Item& item);
  void addBehavior(const Behavior& behavior, Function& function);
  void addCoverage(const Item& item, const std::vector<Behavior>& behaviors, Contract& contract);
  void addLocations(const Item& item, std::optional<AssignsClause>& assigns);
  /// What remains of a conjunction without its claims about memory, which go to `claims`.
  TermPointer withoutMemory(const TermPointer& term, std::vector<TermPointer>& claims) const;
  /// `contract` is that of a `requires`, and otherwise null.
  void addClause(const Item& item, const Behavior& behavior, const CType* result,
                 Contract* contract, std::vector<Clause>& clauses);
  void noteUnchecked(const std::string& what, const Extent& extent) const;

  Theory theory_;
  Elaborator::Setting setting_;
};

} // namespace invgen::frontend::acsl
