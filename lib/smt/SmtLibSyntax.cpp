#include "smt/SmtLibSyntax.h"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace invgen::smt {
namespace {

bool isDigit(char c) { return c >= '0' && c <= '9'; }

bool isSymbolCharacter(char c) {
  return isDigit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
         std::string_view("~!@$%^&*_-+=<>.?/").find(c) != std::string_view::npos;
}

class Parser {
public:
  explicit Parser(std::string_view text) : rest_(text) {}

  std::vector<SExpression> parseAll() {
    checkLimit(rest_.size(), limits::bytes, "bytes in the file", position_);
    if (rest_.starts_with("\xFF\xFE") || rest_.starts_with("\xFE\xFF"))
      throw InputError(position_, "the file is UTF-16; save it as UTF-8");
    if (rest_.starts_with("\xEF\xBB\xBF"))
      rest_.remove_prefix(3);
    std::vector<SExpression> result;
    while (skipBlanks())
      result.push_back(parse(0));
    return result;
  }

private:
  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    for (const char c : taken)
      position_ = c == '\n' ? Position{position_.line + 1, 1}
                            : Position{position_.line, position_.column + 1};
    return taken;
  }

  /// Whether anything follows.
  bool skipBlanks() {
    while (true) {
      take(rest_.find_first_not_of(" \t\r\n"));
      if (!rest_.starts_with(';'))
        return !rest_.empty();
      take(rest_.find_first_of("\r\n"));
    }
  }

  SExpression parse(std::size_t depth) {
    SExpression result{.position = position_};
    if (rest_.front() != '(')
      return parseToken();
    checkLimit(depth + 1, limits::nesting, "levels of nesting", position_);
    take(1);
    while (skipBlanks() && rest_.front() != ')')
      result.items.push_back(parse(depth + 1));
    if (take(1).empty())
      throw InputError(result.position, "this '(' is never closed");
    return result;
  }

  SExpression parseToken() {
    using enum SExpression::Kind;
    const Position start = position_;
    const char first = rest_.front();
    if (first == '|' || first == '"') {
      const std::size_t end = rest_.find(first, 1);
      if (end == std::string_view::npos)
        throw InputError(start, fmt::format("this '{}' is never closed", first));
      return {first == '|' ? Symbol : String, start, std::string(take(end + 1).substr(1, end - 1))};
    }
    if (first != ':' && !isSymbolCharacter(first))
      throw InputError(start, first > ' ' && first <= '~'
                                  ? fmt::format("unexpected '{}'", first)
                                  : fmt::format("unexpected byte 0x{:02X}", first & 0xFF));
    const auto* end = std::find_if_not(rest_.begin() + 1, rest_.end(), isSymbolCharacter);
    const std::string text(take(end - rest_.begin()));
    if (first == ':')
      return {Keyword, start, text};
    // The standard has no negative literals, but people write them.
    const bool isNumber = isDigit(first) || (first == '-' && text.size() > 1 && isDigit(text[1]));
    return {isNumber ? Number : Symbol, start, text};
  }

  std::string_view rest_;
  Position position_;
};

} // namespace

std::string_view SExpression::head() const {
  return !items.empty() && items[0].kind == Kind::Symbol ? items[0].text : std::string_view();
}

const std::string& SExpression::symbol() const {
  if (kind != Kind::Symbol)
    throw InputError(position, "expected a symbol");
  return text;
}

const std::vector<SExpression>& SExpression::list() const {
  if (!isList())
    throw InputError(position, "expected '('");
  return items;
}

void SExpression::expectShape(std::size_t size, std::string_view form) const {
  if (!isList() || items.size() != size)
    throw InputError(position, fmt::format("expected {}", form));
}

std::vector<SExpression> parseSExpressions(std::string_view text) {
  return Parser(text).parseAll();
}

std::string quoteSymbol(const std::string& symbol) {
  constexpr std::array reserved{"!", "_", "as", "exists", "forall", "let", "match", "par"};
  const bool plain = !symbol.empty() && !isDigit(symbol[0]) && symbol[0] != '-' &&
                     std::ranges::all_of(symbol, isSymbolCharacter) &&
                     std::ranges::find(reserved, symbol) == reserved.end();
  return plain ? symbol : "|" + symbol + "|";
}

void checkLimit(std::size_t amount, std::size_t limit, std::string_view what, Position position) {
  if (amount > limit)
    throw InputError(position, fmt::format("the limit of {} {} is exceeded", limit, what));
}

} // namespace invgen::smt
