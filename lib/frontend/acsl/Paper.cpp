#include "frontend/acsl/Paper.h"

#include "frontend/acsl/Syntax.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>
#include <array>
#include <span>

namespace invgen::frontend::acsl {

namespace {

using Lines = std::span<const Extent>;
constexpr auto nowhere = std::string_view::npos;
constexpr std::string_view spaces = " \t\r\f\v";
/// Each shorter reading of a clause is parsed anew, so only this many are tried.
constexpr std::size_t mostReadings = 32;

constexpr auto relations = std::to_array<std::string_view>(
    {"<", "=", "&&", "||", "\\result", "≤", "≥", "≠", "≡", "∧", "∨", "⇒", "⇔", "∈"});
/// A line that begins so can only go on with the one above.
constexpr auto connectives = std::to_array<std::string_view>(
    {"&&",    "||",        "^^",      "==",        "!=",        "<=",      ">=",
     "< ",    "> ",        "∧",       "∨",         "⇒",         "⇔",       "≤",
     "≥",     "or ",       "unless ", "except ",   "Unless ",   "Except ", "if ",
     "when ", "whenever ", "only ",   "provided ", "otherwise", "else "});

Extent after(Extent extent, std::size_t bytes) {
  extent.begin += std::min<std::size_t>(bytes, extent.end - extent.begin);
  return extent;
}

/// Up to where another extent begins.
Extent upTo(Extent extent, const Extent& next) {
  extent.end = next.begin;
  return extent;
}

Extent past(const Extent& extent, std::string_view characters) {
  return after(extent, bytesOf(extent).find_first_not_of(characters));
}

Extent trimmed(Extent extent, std::string_view characters = spaces) {
  extent = past(extent, spaces);
  extent.end = extent.begin + bytesOf(extent).find_last_not_of(characters) + 1;
  return extent;
}

bool hasRelation(std::string_view text) {
  for (std::size_t at = text.find('>', 1); at != nowhere; at = text.find('>', at + 1))
    if (text[at - 1] != '-')
      return true;
  return std::ranges::any_of(relations, [&](auto sign) { return text.find(sign) != nowhere; });
}

/// Prose compares nothing, or has two words in a row.
bool readsAsProse(std::string_view text) {
  if (text.find("\\forall") != nowhere || text.find("\\exists") != nowhere)
    return false;
  for (std::size_t at = 1; at + 1 < text.size(); ++at)
    if (text[at] == ' ' && llvm::isAlpha(text[at + 1]) &&
        (llvm::isAlnum(text[at - 1]) || text[at - 1] == '.' || text[at - 1] == ')'))
      return true;
  return !hasRelation(text);
}

bool isBlank(const Extent& line) {
  const std::string_view text = bytesOf(line);
  return text.empty() || (text.size() > 2 && text.find_first_not_of("-=*/+#~_ ") == nowhere);
}

bool isBullet(const Extent& line) {
  return isOneOf(bytesOf(line).substr(0, bytesOf(line).find(' ')), "- * +");
}

bool goesOn(const Extent& line) {
  return std::ranges::any_of(connectives, [&](auto one) { return bytesOf(line).starts_with(one); });
}

/// Without delimiters and margins.
std::vector<Extent> linesOf(const Extent& comment) {
  const bool isBlock = bytesOf(comment).starts_with("/*");
  Extent rest = comment;
  if (isBlock && bytesOf(rest).size() >= 4) {
    rest.end -= 2;
    rest = trimmed(past(after(rest, 2), "*!<"), "*");
  }
  std::vector<Extent> lines;
  for (; rest.begin < rest.end; rest = after(rest, bytesOf(rest).find('\n')), ++rest.begin)
    lines.push_back(trimmed(upTo(rest, after(rest, bytesOf(rest).find('\n')))));
  const bool hasStars = std::ranges::all_of(lines, [&](const Extent& line) {
    return &line == lines.data() || bytesOf(line).empty() || bytesOf(line).front() == '*';
  });
  for (Extent& line : lines) {
    if (!isBlock)
      line = trimmed(past(past(line, "/"), "!<"));
    else if (hasStars && &line != lines.data())
      line = trimmed(past(line, "*"), bytesOf(line).ends_with("  *") ? " *" : "");
  }
  return lines;
}

/// The first `Pre:` or `Post:` of a line. Letter case does not matter at the line's start.
std::optional<Extent> findHeading(const Extent& line) {
  const std::string_view text = bytesOf(line);
  const std::size_t start = std::min(text.find_first_not_of("*/!<-# \t"), text.size());
  if (const std::size_t colon = text.find(':', start); colon != nowhere) {
    const Extent heading = upTo(after(line, start), after(line, colon + 1));
    if (isOneOf(lowerCase(bytesOf(trimmed(heading, ": \t"))), "pre post"))
      return heading;
  }
  const std::size_t at = std::min(
      {text.find(" Pre:"), text.find(" Post:"), text.find("\tPre:"), text.find("\tPost:")});
  if (at == nowhere)
    return std::nullopt;
  return upTo(after(line, at + 1), after(line, text.find(':', at) + 1));
}

/// The lines up to the first gap that no operator bridges, and no condition in the same column.
std::vector<Extent> paragraphOf(Lines lines) {
  std::vector<Extent> result;
  bool isAfterGap = false;
  for (const Extent& line : lines) {
    if (isBlank(line)) {
      isAfterGap = !result.empty();
      continue;
    }
    if (isAfterGap && !goesOn(line) &&
        (readsAsProse(line.text()) || line.place().column != result.front().place().column) &&
        std::string_view("&|=<>(+-*").find(bytesOf(result.back()).back()) == nowhere)
      break;
    result.push_back(line);
    isAfterGap = false;
  }
  return result;
}

bool parses(const std::vector<Token>& tokens, const NameTest& isTypedef) {
  try {
    return !parse(tokens, Style::Paper, isTypedef).empty();
  } catch (const InputError&) {
    return false;
  }
}

/// The names that stand where only a type can. Declarations are not known while comments are read.
std::set<std::string> apparentTypes(const std::vector<Token>& tokens) {
  std::set<std::string> names;
  for (std::size_t i = 1; i + 2 < tokens.size(); ++i) {
    const Token& operand = tokens[i + 2];
    const bool startsOperand = isOneOf(operand.text, "( ~ !") ||
                               (operand.kind < Token::Kind::Symbol && operand.text != "in");
    const bool isCast = (tokens[i + 1].text == ")" && startsOperand) ||
                        (tokens[i + 1].text == "*" && isOneOf(operand.text, ") *"));
    if (isOneOf(tokens[i - 1].text, "\\forall \\exists const") ||
        (tokens[i - 1].text == "(" && isCast) ||
        (tokens[i - 1].text == "," && tokens[i + 1].kind == Token::Kind::Word))
      names.insert(tokens[i].text);
  }
  return names;
}

/// Reads the lines under one heading.
class ClauseReader {
public:
  ClauseReader(const Extent& heading, const MacroTable& macros, std::vector<PaperClause>& clauses)
      : heading_(heading), macros_(&macros), clauses_(&clauses) {}

