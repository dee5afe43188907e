#include "frontend/acsl/TermParser.h"

#include <algorithm>
#include <array>

namespace invgen::frontend::acsl {

namespace {

constexpr auto predicateClauses = std::to_array<std::pair<std::string_view, Item::Kind>>({
    {"assert", Item::Kind::Assert},
    {"check", Item::Kind::Assert},
    {"requires", Item::Kind::Requires},
    {"ensures", Item::Kind::Ensures},
    {"assumes", Item::Kind::Assumes},
    {"loop invariant", Item::Kind::LoopInvariant},
});

constexpr std::string_view uncheckedClauses = "terminates decreases allocates frees";
constexpr std::string_view uncheckedLoopClauses = "variant allocates frees pragma unroll";
constexpr std::string_view unsupportedClauses =
    "ghost admit inductive type global invariant model volatile exits breaks continues returns for";

class ItemParser {
public:
  explicit ItemParser(TermParser terms) : terms_(std::move(terms)) {}

  std::vector<Item> paper() {
    while (!terms_.atEnd()) {
      const std::string keyword = lowerCase(terms_.peek().text);
      if (!isOneOf(keyword, "pre post"))
        terms_.fail("an operator or the end of the comment");
      terms_.next();
      terms_.expect(":");
      do
        addPredicate(keyword == "pre" ? Item::Kind::Pre : Item::Kind::Post);
      while ((terms_.accept(";") || terms_.accept(",")) && !terms_.atEnd() &&
             terms_.peek(1).text != ":");
    }
    return std::move(items_);
  }

  std::vector<Item> acsl() {
    while (!terms_.atEnd()) {
      if (!terms_.accept("axiomatic")) {
        item();
        continue;
      }
      terms_.word();
      terms_.expect("{");
      while (!terms_.accept("}"))
        item();
    }
    return std::move(items_);
  }

private:
  void item() {
    const Extent start = terms_.peek().extent;
    if (terms_.peek().kind != Token::Kind::Word)
      terms_.fail("a clause such as 'requires' or 'assert'");
    std::string keyword = terms_.word();
    const bool isLoop = keyword == "loop";
    const std::string last = isLoop ? terms_.word() : keyword;
    keyword = isLoop ? "loop " + last : keyword;
    if (keyword == "behavior") {
      items_.push_back({.kind = Item::Kind::Behavior, .name = terms_.word(), .extent = start});
      terms_.expect(":");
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
    // The last semicolon of a comment is easily forgotten, and nothing is lost without it.
    if (!terms_.atEnd())
      terms_.expect(";");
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
    else if (isOneOf(keyword, unsupportedClauses))
      throw InputError("'" + keyword + "' annotations are not supported", terms_.since(start));
    else
      throw InputError("unknown clause '" + keyword + "' in this annotation", terms_.since(start));
  }

  /// The names in `requires positive: x > 0`.
  void skipNames() {
    while (terms_.peek().kind == Token::Kind::Word && terms_.peek(1).text == ":") {
      terms_.next();
      terms_.next();
    }
  }

  void addPredicate(Item::Kind kind) {
    const TermPointer term = terms_.term();
    items_.push_back({.kind = kind, .terms = {term}, .extent = term->extent});
  }

  std::vector<TermPointer> list() {
    std::vector<TermPointer> result;
    do
      result.push_back(terms_.term());
    while (terms_.accept(","));
    return result;
  }

  void unchecked(const std::string& keyword, const Extent& start) {
    if (keyword == "loop pragma")
      terms_.word();
    skipNames();
    list();
    if (terms_.accept("for"))
      terms_.word();
    items_.push_back(
        {.kind = Item::Kind::Unchecked, .name = keyword, .extent = terms_.since(start)});
  }

  void assigns(Item::Kind kind, const Extent& start) {
    skipNames();
    items_.push_back({.kind = kind, .terms = list(), .extent = terms_.since(start)});
    if (const Extent from = terms_.peek().extent; terms_.accept("\\from")) {
      list();
      items_.push_back(
          {.kind = Item::Kind::Unchecked, .name = "\\from", .extent = terms_.since(from)});
    }
  }

  void behaviorList(Item::Kind kind, const Extent& start) {
    terms_.expect("behaviors");
    Item result{.kind = kind};
    if (terms_.peek().kind == Token::Kind::Word)
      result.terms = list();
    result.extent = terms_.since(start);
    items_.push_back(std::move(result));
  }

  void logic(bool isPredicate, const Extent& start) {
    Item result{.kind = Item::Kind::Logic};
    result.result = isPredicate ? TypeName{{"boolean"}, 0, start} : terms_.typeName();
    result.extent = terms_.peek().extent;
    result.name = terms_.word();
    result.readsMemory = terms_.labels() > 0;
    if (terms_.accept("(") && !terms_.accept(")")) {
      result.parameters = terms_.binders();
      terms_.expect(")");
    }
    if (terms_.accept("=")) {
      result.terms = {terms_.term()};
    } else if (terms_.accept("reads")) {
      result.readsMemory |= list().front()->text != "\\nothing";
    }
    items_.push_back(std::move(result));
  }

  void axiom(Item::Kind kind) {
    const std::string name = terms_.word();
    terms_.labels();
    terms_.expect(":");
    addPredicate(kind);
    items_.back().name = name;
  }

  TermParser terms_;
  std::vector<Item> items_;
};

} // namespace

std::vector<Item> parse(const std::vector<Token>& tokens, Style style,
                        const std::function<bool(const std::string&)>& isTypedef) {
  ItemParser parser(TermParser(tokens, style, isTypedef));
  return style == Style::Paper ? parser.paper() : parser.acsl();
}

} // namespace invgen::frontend::acsl
