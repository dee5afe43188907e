#pragma once

#include "frontend/syntax/Conventions.h"

#include <clang/Lex/PPCallbacks.h>
#include <clang/Lex/Token.h>

namespace clang {
class MacroInfo;
class Preprocessor;
} // namespace clang

namespace invgen::frontend {

class Sources;

Words parametersOf(const clang::MacroInfo& macro);

/// Makes other tools' assertions, such as `configASSERT`, into ours while the file is preprocessed.
///
/// It only adds a check. The project's macro or function still runs as it is defined, so whatever
/// that does, or does not do with the argument, stays part of the program.
class AssertionRewriter : public clang::PPCallbacks {
public:
  /// Before the preprocessor has started.
  AssertionRewriter(TranslationUnit& unit, clang::Preprocessor& preprocessor, Sources& sources);

  void MacroExpands(const clang::Token& name, const clang::MacroDefinition& definition,
                    clang::SourceRange use, const clang::MacroArgs* arguments) override;
  /// Sees each token on its way to the parser, to find the calls of functions.
  void watch(const clang::Token& token);

  [[nodiscard]] bool isAtFileScope() const { return braces_ == 0; }

  /// The parameter of the macro through which an argument passes that may not be compiled.
  static constexpr std::string_view disabledParameter = "__invgen_disabled_argument";

private:
  [[nodiscard]] CheckWord meaningOf(const clang::IdentifierInfo& name) const;
  [[nodiscard]] clang::tok::TokenKind kindAfter(clang::SourceLocation location) const;
  /// Whether the last token makes a name after it a member, or one that is being declared.
  [[nodiscard]] bool precedesDeclarator() const;
  const clang::MacroInfo& originalOf(const clang::MacroInfo& macro);

  void followAlias(const clang::MacroInfo& macro, CheckWord meaning, clang::SourceRange use);
  /// The new body of a macro, or nothing if it stays as it is.
  std::optional<std::string> checkingBody(const clang::MacroInfo& macro, CheckWord meaning,
                                          clang::SourceRange use);
  /// The tokens of a macro with those inside it expanded, and its first parameter as `$`.
  [[nodiscard]] Words expansionOf(const clang::MacroInfo& macro) const;
  void replaceBody(clang::MacroInfo& macro, const std::string& body);
  void checkFirstArgument(const clang::Token& name, const clang::Token& parenthesis);

  TranslationUnit* unit_;
  clang::Preprocessor* preprocessor_;
  Sources* sources_;
  /// The definitions of the macros that have been changed.
  std::map<const clang::MacroInfo*, const clang::MacroInfo*> originals_;
  std::map<std::string, std::vector<clang::Token>> bodies_;
  /// After `#define ASSERT check`, the name `check`.
  std::map<const clang::IdentifierInfo*, CheckWord> aliases_;
  std::set<const clang::IdentifierInfo*> declared_;
  clang::Token last_{};
  /// The assertion that a parenthesis would call now.
  std::optional<clang::Token> callee_;
  /// The last tokens are `(` or `(*`, and perhaps a callee. They begin an operand.
  bool isInOperand_ = false;
  int braces_ = 0;
};

} // namespace invgen::frontend