  void read(Lines all) {
    std::vector<Extent> lines = paragraphOf(all);
    // Under a heading on a line of its own, a dash is no minus sign.
    if (lines.empty() || !isBlank(all.front()) || !isBullet(lines.front())) {
      readClauses(lines);
      return;
    }
    for (auto item = lines.begin(); item != lines.end();) {
      const auto next = std::find_if(item + 1, lines.end(), isBullet);
      *item = trimmed(after(*item, 1));
      readClauses(paragraphOf({item, next}));
      item = next;
    }
  }

private:
  void readClauses(Lines lines) {
    for (std::size_t count = readClause(lines); count < lines.size(); count = readClause(lines)) {
      lines = lines.subspan(count);
      const std::string_view next = bytesOf(lines.front());
      const bool isCondition = hasRelation(next) && longestTerm(lines) > 0;
      // A line that is set under the condition is no remark.
      const bool isUnder =
          lines.front().place().column >= heading_.place().column + bytesOf(heading_).size();
      const bool addsProse = lowerCase(next).starts_with("and ") || next.starts_with("also ");
      // What may be a remark is never assumed.
      const bool mayBeRemark = lowerCase(bytesOf(heading_)).starts_with("pre") &&
                               lines.front().place().column <= heading_.place().column;
      if (isCondition && !addsProse && !mayBeRemark)
        continue;
      if (isCondition || addsProse || isUnder || !readsAsProse(next))
        clauses_->push_back({lines.front()});
      return;
    }
  }

  /// Gives the number of lines that it has dealt with.
  std::size_t readClause(Lines lines) {
    if (lines.empty()) {
      clauses_->push_back({heading_});
      return 0;
    }
    std::size_t count = longestTerm(lines);
    if (count > 0 && (count == lines.size() || !goesOn(lines[count]))) {
      clauses_->push_back({lines.front().through(lines[count - 1]), tokensOf(lines.first(count))});
      return count;
    }
    for (count = std::max<std::size_t>(count, 1); count < lines.size() && goesOn(lines[count]);)
      ++count;
    PaperClause clause{lines.front().through(lines[count - 1])};
    if (std::ranges::all_of(lines.first(count),
                            [](const Extent& line) { return !readsAsProse(line.text()); }))
      clause.tokens = tokensOf(lines.first(count));
    clauses_->push_back(std::move(clause));
    return lines.size();
  }

