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
  using Location = clang::SourceLocation;
  using Macro = clang::MacroDefinition;

public:
  BuildWatcher(TranslationUnit& unit, Build& build, Sources& sources,
               clang::Preprocessor& preprocessor);

  /// Takes each token on its way to the parser.
  void see(const clang::Token& token);
  /// Completes the unit's target, once the file is parsed.
  void finish(const clang::ASTContext& context);

  void FileChanged(Location location, FileChangeReason, clang::SrcMgr::CharacteristicKind,
                   clang::FileID) override;
  void MacroUndefined(const clang::Token& name, const Macro& definition,
                      const clang::MacroDirective*) override;
  void MacroExpands(const clang::Token& name, const Macro& definition, clang::SourceRange,
                    const clang::MacroArgs*) override;
  void If(Location at, clang::SourceRange, ConditionValueKind) override { checkCondition(at); }
  void Elif(Location at, clang::SourceRange, ConditionValueKind value, Location) override {
    if (value != CVK_NotEvaluated)
      checkCondition(at);
  }
  void Ifdef(Location at, const clang::Token&, const Macro&) override { checkCondition(at); }
  void Ifndef(Location at, const clang::Token&, const Macro&) override { checkCondition(at); }
  void Elifdef(Location at, const clang::Token&, const Macro&) override { checkCondition(at); }
  void Elifndef(Location at, const clang::Token&, const Macro&) override { checkCondition(at); }
  using PPCallbacks::Elifdef, PPCallbacks::Elifndef;
  void PragmaDirective(Location, clang::PragmaIntroducerKind) override;

private:
  void predefine();
  void checkCondition(Location directive);
  void checkTested(const std::string& name, Location location);
  void checkFastType(const clang::Token& name);
  /// Warns once of each name.
  void doubt(const std::string& name, const std::string& message, Location location);
  void doubtMacro(const std::string& name, Location location);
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
  /// Under a system root, a vendor's header passes for the library's. Its pragmas and attributes
  /// count all the same.
  bool isInStandard_ = false;
  /// Whether such a pragma of GCC has been seen.
  bool followsOptimize_ = false;
  bool followsTarget_ = false;
  clang::tok::TokenKind previous_ = clang::tok::unknown;
  /// Whether an attribute has begun in this declaration.
  bool isAfterAttribute_ = false;
  /// The parentheses that are open in `__attribute__((...))`, and nothing outside one.
  std::optional<int> attributeDepth_;
  /// The attribute that is being read, as a pragma.
  std::string attribute_;
};

} // namespace invgen::frontend
