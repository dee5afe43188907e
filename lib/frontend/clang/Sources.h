#pragma once

#include "frontend/acsl/Annotations.h"
#include "frontend/acsl/Macros.h"
#include "frontend/clang/Ghosts.h"

#include <clang/Basic/SourceLocation.h>

#include <unordered_map>

namespace clang {
class Preprocessor;
class Token;
} // namespace clang

namespace invgen::frontend {

class AssertionRewriter;

/// What the preprocessor has seen: files, tokens and annotations, in the terms of the tree.
class Sources {
public:
  Sources(TranslationUnit& unit, clang::Preprocessor& preprocessor, std::string resourceDirectory);

  /// Within a macro's body, the extent of the macro's use.
  Extent extent(clang::SourceRange range);
  /// Empty unless tokens are kept.
  [[nodiscard]] TokenRange tokens(clang::SourceRange range) const;
  /// Whether a header belongs to the C library or the compiler.
  [[nodiscard]] bool isStandardPath(std::string_view path) const;
  bool isStandard(clang::SourceLocation location);
  /// Makes an error a warning, and gives true, if it is in an assertion that is compiled out.
  bool excuseError(clang::SourceLocation location, const std::string& message);
  [[nodiscard]] std::string spelling(clang::SourceLocation token) const;

  /// Sees every token, whether they are kept or not.
  void watchToken(const clang::Token& token);
  void addToken(const clang::Token& token);
  /// Tells whether it gave the preprocessor tokens.
  bool addComment(clang::SourceRange range);
  Ghosts& ghosts() { return ghosts_; }

  /// Removes the annotations before a location; all, if it is invalid.
  std::vector<acsl::Comment> takeCommentsBefore(clang::SourceLocation location);
  /// The same, where any that is found stands in a wrong place.
  void rejectCommentsBefore(clang::SourceLocation location);

private:
  void addAnnotation(clang::SourceRange range, const Extent& extent);
  const SourceFile* file(clang::FileID id);
  [[nodiscard]] std::optional<acsl::Macro> macro(const std::string& name) const;
  [[nodiscard]] bool isInDisabledAssert(clang::SourceLocation location) const;

  TranslationUnit* unit_;
  clang::Preprocessor* preprocessor_;
  std::string resourceDirectory_;
  Ghosts ghosts_{*unit_, *preprocessor_};
  /// The preprocessor owns it.
  AssertionRewriter* assertions_ = nullptr;
  std::set<clang::SourceLocation> excused_;
  /// The last comment that had a `Pre:` or `Post:`, with those that go on with it.
  std::pair<clang::FileID, Extent> lastPaper_;
  std::map<clang::FileID, const SourceFile*> files_;
  std::map<clang::FileID, bool> standard_;
  std::unordered_map<clang::SourceLocation::UIntTy, std::uint32_t> tokenAt_;
  /// How many of the next tokens belong to a pragma that is kept as one.
  unsigned pragmaOperands_ = 0;
  std::deque<std::pair<clang::SourceLocation, acsl::Comment>> comments_;
};

} // namespace invgen::frontend
