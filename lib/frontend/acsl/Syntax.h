#pragma once

#include "frontend/acsl/Lexer.h"

// Annotations as they are written, before names and types are resolved.

namespace invgen::frontend::acsl {

struct TypeName {
  /// Such as `unsigned long`, `struct filter` or `integer`.
  std::vector<std::string> words;
  unsigned pointers = 0;
  Extent extent;
};

struct Binder {
  TypeName type;
  std::string name;
};

struct Term {
  /// The operands are given in brackets.
  enum class Kind : std::uint8_t {
    Number,      ///< `text`
    Character,   ///< `text`
    Name,        ///< `text`, which may begin with a backslash
    Unary,       ///< `text` [operand]
    Binary,      ///< [left] `text` [right]. The paper's power is `**`.
    Conditional, ///< [condition, then, else]
    Cast,        ///< `type` [operand]
    SizeOf,      ///< [operand], or `type`
    Index,       ///< [base, index]
    Member,      ///< [struct], called `text`
    Call,        ///< `text` `labels` [arguments]
    Range,       ///< [low, high], either of which may be Missing
    Missing,
    Quantifier, ///< `text` `binders` [body]
    Let,        ///< `text` [value, body]
  };
  Kind kind = Kind::Missing;
  std::string text;
  std::vector<std::shared_ptr<const Term>> operands;
  TypeName type;
  std::vector<Binder> binders;
  std::vector<std::string> labels;
  Extent extent;
  unsigned depth = 1;

  [[nodiscard]] const Term& operand(std::size_t index) const { return *operands[index]; }
  [[nodiscard]] bool isBinary(std::string_view symbol) const {
    return kind == Kind::Binary && text == symbol;
  }
};

/// Chained comparisons share their middle terms.
using TermPointer = std::shared_ptr<const Term>;

/// One clause or definition.
struct Item {
  enum class Kind : std::uint8_t {
    Pre,
    Post,
    Assert,
    // Before a loop.
    LoopInvariant,
    LoopAssigns, ///< `terms` are the locations.
    // Before a function.
    Requires,
    Ensures,
    Assigns,
    Behavior, ///< The clauses that follow belong to the behavior `name`.
    Assumes,
    Complete, ///< `terms` are the names of behaviors, or none for all.
    Disjoint,
    // Outside functions.
    Logic, ///< A logic function or predicate. `terms` holds its definition, if it has one.
    Axiom,
    Lemma,
    /// A clause, called `name`, that only concerns termination or memory.
    Unchecked,
  };
  Kind kind = Kind::Assert;
  std::string name;
  std::vector<TermPointer> terms;
  TypeName result;
  std::vector<Binder> parameters;
  std::vector<std::string> labels;
  /// A logic function has labels or a `reads` clause.
  bool readsMemory = false;
  /// It begins with `check`.
  bool isOnlyChecked = false;
  /// Its first word.
  Extent keyword;
  Extent extent;
};

/// Parses the tokens of one comment. Throws InputError.
std::vector<Item> parse(const std::vector<Token>& tokens, Style style,
                        const std::function<bool(const std::string&)>& isTypedef);

} // namespace invgen::frontend::acsl
