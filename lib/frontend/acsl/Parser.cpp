#include "frontend/acsl/TermParser.h"

#include <algorithm>
#include <array>

namespace invgen::frontend::acsl {

namespace {

constexpr auto predicateClauses = std::to_array<std::pair<std::string_view, Item::Kind>>({
    {"assert", Item::Kind::Assert},
    {"requires", Item::Kind::Requires},
    {"ensures", Item::Kind::Ensures},
    {"assumes", Item::Kind::Assumes},
    {"loop invariant", Item::Kind::LoopInvariant},
});

constexpr std::string_view uncheckedClauses = "terminates decreases allocates frees";
constexpr std::string_view uncheckedLoopClauses = "variant allocates frees pragma unroll";
constexpr std::string_view unsupportedClauses =
    "admit inductive type global invariant model volatile exits breaks continues returns for";

class ItemParser : TermParser {
public:
  using TermParser::TermParser;

  std::vector<Item> paper() {
    while (!atEnd()) {
      const std::string keyword = lowerCase(peek().text);
      if (!isOneOf(keyword, "pre post"))
        fail("an operator or the end of the comment");
      next();
      expect(":");
      do
        addPredicate(keyword == "pre" ? Item::Kind::Pre : Item::Kind::Post);
      while ((accept(";") || accept(",")) && !atEnd() && peek(1).text != ":");
    }
    return std::move(items_);
  }

  std::vector<Item> acsl() {
    while (!atEnd()) {
      if (!accept("axiomatic")) {
        item();
        continue;
      }
      word();
      expect("{");
      while (!accept("}"))
        item();
    }
    return std::move(items_);
  }

private:
  /// After `check`, where `loop` might also be a variable.
  [[nodiscard]] bool startsCheckedClause() const {
    return isOneOf(peek().text, "requires ensures lemma") ||
           (peek().text == "loop" && peek(1).text == "invariant");
  }

  void item() {
    const Extent start = peek().extent;
    if (peek().kind != Token::Kind::Word)
      fail("a clause such as 'requires' or 'assert'");
    const bool isCheck = accept("check");
    std::string keyword = isCheck && !startsCheckedClause() ? "assert" : word();
    const bool isLoop = keyword == "loop";
    const std::string last = isLoop ? word() : keyword;
    keyword = isLoop ? "loop " + last : keyword;
    if (keyword == "behavior") {
      items_.push_back({.kind = Item::Kind::Behavior, .name = word(), .extent = start});
      expect(":");
      return;
    }
    const std::size_t first = items_.size();
    if (isOneOf(last, isLoop ? uncheckedLoopClauses : uncheckedClauses))
      unchecked(keyword, start);
    else if (last == "assigns")
      assigns(isLoop ? Item::Kind::LoopAssigns : Item::Kind::Assigns, start);
    else
      other(keyword, start);
    items_[first].keyword = start;
    items_[first].isOnlyChecked = isCheck;
    // The last semicolon of a comment is easily forgotten, and nothing is lost without it.
    if (!atEnd())
      expect(";");
  }

  void other(const std::string& keyword, const Extent& start) {
    for (const auto& [name, kind] : predicateClauses)
      if (keyword == name) {
        skipNames();
        addPredicate(kind);
        return;
      }
    if (isOneOf(keyword, "complete disjoint"))
      behaviorList(keyword == "complete" ? Item::Kind::Complete : Item::Kind::Disjoint, start);
    else if (isOneOf(keyword, "logic predicate"))
      logic(keyword == "predicate", start);
    else if (isOneOf(keyword, "axiom lemma"))
      axiom(keyword == "axiom" ? Item::Kind::Axiom : Item::Kind::Lemma);
    else if (keyword == "ghost")
      throw InputError("ghost code needs a comment of its own", since(start));
    else if (isOneOf(keyword, unsupportedClauses))
      throw InputError("'" + keyword + "' annotations are not supported", since(start));
    else
      throw InputError("unknown clause '" + keyword + "' in this annotation", since(start));
  }

  /// The names in `requires positive: x > 0`.
  void skipNames() {
    while (peek().kind == Token::Kind::Word && peek(1).text == ":") {
      next();
      next();
    }
  }

  void addPredicate(Item::Kind kind) {
    const TermPointer predicate = term();
    items_.push_back({.kind = kind, .terms = {predicate}, .extent = predicate->extent});
  }

  std::vector<TermPointer> list() {
    std::vector<TermPointer> result;
    do
      result.push_back(term());
    while (accept(","));
    return result;
  }

  void unchecked(const std::string& keyword, const Extent& start) {
    if (keyword == "loop pragma")
      word();
    skipNames();
    list();
    if (accept("for"))
      word();
    items_.push_back({.kind = Item::Kind::Unchecked, .name = keyword, .extent = since(start)});
  }

  void assigns(Item::Kind kind, const Extent& start) {
    skipNames();
    items_.push_back({.kind = kind, .terms = list(), .extent = since(start)});
    if (const Extent from = peek().extent; accept("\\from")) {
      list();
      items_.push_back({.kind = Item::Kind::Unchecked, .name = "\\from", .extent = since(from)});
    }
  }

  void behaviorList(Item::Kind kind, const Extent& start) {
    expect("behaviors");
    Item result{.kind = kind};
    if (peek().kind == Token::Kind::Word)
      result.terms = list();
    result.extent = since(start);
    items_.push_back(std::move(result));
  }

  void logic(bool isPredicate, const Extent& start) {
    Item result{.kind = Item::Kind::Logic};
    result.result = isPredicate ? TypeName{{"boolean"}, 0, start} : typeName();
    result.extent = peek().extent;
    result.name = word();
    result.labels = labels();
    result.readsMemory = !result.labels.empty();
    if (accept("(") && !accept(")")) {
      result.parameters = binders();
      expect(")");
    }
    if (accept("="))
      result.terms = {term()};
    else if (accept("reads"))
      result.readsMemory |= list().front()->text != "\\nothing";
    items_.push_back(std::move(result));
  }

  void axiom(Item::Kind kind) {
    const std::string name = word();
    std::vector<std::string> names = labels();
    expect(":");
    addPredicate(kind);
    items_.back().name = name;
    items_.back().labels = std::move(names);
  }

  std::vector<Item> items_;
};

} // namespace

std::vector<Item> parse(const std::vector<Token>& tokens, Style style,
                        const std::function<bool(const std::string&)>& isTypedef) {
  ItemParser parser(tokens, style, isTypedef);
  return style == Style::Paper ? parser.paper() : parser.acsl();
}

} // namespace invgen::frontend::acsl
