#pragma once

#include "frontend/acsl/Syntax.h"

namespace invgen::frontend::acsl {

/// Reads terms and types from tokens that end in an End, by ACSL's precedence. Throws InputError.
class TermParser {
public:
  TermParser(const std::vector<Token>& tokens, Style style,
             std::function<bool(const std::string&)> isTypedef)
      : tokens_(&tokens), style_(style), isTypedef_(std::move(isTypedef)) {}

  TermPointer term();
  TypeName typeName();
  /// `integer i, j, real x`
  std::vector<Binder> binders();
  /// `{K, L}`, if that comes next.
  std::vector<std::string> labels();

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
  [[nodiscard]] bool atEnd() const { return peek().kind == Token::Kind::End; }
  /// From `start` through the last token read.
  [[nodiscard]] Extent since(const Extent& start) const;
  const Token& next();
  bool accept(std::string_view text);
  void expect(std::string_view text);
  std::string word();
  [[noreturn]] void fail(const std::string& expected) const;

private:
  /// Counts the parser's own recursion for as long as it lives.
  class Descent;

  TermPointer binary(std::size_t level);
  TermPointer comparison();
  TermPointer membership(const TermPointer& element);
  TermPointer unary();
  TermPointer postfix();
  TermPointer primary();
  TermPointer binding();
  TermPointer termOrRange();
  [[nodiscard]] bool startsType(std::size_t ahead) const;
  [[nodiscard]] bool atPower() const;
  [[nodiscard]] TermPointer make(Term term, const Extent& start) const;

  const std::vector<Token>* tokens_;
  Style style_;
  std::function<bool(const std::string&)> isTypedef_;
  std::size_t position_ = 0;
  unsigned depth_ = 0;
};

} // namespace invgen::frontend::acsl
