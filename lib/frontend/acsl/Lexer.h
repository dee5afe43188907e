#pragma once

#include "frontend/build/Words.h"
#include "frontend/syntax/Source.h"

namespace invgen::frontend::acsl {

struct Token {
  enum class Kind : std::uint8_t {
    Word, ///< An identifier, or a keyword such as `\result`
    Number,
    Character,
    Symbol,
    End,
  };
  Kind kind = Kind::End;
  /// A mathematical sign such as `≤` has its ASCII spelling.
  std::string text;
  /// Of a token from a macro, the extent of the macro's use.
  Extent extent;
  bool fromMacro = false;
};

enum class Style : std::uint8_t {
  Acsl,
  Paper, ///< `Pre:` and `Post:`
};

/// As they stand in the file.
std::string_view bytesOf(const Extent& extent);

/// Whether a comment, given with its delimiters, is in ACSL. Other tools also begin theirs with
/// `@`.
bool isAcsl(std::string_view comment);
/// A warning for a comment that is no annotation, but was probably meant as one.
std::optional<std::string> nearMiss(std::string_view comment);

/// The tokens inside the delimiters of an ACSL comment, and an End. Throws InputError.
std::vector<Token> lexComment(const Extent& comment);
/// The tokens of a part of a file. Throws InputError.
std::vector<Token> lexExtent(const Extent& extent);
/// The tokens of text that stands in no file, all placed at `use`. Throws InputError.
std::vector<Token> lexText(std::string_view text, const Extent& use);

} // namespace invgen::frontend::acsl
