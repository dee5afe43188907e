#include "frontend/acsl/Lexer.h"

#include <algorithm>
#include <array>
#include <cctype>

namespace invgen::frontend::acsl {

namespace {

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

bool isDigit(char c) { return c >= '0' && c <= '9'; }
bool isWordCharacter(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '$';
}

std::size_t wordLength(std::string_view text) {
  return std::ranges::find_if_not(text, isWordCharacter) - text.begin();
}

std::string_view skip(std::string_view text, std::string_view characters) {
  return text.substr(std::min(text.find_first_not_of(characters), text.size()));
}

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
    "page "
    "par param post pre ref remark remarks result return returns retval sa section see short since "
    "struct test todo typedef var version warning";

/// Whether at most two letters must be added, dropped or changed to make one word the other.
bool isClose(std::string_view a, std::string_view b, int edits = 2) {
  while (!a.empty() && !b.empty() && a.front() == b.front()) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  if (a.empty() || b.empty())
    return static_cast<int>(a.size() + b.size()) <= edits;
  return edits > 0 && (isClose(a.substr(1), b, edits - 1) || isClose(a, b.substr(1), edits - 1) ||
                       isClose(a.substr(1), b.substr(1), edits - 1));
}

bool resemblesClause(std::string_view word) {
  for (auto rest = clauseWords; !rest.empty(); rest = skip(rest.substr(wordLength(rest)), " "))
    if (isClose(word, rest.substr(0, wordLength(rest))))
      return true;
  return false;
}

class Lexer {
public:
  /// `locate` gives the extent of the bytes between two offsets in the text.
  Lexer(std::string_view text, std::function<Extent(std::size_t, std::size_t)> locate)
      : text_(text), locate_(std::move(locate)) {}

  std::vector<Token> run() {
    std::vector<Token> tokens;
    while (skipBlanks())
      tokens.push_back(next());
    return tokens;
  }

private:
  [[nodiscard]] std::string_view rest() const { return text_.substr(position_); }

  bool skipBlanks() {
    while (position_ < text_.size()) {
      const char c = text_[position_];
      if (rest().starts_with("//"))
        position_ = std::min(text_.find('\n', position_), text_.size());
      else if (rest().starts_with(noBreakSpace))
        position_ += noBreakSpace.size();
      else if (blanks.find(c) != std::string_view::npos || c == '@' || rest().starts_with("\\\n") ||
               rest().starts_with("\\\r"))
        ++position_;
      else
        return true;
    }
    return false;
  }

  Token take(Token::Kind kind, std::size_t length) {
    Token token{kind, std::string(rest().substr(0, length)),
                locate_(position_, position_ + length)};
    position_ += length;
    return token;
  }

  Token next() {
    const std::string_view text = rest();
    if (isDigit(text[0]) || (text[0] == '.' && text.size() > 1 && isDigit(text[1])))
      return take(Token::Kind::Number, numberLength(text));
    if (isWordCharacter(text[0]) || text[0] == '\\')
      return take(Token::Kind::Word, 1 + wordLength(text.substr(1)));
    if (text[0] == '\'')
      if (const std::size_t end = text.find('\'', text.starts_with("'\\") ? 3 : 2);
          end != std::string_view::npos)
        return take(Token::Kind::Character, end + 1);
    for (const auto& [sign, ascii] : mathematicalSigns)
      if (text.starts_with(sign)) {
        const bool isWord = isWordCharacter(ascii.back());
        Token token = take(isWord ? Token::Kind::Word : Token::Kind::Symbol, sign.size());
        token.text = ascii;
        return token;
      }
    for (const std::string_view symbol : longSymbols)
      if (text.starts_with(symbol))
        return take(Token::Kind::Symbol, symbol.size());
    if (std::ispunct(static_cast<unsigned char>(text[0])) == 0)
      throw InputError("unexpected character in an annotation; is the file saved as UTF-8?",
                       locate_(position_, position_ + 1));
    return take(Token::Kind::Symbol, 1);
  }

  std::string_view text_;
  std::function<Extent(std::size_t, std::size_t)> locate_;
  std::size_t position_ = 0;
};

} // namespace

bool isAcsl(std::string_view comment) {
  if (comment.size() < 3 || comment[2] != '@')
    return false;
  // Doxygen opens and closes a group with `@{` and `@}`, and Splint writes `/*@null@*/`.
  if (comment.substr(3).find_first_of("{}") == 0 ||
      (comment.ends_with("@*/") && comment.find_first_of(" \t\n;(") == std::string_view::npos))
    return false;
  const std::string_view text = skip(comment.substr(3), " \t");
  const std::string word = lowerCase(text.substr(0, wordLength(text)));
  const bool isAttached = wordLength(comment.substr(3)) > 0;
  if (isOneOf(word, doxygenWords))
    return !isAttached && isOneOf(word, "pre post returns");
  // Any other tag is a remark, unless it may be a misspelt clause.
  return !isAttached || resemblesClause(word) ||
         comment.find_first_of(";<>=\\") != std::string_view::npos;
}

std::optional<std::string> nearMiss(std::string_view comment) {
  if (comment.size() < 3)
    return std::nullopt;
  std::string_view text = skip(comment.substr(2), " \t\r\n*/!");
  const bool isTagged = text.starts_with('@');
  text = skip(text.substr(isTagged ? 1 : 0), blanks);
  const std::string_view word = text.substr(0, wordLength(text));
  if ((isOneOf(lowerCase(word), "precondition postcondition") &&
       skip(text.substr(word.size()), " \t").starts_with(':')) ||
      (comment[2] == '@' && isOneOf(lowerCase(word), "pre post")))
    return "this comment is not checked: an annotation begins with 'Pre:' or 'Post:'";
  if (!isTagged || !isOneOf(word, "requires ensures assert assigns loop"))
    return std::nullopt;
  return "this comment is not checked: an annotation begins with '/*@' or '//@', with no space";
}

std::vector<Token> lexComment(const Extent& comment) {
  const auto whole =
      std::string_view(comment.file->text()).substr(comment.begin, comment.end - comment.begin);
  std::string_view body = whole.substr(2);
  if (whole.starts_with("/*") && body.ends_with("*/"))
    body = body.substr(0, body.find_last_not_of('*', body.size() - 2) + 1);
  const auto end = static_cast<std::uint32_t>(comment.begin + 2 + body.size());
  std::vector<Token> tokens = lexExtent({comment.file, comment.begin + 2, end});
  tokens.push_back({.extent = {comment.file, end, end}});
  return tokens;
}

std::vector<Token> lexExtent(const Extent& extent) {
  const auto locate = [&](std::size_t begin, std::size_t end) {
    return Extent{extent.file, static_cast<std::uint32_t>(extent.begin + begin),
                  static_cast<std::uint32_t>(extent.begin + end)};
  };
  const std::string_view text = extent.file->text();
  return Lexer(text.substr(extent.begin, extent.end - extent.begin), locate).run();
}

std::vector<Token> lexText(std::string_view text, const Extent& use) {
  std::vector<Token> tokens = Lexer(text, [&](std::size_t, std::size_t) { return use; }).run();
  for (Token& token : tokens)
    token.fromMacro = true;
  return tokens;
}

} // namespace invgen::frontend::acsl
