#include "frontend/clang/Sources.h"

#include "frontend/clang/CommandLine.h"

#include <clang/Lex/Preprocessor.h>

namespace invgen::frontend {

using clang::SourceLocation;

Sources::Sources(TranslationUnit& unit, clang::Preprocessor& preprocessor,
                 std::string resourceDirectory)
    : unit_(&unit), preprocessor_(&preprocessor), resourceDirectory_(std::move(resourceDirectory)) {
}

const SourceFile* Sources::file(clang::FileID id) {
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  const SourceFile*& file = files_[id];
  if (file == nullptr && id == manager.getMainFileID())
    file = &unit_->files.front();
  if (file == nullptr) {
    llvm::StringRef name = manager.getBufferName(manager.getLocForStartOfFile(id));
    name.consume_front("./");
    file = &unit_->files.emplace_back(name.str(), manager.getBufferData(id).str());
  }
  return file;
}

Extent Sources::extent(clang::SourceRange range) {
  if (range.isInvalid())
    return {&unit_->files.front(), 0, 0};
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  const clang::LangOptions& language = preprocessor_->getLangOpts();
  auto text = clang::Lexer::makeFileCharRange(clang::CharSourceRange::getTokenRange(range), manager,
                                              language);
  if (text.isInvalid())
    text = clang::Lexer::getAsCharRange(manager.getExpansionRange(range), manager, language);
  if (text.isInvalid())
    return {&unit_->files.front(), 0, 0};
  const auto [id, begin] = manager.getDecomposedLoc(text.getBegin());
  const auto [endId, end] = manager.getDecomposedLoc(text.getEnd());
  return {file(id), begin, endId == id ? std::max(begin, end) : begin};
}

TokenRange Sources::tokens(clang::SourceRange range) const {
  const auto first = tokenAt_.find(range.getBegin().getRawEncoding());
  const auto last = tokenAt_.find(range.getEnd().getRawEncoding());
  if (first == tokenAt_.end() || last == tokenAt_.end())
    return {};
  return {first->second, last->second + 1};
}

bool Sources::isStandardPath(std::string_view path) const {
  return path.starts_with("/usr/include/") || path.starts_with("/usr/lib/") ||
         path.starts_with(builtInDirectory) || path.starts_with(resourceDirectory_) ||
         path.find("-eabi/include/") != std::string_view::npos;
}

bool Sources::isStandard(SourceLocation location) {
  if (location.isInvalid())
    return true;
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  location = manager.getExpansionLoc(location);
  const clang::FileID id = manager.getFileID(location);
  const auto [entry, isNew] = standard_.try_emplace(id, false);
  if (isNew && id != manager.getMainFileID())
    entry->second = isStandardPath(manager.getBufferName(location));
  return entry->second;
}

bool Sources::isInDisabledAssert(SourceLocation location) const {
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  if (!preprocessor_->isMacroDefined("NDEBUG"))
    return false;
  for (; location.isMacroID(); location = manager.getImmediateExpansionRange(location).getBegin())
    if (const auto use = manager.getImmediateExpansionRange(location).getBegin();
        manager.getBufferName(manager.getSpellingLoc(use)).starts_with(builtInDirectory))
      return true;
  return false;
}

std::string Sources::spelling(SourceLocation token) const {
  llvm::SmallString<32> buffer;
  return preprocessor_->getSpelling(preprocessor_->getSourceManager().getSpellingLoc(token), buffer)
      .str();
}

void Sources::addToken(const clang::Token& token) {
  if (token.isAnnotation() || token.is(clang::tok::eof) || isStandard(token.getLocation()))
    return;
  const SourceLocation location = token.getLocation();
  const auto [id, offset] = preprocessor_->getSourceManager().getDecomposedExpansionLoc(location);
  tokenAt_[location.getRawEncoding()] = unit_->tokens.size();
  unit_->tokens.push_back(
      {preprocessor_->getSpelling(token),
       {file(id), offset, location.isFileID() ? offset + token.getLength() : 0}});
}

std::optional<acsl::Macro> Sources::macro(const std::string& name) const {
  const clang::MacroInfo* info =
      preprocessor_->getMacroInfo(preprocessor_->getIdentifierInfo(name));
  if (info == nullptr || info->isBuiltinMacro())
    return std::nullopt;
  acsl::Macro result{.isVariadic = info->isVariadic()};
  if (info->isFunctionLike()) {
    result.parameters.emplace();
    for (const clang::IdentifierInfo* parameter : info->params())
      result.parameters->push_back(parameter->getName().str());
  }
  // Without the spaces of the source, `==>` and `\result` would fall apart.
  for (const clang::Token& token : info->tokens())
    result.body += (token.hasLeadingSpace() ? " " : "") + preprocessor_->getSpelling(token);
  return result;
}

void Sources::addComment(clang::SourceRange range) {
  if (isStandard(range.getBegin()))
    return;
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  const auto [id, begin] = manager.getDecomposedLoc(range.getBegin());
  const Extent extent{file(id), begin, manager.getFileOffset(range.getEnd())};
  const auto text = std::string_view(extent.file->text()).substr(begin, extent.end - begin);
  const std::optional<acsl::Style> style = acsl::styleOf(text);
  if (!style) {
    if (const std::optional<std::string> warning = acsl::nearMiss(text))
      unit_->report(Diagnostic::Severity::Warning, *warning, extent);
    return;
  }
  try {
    const auto table = [&](const std::string& name) { return macro(name); };
    comments_.emplace_back(range.getBegin(),
                           acsl::Comment{*style, expandMacros(acsl::lexComment(extent), table),
                                         extent, static_cast<std::uint32_t>(unit_->tokens.size())});
  } catch (const InputError& error) {
    unit_->diagnostics.push_back(error.diagnostic());
  }
}

std::vector<acsl::Comment> Sources::takeCommentsBefore(SourceLocation location) {
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  std::vector<acsl::Comment> taken;
  while (!comments_.empty() && (location.isInvalid() ||
                                manager.isBeforeInTranslationUnit(
                                    comments_.front().first, manager.getExpansionLoc(location)))) {
    taken.push_back(std::move(comments_.front().second));
    comments_.pop_front();
  }
  return taken;
}

void Sources::rejectCommentsBefore(SourceLocation location) {
  if (location.isInvalid())
    return;
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  for (const acsl::Comment& comment :
       takeCommentsBefore(manager.getExpansionRange(location).getEnd()))
    unit_->report(Diagnostic::Severity::Error,
                  "an annotation must stand between statements, or before a function",
                  comment.extent);
}

} // namespace invgen::frontend
