#pragma once

#include "frontend/acsl/Macros.h"

// `Pre:` and `Post:` stand in ordinary comments, among prose, and nothing marks where they end.

namespace invgen::frontend::acsl {

struct PaperClause {
  Extent extent;
  /// From the heading to an End, with macros expanded. None if it is prose.
  std::vector<Token> tokens;
};

constexpr auto proseWarning = "this is not checked: it is prose, not a condition in C or ACSL";

/// Whether a comment has a `Pre:` or `Post:` on any line.
bool hasPaperHeading(const Extent& comment);
/// A `//` comment with those on the lines just below it. Any other stays as it is.
Extent withFollowingLines(Extent comment);

/// Each clause is the most lines that make a term. One that is neither a term nor prose is given
/// as it is, for the parser to report. Throws InputError.
std::vector<PaperClause> paperClauses(const Extent& comment, const MacroTable& macros);

using NameTest = std::function<bool(const std::string&)>;
/// Tells the prose that only names give away, such as `Pre: none` or `Pre: open and idle`.
bool isProse(const PaperClause& clause, const NameTest& isTypedef, const NameTest& isDeclared);

} // namespace invgen::frontend::acsl
