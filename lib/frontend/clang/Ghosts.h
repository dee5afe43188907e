#pragma once

#include "frontend/syntax/Tree.h"

#include <clang/Basic/SourceLocation.h>

namespace clang {
class ASTContext;
class Decl;
class Expr;
class Preprocessor;
class Stmt;
} // namespace clang

namespace invgen::frontend {

/// The code in `ghost` comments. Clang reads it as C, among the program's own tokens. So it must be
/// shown afterwards that the program is what it would be without: see `check`.
class Ghosts {
public:
  Ghosts(TranslationUnit& unit, clang::Preprocessor& preprocessor)
      : unit_(&unit), preprocessor_(&preprocessor) {}

  static bool isGhost(const Extent& comment);
  /// Gives the preprocessor the tokens of such a comment, or else reports why not and gives false.
  bool enter(clang::SourceRange range, const Extent& comment);
  [[nodiscard]] bool contains(clang::SourceLocation location) const;

  /// Throws InputError unless each comment holds whole items of a block or of the file, which write
  /// only ghost variables and go on to what follows, and which the program does not name.
  void check(const clang::ASTContext& context);

private:
  struct Piece {
    Extent comment;
    clang::SourceLocation end;
    /// An item begins at its first token.
    bool isPlaced = false;
  };
  /// What the ghost code around a statement lets it jump to.
  struct Around {
    bool hasLoop = false;
    bool hasSwitch = false;
  };

  [[nodiscard]] const Piece* pieceAt(clang::SourceLocation location) const;
  /// Throws InputError.
  [[noreturn]] void reject(clang::SourceLocation ghost, const std::string& why) const;
  /// Whether an item is ghost code.
  bool place(clang::SourceRange item);
  void checkItem(const clang::Stmt& item);
  void checkProgram(const clang::Stmt* source);
  void checkGhost(const clang::Stmt* source, Around around) const;
  void checkGhost(const clang::Decl& declaration) const;
  [[nodiscard]] bool isGhostVariable(const clang::Expr& lvalue) const;

  TranslationUnit* unit_;
  clang::Preprocessor* preprocessor_;
  /// By their first tokens.
  std::map<clang::SourceLocation, Piece> pieces_;
};

} // namespace invgen::frontend
