#pragma once

#include "frontend/build/FloatRules.h"
#include "frontend/clang/Sources.h"

#include <clang/Basic/TokenKinds.h>
#include <clang/Lex/PPCallbacks.h>

namespace clang {
class ASTContext;
class MacroInfo;
} // namespace clang

namespace invgen::frontend {

/// Makes Clang's preprocessor pass for the build's, and notes where the code shows a difference.
///
/// The C library's headers would answer another compiler's macros with extensions that Clang
/// lacks. So they see Clang's own macros, and all other code sees those of the build.
class BuildWatcher : public clang::PPCallbacks {
public:
  BuildWatcher(TranslationUnit& unit, Build& build, Sources& sources,
               clang::Preprocessor& preprocessor);

  /// Takes each token on its way to the parser.
  void see(const clang::Token& token);
  /// Completes the unit's target, once the file is parsed.
  void finish(const clang::ASTContext& context);

  void FileChanged(clang::SourceLocation location, FileChangeReason,
                   clang::SrcMgr::CharacteristicKind, clang::FileID) override;
  void MacroUndefined(const clang::Token& name, const clang::MacroDefinition& definition,
                      const clang::MacroDirective*) override;
  void MacroExpands(const clang::Token& name, const clang::MacroDefinition& definition,
                    clang::SourceRange, const clang::MacroArgs*) override;
  void If(clang::SourceLocation location, clang::SourceRange, ConditionValueKind) override;
  void Elif(clang::SourceLocation location, clang::SourceRange, ConditionValueKind value,
            clang::SourceLocation) override;
  void Ifdef(clang::SourceLocation location, const clang::Token&,
             const clang::MacroDefinition&) override;
  void Ifndef(clang::SourceLocation location, const clang::Token&,
              const clang::MacroDefinition&) override;
  using PPCallbacks::Elifdef;
  void Elifdef(clang::SourceLocation location, const clang::Token&,
               const clang::MacroDefinition&) override;
  using PPCallbacks::Elifndef;
  void Elifndef(clang::SourceLocation location, const clang::Token&,
                const clang::MacroDefinition&) override;
  void PragmaDirective(clang::SourceLocation, clang::PragmaIntroducerKind) override;

private:
  void predefine();
  [[nodiscard]] bool isGiven(std::string_view macro) const;
  void checkCondition(clang::SourceLocation directive);
  void checkTested(const std::string& name, clang::SourceLocation location);
  void checkFastType(const clang::Token& name);
  /// Warns once of each name.
  void doubt(const std::string& name, const std::string& message, clang::SourceLocation location);
  void doubtMacro(const std::string& name, clang::SourceLocation location);
  void checkAttributeName(const clang::Token& name);
  void seeAttribute(const clang::Token& token);

  TranslationUnit* unit_;
  Build* build_;
  Sources* sources_;
  clang::Preprocessor* preprocessor_;
  ProcessorMacros processor_;
  /// For each macro that differs, the definition that is not in force. Null for none.
  std::map<std::string, clang::MacroInfo*> otherView_;
  /// Those of them that still have Clang's definition.
  std::set<std::string> unreplaced_;
  std::set<std::string> doubted_;
  bool isInLibrary_ = false;
  clang::tok::TokenKind previous_ = clang::tok::unknown;
  /// Whether an attribute has begun in this declaration.
  bool isAfterAttribute_ = false;
  /// The parentheses that are open in `__attribute__((...))`, and nothing outside one.
  std::optional<int> attributeDepth_;
  /// The attribute that is being read, as a pragma.
  std::string attribute_;
};

} // namespace invgen::frontend
