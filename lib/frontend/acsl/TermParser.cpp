#include "frontend/acsl/TermParser.h"

#include "frontend/Limits.h"

#include <algorithm>
#include <array>

namespace invgen::frontend::acsl {

namespace {

constexpr std::string_view comparisons = "< <= > >= == !=";
/// The binary operators, loosest first.
constexpr auto levels = std::to_array<std::string_view>(
    {"<==>", "==>", "||", "^^", "&&", "|", "^", "&", comparisons, "<< >>", "+ -", "* / %"});
constexpr std::size_t shiftLevel = 9;

constexpr std::string_view typeWords =
    "void _Bool char short int long signed unsigned float double";
constexpr std::string_view logicTypes = "integer real boolean";
constexpr std::string_view qualifiers = "const volatile";
constexpr std::string_view tags = "struct union enum";

InputError tooDeep(unsigned limit, const Extent& extent) {
  return {"this annotation is nested past the limit of " + std::to_string(limit), extent};
}

} // namespace

class TermParser::Descent {
public:
  explicit Descent(TermParser& parser) : depth_(&parser.depth_) {
    if (++*depth_ > limits::annotationNesting)
      throw tooDeep(limits::annotationNesting, parser.peek().extent);
  }
  ~Descent() { --*depth_; }

private:
  unsigned* depth_;
};

const Token& TermParser::peek(std::size_t ahead) const {
  return (*tokens_)[std::min(position_ + ahead, tokens_->size() - 1)];
}

const Token& TermParser::next() {
  const Token& token = peek();
  position_ += atEnd() ? 0 : 1;
  return token;
}

Extent TermParser::since(const Extent& start) const {
  return position_ == 0 ? start : start.through((*tokens_)[position_ - 1].extent);
}

bool TermParser::accept(std::string_view text) {
  if (peek().text != text)
    return false;
  next();
  return true;
}

void TermParser::expect(std::string_view text) {
  if (!accept(text))
    fail("'" + std::string(text) + "'");
}

std::string TermParser::word() {
  if (peek().kind != Token::Kind::Word)
    fail("a name");
  return next().text;
}

void TermParser::fail(const std::string& expected) const {
  std::string found = atEnd() ? "the end of the comment" : "'" + peek().text + "'";
  if (peek().text == "=")
    found += "; equality is '=='";
  throw InputError("expected " + expected + " in this annotation, found " + found, peek().extent);
}

TermPointer TermParser::make(Term term, const Extent& start) const {
  term.extent = since(start);
  for (const TermPointer& operand : term.operands)
    term.depth = std::max(term.depth, operand->depth + 1);
  if (term.depth > limits::nesting)
    throw tooDeep(limits::nesting, term.extent);
  return std::make_shared<const Term>(std::move(term));
}

bool TermParser::startsType(std::size_t ahead) const {
  const std::string& text = peek(ahead).text;
  if (peek(ahead).kind != Token::Kind::Word)
    return false;
  // `real` is a fine name for a C variable, so `(real * 2)` is no cast.
  if (isOneOf(text, logicTypes))
    return peek(ahead + 1).text == ")" || peek(ahead + 1).kind == Token::Kind::Word;
  return isOneOf(text, typeWords) || isOneOf(text, qualifiers) || isOneOf(text, tags) ||
         isTypedef_(text);
}

TypeName TermParser::typeName() {
  TypeName type{.extent = peek().extent};
  while (true) {
    const std::string& text = peek().text;
    if (isOneOf(text, qualifiers)) {
      next();
    } else if (isOneOf(text, tags)) {
      type.words.push_back(next().text);
      type.words.push_back(word());
    } else if (isOneOf(text, typeWords) || (type.words.empty() && startsType(0))) {
      type.words.push_back(next().text);
    } else if (!type.words.empty() && type.pointers < limits::annotationNesting && accept("*")) {
      ++type.pointers;
    } else {
      break;
    }
  }
  if (type.words.empty())
    fail("a type");
  type.extent = since(type.extent);
  return type;
}

std::vector<Binder> TermParser::binders() {
  std::vector<Binder> result;
  do {
    TypeName type = result.empty() || startsType(0) ? typeName() : result.back().type;
    result.push_back({std::move(type), word()});
    if (accept("[")) {
      expect("]");
      ++result.back().type.pointers;
    }
  } while (accept(","));
  return result;
}

std::vector<std::string> TermParser::labels() {
  std::vector<std::string> names;
  if (!accept("{"))
    return names;
  do
    names.push_back(word());
  while (accept(","));
  expect("}");
  return names;
}

TermPointer TermParser::term() {
  const Descent descent(*this);
  const Extent start = peek().extent;
  TermPointer condition = binary(0);
  if (!accept("?"))
    return condition;
  const TermPointer then = term();
  expect(":");
  return make({Term::Kind::Conditional, "", {condition, then, term()}}, start);
}

TermPointer TermParser::binary(std::size_t level) {
  if (level == levels.size())
    return unary();
  if (levels[level] == comparisons)
    return comparison();
  const Extent start = peek().extent;
  TermPointer left = binary(level + 1);
  while (isOneOf(peek().text, levels[level])) {
    const Descent descent(*this);
    const std::string symbol = next().text;
    const TermPointer right = binary(symbol == "==>" ? level : level + 1);
    left = make({Term::Kind::Binary, symbol, {left, right}}, start);
  }
  return left;
}

/// `a < b <= c` is `a < b && b <= c`.
TermPointer TermParser::comparison() {
  const Extent start = peek().extent;
  TermPointer left = binary(shiftLevel);
  if (accept("\\in") || (style_ == Style::Paper && accept("in")))
    return membership(left);
  TermPointer chain;
  std::set<char> directions;
  while (isOneOf(peek().text, comparisons)) {
    const Token& symbol = next();
    if (symbol.text != "==")
      directions.insert(symbol.text[0]);
    if (chain && (directions.size() > 1 || directions.contains('!')))
      throw InputError("chained comparisons must all point one way; add parentheses or '&&'",
                       symbol.extent);
    const TermPointer right = binary(shiftLevel);
    const TermPointer link = make({Term::Kind::Binary, symbol.text, {left, right}}, start);
    chain = chain ? make({Term::Kind::Binary, "&&", {chain, link}}, start) : link;
    left = right;
  }
  return chain ? chain : left;
}

/// The paper's `[a, b]`, or ACSL's `(a .. b)`.
TermPointer TermParser::membership(const TermPointer& element) {
  const bool isInterval = accept("[");
  if (!isInterval)
    expect("(");
  const TermPointer low = term();
  expect(isInterval ? "," : "..");
  const TermPointer high = term();
  expect(isInterval ? "]" : ")");
  const Extent& start = element->extent;
  const TermPointer above = make({Term::Kind::Binary, "<=", {low, element}}, start);
  const TermPointer below = make({Term::Kind::Binary, "<=", {element, high}}, start);
  return make({Term::Kind::Binary, "&&", {above, below}}, start);
}

/// Within a macro, `^` keeps C's meaning.
bool TermParser::atPower() const {
  return style_ == Style::Paper && peek().text == "^" && !peek().fromMacro;
}

TermPointer TermParser::unary() {
  const Descent descent(*this);
  const Extent start = peek().extent;
  if (isOneOf(peek().text, "- + ! ~ * &")) {
    const std::string symbol = next().text;
    return make({Term::Kind::Unary, symbol, {unary()}}, start);
  }
  const bool isSize = accept("sizeof");
  if (peek().text == "(" && startsType(1)) {
    next();
    Term result{.kind = isSize ? Term::Kind::SizeOf : Term::Kind::Cast, .type = typeName()};
    expect(")");
    if (!isSize)
      result.operands = {unary()};
    return make(std::move(result), start);
  }
  if (isSize)
    return make({Term::Kind::SizeOf, "", {unary()}}, start);
  TermPointer base = postfix();
  if (!atPower())
    return base;
  next();
  return make({Term::Kind::Binary, "**", {base, unary()}}, start);
}

TermPointer TermParser::postfix() {
  const Extent start = peek().extent;
  TermPointer result = primary();
  while (isOneOf(peek().text, "[ . ->")) {
    const std::string symbol = next().text;
    if (symbol == "[") {
      const TermPointer index = termOrRange();
      expect("]");
      result = make({Term::Kind::Index, "", {result, index}}, start);
      continue;
    }
    if (symbol == "->")
      result = make({Term::Kind::Unary, "*", {result}}, start);
    result = make({Term::Kind::Member, word(), {result}}, start);
  }
  return result;
}

TermPointer TermParser::termOrRange() {
  const Extent start = peek().extent;
  TermPointer low = peek().text == ".." ? make({}, start) : term();
  if (!accept(".."))
    return low;
  const TermPointer high = isOneOf(peek().text, ") ]") ? make({}, start) : term();
  return make({Term::Kind::Range, "", {low, high}}, start);
}

TermPointer TermParser::binding() {
  const Token& keyword = next();
  Term result{.kind = Term::Kind::Quantifier, .text = keyword.text};
  if (keyword.text == "\\let") {
    result = {.kind = Term::Kind::Let, .text = word()};
    expect("=");
    result.operands = {term()};
  } else {
    result.binders = binders();
  }
  expect(";");
  result.operands.push_back(term());
  return make(std::move(result), keyword.extent);
}

TermPointer TermParser::primary() {
  const Token& token = peek();
  if (token.kind == Token::Kind::Number || token.kind == Token::Kind::Character)
    return make({token.kind == Token::Kind::Number ? Term::Kind::Number : Term::Kind::Character,
                 next().text},
                token.extent);
  if (accept("(")) {
    const TermPointer inner = termOrRange();
    expect(")");
    return make(*inner, token.extent);
  }
  if (isOneOf(token.text, "\\forall \\exists \\let \\lambda"))
    return binding();
  if (token.kind != Token::Kind::Word)
    fail("a term");
  Term result{Term::Kind::Name, next().text};
  result.labels = labels();
  if (accept("(")) {
    result.kind = Term::Kind::Call;
    while (!accept(")")) {
      if (!result.operands.empty())
        expect(",");
      result.operands.push_back(term());
    }
  }
  return make(std::move(result), token.extent);
}

} // namespace invgen::frontend::acsl
