#include "frontend/acsl/Lexer.h"

#include "frontend/syntax/Conventions.h"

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

/// The first word of a comment in lower case, if a colon follows it.
std::string heading(std::string_view comment) {
  const std::string_view text = skip(comment.substr(2), " \t\r\n*/!");
  std::string word(text.substr(0, wordLength(text)));
  if (!skip(text.substr(word.size()), " \t").starts_with(':'))
    return {};
  for (char& c : word)
    c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return word;
}

/// Whether each line after the first begins with a star that is only decoration.
bool hasStarMargin(std::string_view body) {
  for (std::size_t end = body.find('\n'); end != std::string_view::npos; end = body.find('\n')) {
    body = skip(body.substr(end), blanks);
    if (!body.empty() && !body.starts_with('*'))
      return false;
  }
  return true;
}

class Lexer {
public:
  /// `locate` gives the extent of the bytes between two offsets in the text.
  Lexer(std::string_view text, bool starMargin,
        std::function<Extent(std::size_t, std::size_t)> locate)
      : text_(text), starMargin_(starMargin), locate_(std::move(locate)) {}

  std::vector<Token> run() {
    std::vector<Token> tokens;
    while (skipBlanks())
      tokens.push_back(next());
    return tokens;
  }

private:
  [[nodiscard]] std::string_view rest() const { return text_.substr(position_); }

  bool skipBlanks() {
    bool atLineStart = false;
    while (position_ < text_.size()) {
      const char c = text_[position_];
      atLineStart |= c == '\n';
      if (rest().starts_with("//"))
        position_ = std::min(text_.find('\n', position_), text_.size());
      else if (rest().starts_with(noBreakSpace))
        position_ += noBreakSpace.size();
      else if (blanks.find(c) != std::string_view::npos || c == '@' || rest().starts_with("\\\n") ||
               rest().starts_with("\\\r") || (c == '*' && starMargin_ && atLineStart))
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
  bool starMargin_;
  std::function<Extent(std::size_t, std::size_t)> locate_;
  std::size_t position_ = 0;
};

} // namespace

std::optional<Style> styleOf(std::string_view comment) {
  if (comment.size() < 3)
    return std::nullopt;
  if (comment[2] == '@') {
    // Doxygen opens and closes a group with `@{` and `@}`, and Splint writes `/*@null@*/`.
    const bool isForeign =
        comment.substr(3).find_first_of("{}") == 0 ||
        (comment.ends_with("@*/") && comment.find_first_of(" \t\n;(") == std::string_view::npos);
    return isForeign ? std::nullopt : std::optional(Style::Acsl);
  }
  return isOneOf(heading(comment), "pre post") ? std::optional(Style::Paper) : std::nullopt;
}

std::optional<std::string> nearMiss(std::string_view comment) {
  if (comment.size() < 3)
    return std::nullopt;
  if (isOneOf(heading(comment), "precondition postcondition"))
    return "this comment is not checked: an annotation begins with 'Pre:' or 'Post:'";
  std::string_view text = skip(comment.substr(2), " \t\r\n*/");
  if (!text.starts_with('@'))
    return std::nullopt;
  text = skip(text.substr(1), blanks);
  if (!isOneOf(text.substr(0, wordLength(text)), "requires ensures assert assigns loop"))
    return std::nullopt;
  return "this comment is not checked: an annotation begins with '/*@' or '//@', with no space";
}

std::vector<Token> lexComment(const Extent& comment) {
  const auto whole =
      std::string_view(comment.file->text()).substr(comment.begin, comment.end - comment.begin);
  const bool isPaper = styleOf(whole) == Style::Paper;
  std::string_view body = skip(whole.substr(2), isPaper ? " \t\r\n*/!" : "");
  const std::size_t start = comment.end - body.size();
  if (whole.starts_with("/*") && body.ends_with("*/"))
    body = body.substr(0, body.find_last_not_of('*', body.size() - 2) + 1);
  const auto locate = [&](std::size_t begin, std::size_t end) {
    return Extent{comment.file, static_cast<std::uint32_t>(start + begin),
                  static_cast<std::uint32_t>(start + end)};
  };
  std::vector<Token> tokens = Lexer(body, isPaper && hasStarMargin(body), locate).run();
  tokens.push_back({.extent = locate(body.size(), body.size())});
  return tokens;
}

std::vector<Token> lexText(std::string_view text, const Extent& use) {
  std::vector<Token> tokens =
      Lexer(text, false, [&](std::size_t, std::size_t) { return use; }).run();
  for (Token& token : tokens)
    token.fromMacro = true;
  return tokens;
}

} // namespace invgen::frontend::acsl
