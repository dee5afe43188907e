#pragma once

#include "frontend/acsl/Lexer.h"

namespace invgen::frontend::acsl {

struct Macro {
  /// Nothing for an object-like macro.
  std::optional<std::vector<std::string>> parameters;
  /// The last parameter takes all further arguments.
  bool isVariadic = false;
  std::string body;
};

/// The macro with a name, as it is defined where the annotation stands.
using MacroTable = std::function<std::optional<Macro>(const std::string&)>;

/// Expands C's macros. Clang's preprocessor cannot, as it would split `==>`, `..` and `\result`.
/// Throws InputError.
std::vector<Token> expandMacros(const std::vector<Token>& tokens, const MacroTable& table);

} // namespace invgen::frontend::acsl
