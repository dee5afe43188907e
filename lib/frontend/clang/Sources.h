#pragma once

#include "frontend/acsl/Annotations.h"
#include "frontend/acsl/Macros.h"

#include <clang/Basic/SourceLocation.h>

#include <unordered_map>

namespace clang {
class Preprocessor;
class Token;
} // namespace clang

namespace invgen::frontend {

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
  /// Whether the location is in the argument of an `assert` that NDEBUG turns off.
  [[nodiscard]] bool isInDisabledAssert(clang::SourceLocation location) const;
  [[nodiscard]] std::string spelling(clang::SourceLocation token) const;

  void addToken(const clang::Token& token);
  void addComment(clang::SourceRange range);

  /// Removes the annotations before a location; all, if it is invalid.
  std::vector<acsl::Comment> takeCommentsBefore(clang::SourceLocation location);
  /// The same, where any that is found stands in a wrong place.
  void rejectCommentsBefore(clang::SourceLocation location);

private:
  const SourceFile* file(clang::FileID id);
  [[nodiscard]] std::optional<acsl::Macro> macro(const std::string& name) const;

  TranslationUnit* unit_;
  clang::Preprocessor* preprocessor_;
  std::string resourceDirectory_;
  std::map<clang::FileID, const SourceFile*> files_;
  std::map<clang::FileID, bool> standard_;
  std::unordered_map<clang::SourceLocation::UIntTy, std::uint32_t> tokenAt_;
  std::deque<std::pair<clang::SourceLocation, acsl::Comment>> comments_;
};

} // namespace invgen::frontend
