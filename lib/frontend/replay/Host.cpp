#include "frontend/replay/Host.h"

#include "frontend/build/Words.h"
#include "frontend/syntax/Literal.h"

#include <fmt/format.h>
#include <llvm/Support/raw_ostream.h>

#include <algorithm>

namespace invgen::frontend::replay {

namespace {

constexpr std::string_view specifiers =
    "char short int long signed unsigned double const volatile static extern register typedef";

/// How often a word occurs among the type specifiers around a token.
std::ptrdiff_t countAround(const std::vector<CToken>& tokens, std::size_t token,
                           std::string_view word) {
  std::size_t begin = token;
  std::size_t end = token;
  while (begin > 0 && isOneOf(tokens[begin - 1].spelling, specifiers))
    --begin;
  while (end < tokens.size() && isOneOf(tokens[end].spelling, specifiers))
    ++end;
  return std::count_if(tokens.begin() + begin, tokens.begin() + end,
                       [&](const CToken& other) { return other.spelling == word; });
}

/// For a target whose `long` has 32 bits.
std::string narrowSpelling(const std::vector<CToken>& tokens, std::size_t token) {
  std::string text = tokens[token].spelling;
  const auto count = [&](std::string_view word) { return countAround(tokens, token, word); };
  if (text == "long" && count("long") == 1 && count("double") == 0)
    return count("int") > 0 ? "" : "int";
  if (isOneOf(text, "size_t uintptr_t ssize_t ptrdiff_t intptr_t"))
    return isOneOf(text, "size_t uintptr_t") ? "invgen_size_t" : "invgen_ssize_t";
  if (text == "sizeof")
    return "(unsigned)sizeof";
  const std::size_t suffix = text.find_first_of("lL");
  if (suffix != std::string::npos && suffix == text.find_last_of("lL"))
    if (const std::optional<Literal> number = parseLiteral(text); number && number->isInteger)
      text.erase(suffix, 1);
  return text;
}

std::vector<CToken> adapted(const TranslationUnit& unit, const std::vector<CToken>& tokens) {
  std::vector<CToken> result = tokens;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    std::string& text = result[i].spelling;
    if (unit.target.longBits == 32)
      text = narrowSpelling(tokens, i);
    if (text == "char" && !unit.target.charIsSigned &&
        countAround(tokens, i, "signed") + countAround(tokens, i, "unsigned") == 0)
      text = "unsigned char";
    text = isOneOf(text, "inline __inline __inline__") ? "" : hostName(text);
  }
  return result;
}

} // namespace

std::vector<CToken> hostTokens(const TranslationUnit& unit) { return adapted(unit, unit.tokens); }

std::string hostName(const std::string& name) { return name == "main" ? "invgen_main" : name; }

std::string numberType(Type type) {
  if (type.kind == Type::Kind::Bool)
    return "_Bool";
  if (!type.isIntegral())
    return type.bits == 32 ? "float" : "double";
  const std::string name = type.bits == 8    ? "char"
                           : type.bits == 16 ? "short"
                           : type.bits == 32 ? "int"
                                             : "long long";
  return (type.kind == Type::Kind::Unsigned ? "unsigned " : type.bits == 8 ? "signed " : "") + name;
}

std::string numberType(const CType& type) {
  return type.isFloating ? type.spelling : numberType(type.scalar);
}

std::string hostType(const TranslationUnit& unit, const CType& type) {
  if (type.isNumber())
    return numberType(type);
  std::vector<CToken> words;
  for (const std::string& word : splitAt(type.spelling, " "))
    words.push_back({word});
  std::string text;
  for (const CToken& word : adapted(unit, words))
    text += (text.empty() ? "" : " ") + word.spelling;
  return "__typeof__(" + text + ")";
}

std::string literal(const std::optional<Rational>& value, Type type) {
  if (!value)
    return "__builtin_nan(\"\")";
  if (type.isIntegral()) {
    if (*value == INT64_MIN)
      return "(-9223372036854775807LL - 1)";
    return value->toString() + (*value > INT64_MAX ? "ULL" : "");
  }
  if (value->abs() >= infinityAsReal())
    return value->sign() < 0 ? "-__builtin_inf()" : "__builtin_inf()";
  const std::string digits = fmt::format("{}", value->toDouble());
  return digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits;
}

std::string stringLiteral(std::string_view text) {
  std::string escaped;
  llvm::raw_string_ostream(escaped).write_escaped(text);
  return '"' + escaped + '"';
}

} // namespace invgen::frontend::replay