  /// The most lines that make a term, or 0.
  [[nodiscard]] std::size_t longestTerm(Lines lines) const {
    for (std::size_t count = lines.size(); count > 0; count = std::min(count - 1, mostReadings))
      if (isTerm(lines.first(count)))
        return count;
    return 0;
  }

  [[nodiscard]] bool isTerm(Lines lines) const {
    try {
      const std::vector<Token> tokens = tokensOf(lines);
      const std::set<std::string> types = apparentTypes(tokens);
      return parses(tokens, [&](const std::string& name) { return types.contains(name); });
    } catch (const InputError&) {
      return false;
    }
  }

  [[nodiscard]] std::vector<Token> tokensOf(Lines lines) const {
    std::vector<Token> tokens;
    for (const Extent& line : lines)
      std::ranges::move(lexExtent(line), std::back_inserter(tokens));
    if (!tokens.empty() && tokens.back().text == ".")
      tokens.pop_back();
    for (Token& token : tokens)
      if (const std::string word = lowerCase(token.text); isOneOf(word, "and or"))
        token = {Token::Kind::Symbol, word == "and" ? "&&" : "||", token.extent};
    tokens.push_back({.extent = after(lines.back(), nowhere)});
    std::vector<Token> result = lexExtent(heading_);
    std::ranges::move(expandMacros(tokens, *macros_), std::back_inserter(result));
    return result;
  }

  Extent heading_;
  const MacroTable* macros_;
  std::vector<PaperClause>* clauses_;
};

} // namespace

bool hasPaperHeading(const Extent& comment) {
  return bytesOf(comment).find(':') != nowhere &&
         std::ranges::any_of(linesOf(comment),
                             [](const Extent& line) { return findHeading(line).has_value(); });
}

Extent withFollowingLines(Extent comment) {
  const std::string_view text = comment.file->text();
  while (bytesOf(comment).starts_with("//") && text.find('\n', comment.end) != nowhere) {
    const std::size_t start =
        std::min(text.find_first_not_of(spaces, text.find('\n', comment.end) + 1), text.size());
    const std::string_view line = text.substr(start, text.find('\n', start) - start);
    if (!line.starts_with("//") || isAcsl(line))
      break;
    comment.end = start + line.size();
  }
  return comment;
}

std::vector<PaperClause> paperClauses(const Extent& comment, const MacroTable& macros) {
  std::vector<std::pair<Extent, std::vector<Extent>>> sections(1);
  std::vector<PaperClause> clauses;
  for (Extent line : linesOf(comment)) {
    // A heading in the comment of a line that is itself commented out is about that line.
    if (const std::optional<Extent> heading = findHeading(line);
        heading && bytesOf(upTo(line, *heading)).find("//") != nowhere) {
      clauses.push_back({after(line, heading->begin - line.begin), {}});
      continue;
    }
    while (const std::optional<Extent> heading = findHeading(line)) {
      sections.back().second.push_back(trimmed(upTo(line, *heading), "*/!<-#, \t"));
      sections.push_back({*heading, {}});
      line = trimmed(after(line, heading->end - line.begin));
    }
    sections.back().second.push_back(line);
  }
  for (const auto& [heading, lines] : std::span(sections).subspan(1))
    ClauseReader(heading, macros, clauses).read(lines);
  return clauses;
}

bool isProse(const PaperClause& clause, const NameTest& isTypedef, const NameTest& isDeclared) {
  const std::string text = clause.extent.text();
  const std::vector<Token>& tokens = clause.tokens;
  if (!parses(tokens, isTypedef))
    return readsAsProse(text);
  bool hasStrangeName = false;
  bool hasConjunction = false;
  for (std::size_t i = 2; i < tokens.size(); ++i) {
    const std::string& word = tokens[i].text;
    if (isOneOf(word, "\\forall \\exists \\let"))
      return false;
    hasConjunction |= isOneOf(lowerCase(tokens[i].extent.text()), "and or");
    hasStrangeName |= tokens[i].kind == Token::Kind::Word && !word.starts_with('\\') &&
                      !isOneOf(tokens[i - 1].text, ". -> struct union enum") &&
                      !isOneOf(lowerCase(word), "pre post in sizeof char short int long signed "
                                                "unsigned float double const void") &&
                      !isDeclared(word);
  }
  return hasStrangeName && (hasConjunction || !hasRelation(text));
}

} // namespace invgen::frontend::acsl
