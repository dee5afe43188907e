#pragma once

#include "frontend/syntax/Tree.h"

// How the target's C is spelt for the compiler of the machine that runs the replay.

namespace invgen::frontend::replay {

/// C for failing, ending, and queues of inputs.
extern const std::string_view basicRuntime;
/// C for the built-ins that a host may lack.
extern const std::string_view intrinsicRuntime;
/// C for exact rationals, the arithmetic of annotations.
extern const std::string_view numberRuntime;
/// C for sums and recursive definitions in those.
extern const std::string_view binderRuntime;
/// C for reading memory as it was earlier.
extern const std::string_view momentRuntime;

/// With the target's `long` and `char`, `main` renamed, and `inline` dropped, so that it links.
std::vector<CToken> hostTokens(const TranslationUnit& unit);
std::string hostName(const std::string& name);
/// A type that can stand before a name.
std::string hostType(const TranslationUnit& unit, const CType& type);
std::string numberType(Type type);
std::string numberType(const CType& type);

/// Nothing stands for NaN.
std::string literal(const std::optional<Rational>& value, Type type);
std::string stringLiteral(std::string_view text);

} // namespace invgen::frontend::replay
