#include "frontend/acsl/Lexer.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <array>

namespace invgen::frontend::acsl {

namespace {

using llvm::isDigit;
using llvm::StringRef;
using Spelling = std::pair<std::string_view, std::string_view>;

constexpr auto mathematicalSigns = std::to_array<Spelling>({
    {"≤", "<="},       {"≥", ">="},       {"≠", "!="},      {"≢", "!="},   {"≡", "=="},
    {"∧", "&&"},       {"∨", "||"},       {"¬", "!"},       {"⊻", "^^"},   {"⇒", "==>"},
    {"⟹", "==>"},      {"⇔", "<==>"},     {"⟺", "<==>"},    {"−", "-"},    {"×", "*"},
    {"·", "*"},        {"∈", "\\in"},     {"ℤ", "integer"}, {"ℝ", "real"}, {"𝔹", "boolean"},
    {"∀", "\\forall"}, {"∃", "\\exists"},
});

/// Longer symbols come before their prefixes.
constexpr auto longSymbols = std::to_array<std::string_view>(
    {"<==>", "==>", "<=", ">=", "==", "!=", "&&", "||", "^^", "<<", ">>", "->", "..", "##"});

constexpr std::string_view blanks = " \t\r\n\f\v";
constexpr std::string_view noBreakSpace = "\xC2\xA0";

bool isWordCharacter(char c) { return llvm::isAlnum(c) || c == '_' || c == '$'; }
StringRef firstWord(StringRef text) { return text.take_while(isWordCharacter); }

/// As C's preprocessor reads a number, except that it stops before the `..` of a range.
std::size_t numberLength(std::string_view text) {
  const bool hexadecimal = text.starts_with("0x") || text.starts_with("0X");
  const std::string_view exponents = hexadecimal ? "pP" : "eE";
  std::size_t length = 1;
  for (; length < text.size() && !text.substr(length).starts_with(".."); ++length) {
    const char c = text[length];
    const bool isSign =
        (c == '+' || c == '-') && exponents.find(text[length - 1]) != std::string_view::npos;
    if (!isWordCharacter(c) && c != '.' && !isSign)
      break;
  }
  return length;
}

constexpr std::string_view clauseWords =
    "requires ensures assert check assigns assumes loop behavior complete disjoint terminates "
    "decreases allocates frees logic predicate axiomatic axiom lemma ghost admit inductive type "
    "global invariant model volatile exits breaks continues for";
constexpr std::string_view doxygenWords =
    "addtogroup attention author authors brief bug class code copyright date def defgroup "
    "deprecated details endcode enum example file fixme fn ingroup internal mainpage name note "
    "page par param post pre ref remark remarks result return returns retval sa section see short "
    "since struct test todo typedef var version warning";

/// Whether at most two letters must be added, dropped or changed to make a word that of a clause.
bool resemblesClause(StringRef word) {
  return std::ranges::any_of(splitAt(clauseWords, " "), [&](const std::string& clause) {
    return word.edit_distance(clause, true, 2) <= 2;
  });
}

StringRef skipBlanks(StringRef text) {
  while (true) {
    text = text.ltrim(blanks);
    if (text.starts_with("//"))
      text = text.split('\n').second;
    else if (text.starts_with("@") || text.starts_with("\\\n") || text.starts_with("\\\r"))
      text = text.drop_front();
    else if (!text.consume_front(noBreakSpace))
      return text;
  }
}

/// An End if no token begins so.
Token firstToken(StringRef text) {
  const auto take = [&](Token::Kind kind, std::size_t length) {
    return Token{kind, text.take_front(length).str()};
  };
  if (isDigit(text[0]) || (text[0] == '.' && text.size() > 1 && isDigit(text[1])))
    return take(Token::Kind::Number, numberLength(text));
  if (isWordCharacter(text[0]) || text[0] == '\\')
    return take(Token::Kind::Word, 1 + firstWord(text.drop_front()).size());
  if (text[0] == '\'')
    if (const auto end = text.find('\'', text.starts_with("'\\") ? 3 : 2); end != StringRef::npos)
      return take(Token::Kind::Character, end + 1);
  for (const std::string_view symbol : longSymbols)
    if (text.starts_with(symbol))
      return take(Token::Kind::Symbol, symbol.size());
  return take(llvm::isPrint(text[0]) ? Token::Kind::Symbol : Token::Kind::End, 1);
}

/// The extent is that of the text, or else of the use of the macro that it comes from.
std::vector<Token> lex(StringRef text, const Extent& extent, bool fromMacro) {
  std::vector<Token> tokens;
  while (!(text = skipBlanks(text)).empty()) {
    const auto* sign = std::ranges::find_if(
        mathematicalSigns, [&](const Spelling& each) { return text.starts_with(each.first); });
    const bool isSign = sign != mathematicalSigns.end();
    Token& token = tokens.emplace_back(firstToken(isSign ? StringRef(sign->second) : text));
    const std::uint32_t begin = extent.end - text.size();
    text = text.drop_front(isSign ? sign->first.size() : token.text.size());
    const std::uint32_t end = extent.end - text.size();
    token.extent = fromMacro ? extent : Extent{extent.file, begin, end};
    token.fromMacro = fromMacro;
    if (token.kind == Token::Kind::End)
      throw InputError("unexpected character in an annotation; is the file saved as UTF-8?",
                       token.extent);
  }
  return tokens;
}

} // namespace

std::string_view bytesOf(const Extent& extent) {
  return std::string_view(extent.file->text()).substr(extent.begin, extent.end - extent.begin);
}

bool isAcsl(std::string_view comment) {
  if (comment.size() < 3 || comment[2] != '@')
    return false;
  // Doxygen opens and closes a group with `@{` and `@}`, and Splint writes `/*@null@*/`.
  if (comment.substr(3).find_first_of("{}") == 0 ||
      (comment.ends_with("@*/") && comment.find_first_of(" \t\n;(") == std::string_view::npos))
    return false;
  const StringRef text = comment.substr(3);
  const std::string word = firstWord(text.ltrim(" \t")).lower();
  const bool isAttached = !firstWord(text).empty();
  if (isOneOf(word, doxygenWords))
    return !isAttached && isOneOf(word, "pre post returns");
  // Any other tag is a remark, unless it may be a misspelt clause.
  return !isAttached || resemblesClause(word) ||
         comment.find_first_of(";<>=\\") != std::string_view::npos;
}

std::optional<std::string> nearMiss(std::string_view comment) {
  if (comment.size() < 3)
    return std::nullopt;
  StringRef text = StringRef(comment).substr(2).ltrim(" \t\r\n*/!");
  const bool isTagged = text.consume_front("@");
  text = text.ltrim(blanks);
  const StringRef word = firstWord(text);
  if ((isOneOf(lowerCase(word), "precondition postcondition") &&
       text.substr(word.size()).ltrim(" \t").starts_with(":")) ||
      (comment[2] == '@' && isOneOf(lowerCase(word), "pre post")))
    return "this comment is not checked: an annotation begins with 'Pre:' or 'Post:'";
  for (const char* heading : {"(Pre:", "(Post:", "[Pre:", "[Post:"})
    if (text.contains(heading))
      return "a 'Pre:' or 'Post:' in brackets is not checked: give it a line of its own";
  if (!isTagged || !isOneOf(word, "requires ensures assert assigns loop"))
    return std::nullopt;
  return "this comment is not checked: an annotation begins with '/*@' or '//@', with no space";
}

std::vector<Token> lexComment(const Extent& comment) {
  const std::string_view whole = bytesOf(comment);
  std::string_view body = whole.substr(2);
  if (whole.starts_with("/*") && body.ends_with("*/"))
    body = body.substr(0, body.find_last_not_of('*', body.size() - 2) + 1);
  const auto end = static_cast<std::uint32_t>(comment.begin + 2 + body.size());
  std::vector<Token> tokens = lexExtent({comment.file, comment.begin + 2, end});
  tokens.push_back({.extent = {comment.file, end, end}});
  return tokens;
}

std::vector<Token> lexExtent(const Extent& extent) { return lex(bytesOf(extent), extent, false); }

std::vector<Token> lexText(std::string_view text, const Extent& use) {
  return lex(text, use, true);
}

} // namespace invgen::frontend::acsl
