#include "frontend/acsl/Macros.h"

#include "frontend/Limits.h"

#include <algorithm>

namespace invgen::frontend::acsl {

namespace {

using Tokens = std::vector<Token>;

/// Keeps the tokens still to be read on a stack. An End that names a macro marks where its
/// expansion stops, and so where it may be expanded again.
class Expander {
public:
  explicit Expander(const MacroTable& table) : table_(&table) {}

  Tokens expand(const Tokens& tokens, unsigned depth = 0) {
    if (depth > limits::annotationNesting && !tokens.empty())
      throw InputError("macros in this annotation are nested past the limit of " +
                           std::to_string(limits::annotationNesting),
                       tokens.front().extent);
    Tokens pending(tokens.rbegin(), tokens.rend());
    Tokens result;
    while (hasNext(pending)) {
      const Token token = pop(pending);
      const std::optional<Macro> macro = lookUp(token);
      const bool isCalled = macro && hasNext(pending) && pending.back().text == "(";
      if (!macro || (macro->parameters && !isCalled)) {
        result.push_back(token);
        continue;
      }
      Extent use = token.extent;
      const auto arguments =
          macro->parameters ? readArguments(pending, *macro, use) : std::vector<Tokens>{};
      const Tokens body = substitute(token.text, *macro, arguments, use, depth);
      active_.insert(token.text);
      pending.push_back({.text = token.text, .fromMacro = true});
      pending.insert(pending.end(), body.rbegin(), body.rend());
    }
    return result;
  }

private:
  [[nodiscard]] std::optional<Macro> lookUp(const Token& token) const {
    if (token.kind != Token::Kind::Word || token.text == "assert" || active_.contains(token.text))
      return std::nullopt;
    return (*table_)(token.text);
  }

  bool hasNext(Tokens& pending) {
    while (!pending.empty() && pending.back().kind == Token::Kind::End &&
           pending.back().fromMacro) {
      active_.erase(pending.back().text);
      pending.pop_back();
    }
    return !pending.empty();
  }

  void count(std::size_t tokens, const Extent& extent) {
    work_ += tokens;
    if (work_ > 4 * limits::annotationSize)
      throw InputError("this annotation expands past the limit of " +
                           std::to_string(limits::annotationSize) + " tokens",
                       extent);
  }

  Token pop(Tokens& pending) {
    Token token = std::move(pending.back());
    pending.pop_back();
    count(1 + token.text.size() / 16, token.extent);
    return token;
  }

  std::vector<Tokens> readArguments(Tokens& pending, const Macro& macro, Extent& use) {
    const std::size_t expected = macro.parameters->size();
    std::vector<Tokens> arguments(1);
    pop(pending);
    for (unsigned open = 1;;) {
      if (!hasNext(pending) || pending.back().kind == Token::Kind::End)
        throw InputError("the arguments of this macro lack a ')'", use);
      const Token token = pop(pending);
      open += token.text == "(" ? 1 : 0;
      if (token.text == ")" && --open == 0) {
        use.end = std::max(use.end, token.extent.end);
        break;
      }
      if (token.text == "," && open == 1 && !(macro.isVariadic && arguments.size() == expected))
        arguments.emplace_back();
      else
        arguments.back().push_back(token);
    }
    if (expected == 0 && arguments.size() == 1 && arguments[0].empty())
      arguments.clear();
    if (macro.isVariadic && arguments.size() + 1 == expected)
      arguments.emplace_back();
    if (arguments.size() != expected)
      throw InputError("this macro takes " + std::to_string(expected) + " arguments", use);
    return arguments;
  }

  Tokens substitute(const std::string& name, const Macro& macro,
                    const std::vector<Tokens>& arguments, const Extent& use, unsigned depth) {
    const Tokens body = lexText(macro.body, use);
    const Words parameters = macro.parameters.value_or(Words());
    Tokens result;
    for (std::size_t i = 0; i < body.size(); ++i) {
      if (body[i].text == "##")
        continue;
      const bool pastedToLast = i > 0 && body[i - 1].text == "##";
      const bool pasted = pastedToLast || (i + 1 < body.size() && body[i + 1].text == "##");
      Tokens piece{body[i]};
      if (const auto found = std::ranges::find(parameters, body[i].text); found != parameters.end())
        piece = pasted ? arguments[found - parameters.begin()]
                       : expand(arguments[found - parameters.begin()], depth + 1);
      if (pastedToLast && !piece.empty() && !result.empty()) {
        const Tokens joined = lexText(pop(result).text + piece.front().text, use);
        piece.insert(piece.erase(piece.begin()), joined.begin(), joined.end());
      }
      count(piece.size(), use);
      for (Token& token : piece) {
        token.extent = use;
        // The digits of DBL_MAX and its like only approximate the double that is meant.
        if (token.kind == Token::Kind::Number &&
            isOneOf(name, "__DBL_MAX__ __DBL_MIN__ __DBL_EPSILON__ __DBL_DENORM_MIN__"))
          token.text += "d";
        result.push_back(std::move(token));
      }
    }
    return result;
  }

  const MacroTable* table_;
  std::set<std::string> active_;
  std::size_t work_ = 0;
};

} // namespace

std::vector<Token> expandMacros(const std::vector<Token>& tokens, const MacroTable& table) {
  return Expander(table).expand(tokens);
}

} // namespace invgen::frontend::acsl
