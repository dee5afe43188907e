#include "frontend/clang/Sources.h"

#include "frontend/acsl/Paper.h"
#include "frontend/clang/Assertions.h"
#include "frontend/clang/StandardHeaders.h"

#include <clang/Lex/Preprocessor.h>

#include <cstring>

namespace invgen::frontend {

using clang::SourceLocation;

namespace {

/// Whether a comment outside all functions is about something other than the next function: the
/// declaration whose line it ends, or a macro or dead code below it.
bool isAboutOtherCode(const Extent& comment) {
  const llvm::StringRef text = comment.file->text();
  const llvm::StringRef before = text.take_front(comment.begin).rtrim(" \t");
  const llvm::StringRef after = text.drop_front(comment.end);
  const bool endsLine = text[comment.begin + 1] == '/' || after.split('\n').first.trim().empty();
  return (endsLine && (before.ends_with(";") || before.ends_with("}"))) ||
         after.ltrim().starts_with("#define") || after.ltrim().starts_with("#if 0");
}

} // namespace

Sources::Sources(TranslationUnit& unit, clang::Preprocessor& preprocessor,
                 std::string resourceDirectory)
    : unit_(&unit), preprocessor_(&preprocessor), resourceDirectory_(std::move(resourceDirectory)) {
  auto assertions = std::make_unique<AssertionRewriter>(unit, preprocessor, *this);
  assertions_ = assertions.get();
  preprocessor.addPPCallbacks(std::move(assertions));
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
  return path.starts_with(builtInDirectory) || path.starts_with(resourceDirectory_) ||
         isStandardHeader(path);
}

bool Sources::isStandard(SourceLocation location) {
  if (location.isInvalid())
    return true;
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  location = manager.getExpansionLoc(location);
  const clang::FileID id = manager.getFileID(location);
  const auto [entry, isNew] = standard_.try_emplace(id, false);
  if (isNew && id != manager.getMainFileID()) {
    // The C library has more headers than it offers.
    const std::string_view path = manager.getBufferName(location);
    const SourceLocation includer = manager.getIncludeLoc(id);
    entry->second = id == preprocessor_->getPredefinesFileID() || isStandardPath(path) ||
                    (isInSystemDirectory(path) &&
                     manager.getFileID(includer) != preprocessor_->getPredefinesFileID() &&
                     isStandard(includer));
  }
  return entry->second;
}

bool Sources::isInDisabledAssert(SourceLocation location) const {
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  while (location.isMacroID()) {
    const SourceLocation use = manager.getImmediateExpansionRange(location).getBegin();
    if (spelling(use) == AssertionRewriter::disabledParameter)
      return true;
    location =
        manager.isMacroArgExpansion(location) ? manager.getImmediateSpellingLoc(location) : use;
  }
  return false;
}

bool Sources::excuseError(SourceLocation location, const std::string& message) {
  if (!isInDisabledAssert(location))
    return false;
  clang::DiagnosticsEngine& diagnostics = preprocessor_->getDiagnostics();
  diagnostics.setErrorLimit(++diagnostics.getDiagnosticOptions().ErrorLimit);
  // With no length, the place differs from that of another assertion in the same macro.
  Extent start = extent(location);
  start.end = start.begin;
  const std::string why =
      preprocessor_->isMacroDefined("NDEBUG") ? "under NDEBUG" : "in this build";
  if (excused_.insert(preprocessor_->getSourceManager().getExpansionLoc(location)).second)
    reportUnchecked(*unit_, "this assertion cannot be checked " + why + ": " + message, start);
  return true;
}

std::string Sources::spelling(SourceLocation token) const {
  llvm::SmallString<32> buffer;
  return preprocessor_->getSpelling(preprocessor_->getSourceManager().getSpellingLoc(token), buffer)
      .str();
}

void Sources::watchToken(const clang::Token& token) { assertions_->watch(token); }

void Sources::addToken(const clang::Token& token) {
  using namespace clang::tok;
  const SourceLocation location = token.getLocation();
  const bool isPragma = token.isOneOf(annot_pragma_pack, annot_pragma_weak, annot_pragma_weakalias);
  if ((token.isAnnotation() && !isPragma) || token.is(eof) || isStandard(location))
    return;
  if (pragmaOperands_ > 0) {
    --pragmaOperands_;
    return;
  }
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  const auto [id, offset] = manager.getDecomposedExpansionLoc(location);
  if (isPragma) {
    const char* text = manager.getCharacterData(manager.getSpellingLoc(location));
    unit_->tokens.push_back({"_Pragma(\"" + std::string(text, std::strcspn(text, "/\r\n")) + "\")",
                             {file(id), offset}});
    pragmaOperands_ = token.is(annot_pragma_pack) ? 0 : token.is(annot_pragma_weak) ? 1 : 2;
    return;
  }
  tokenAt_[location.getRawEncoding()] = unit_->tokens.size();
  unit_->tokens.push_back({preprocessor_->getSpelling(token),
                           {file(id), offset, location.isFileID() ? offset + token.getLength() : 0},
                           ghosts_.contains(location)});
}

std::optional<acsl::Macro> Sources::macro(const std::string& name) const {
  const clang::MacroInfo* info =
      preprocessor_->getMacroInfo(preprocessor_->getIdentifierInfo(name));
  if (info == nullptr || info->isBuiltinMacro())
    return std::nullopt;
  acsl::Macro result{.isVariadic = info->isVariadic()};
  if (info->isFunctionLike())
    result.parameters = parametersOf(*info);
  // Without the spaces of the source, `==>` and `\result` would fall apart.
  for (const clang::Token& token : info->tokens())
    result.body += (token.hasLeadingSpace() ? " " : "") + preprocessor_->getSpelling(token);
  return result;
}

bool Sources::addComment(clang::SourceRange range) {
  if (isStandard(range.getBegin()))
    return false;
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  const auto [id, begin] = manager.getDecomposedLoc(range.getBegin());
  const Extent extent{file(id), begin, manager.getFileOffset(range.getEnd())};
  if (Ghosts::isGhost(extent))
    return ghosts_.enter(range, extent);
  addAnnotation(range, extent);
  return false;
}

void Sources::addAnnotation(clang::SourceRange range, const Extent& extent) {
  const clang::FileID id = preprocessor_->getSourceManager().getFileID(range.getBegin());
  const std::string_view text = acsl::bytesOf(extent);
  const auto table = [&](const std::string& name) { return macro(name); };
  const auto add = [&](acsl::Style style, std::vector<acsl::Token> tokens, const Extent& where) {
    const auto next = static_cast<std::uint32_t>(unit_->tokens.size());
    comments_.emplace_back(range.getBegin(), acsl::Comment{style, std::move(tokens), where, next});
  };
  try {
    if (acsl::isAcsl(text)) {
      add(acsl::Style::Acsl, expandMacros(acsl::lexComment(extent), table), extent);
      return;
    }
    if (std::optional<std::string> warning = acsl::nearMiss(text))
      reportUnchecked(*unit_, std::move(*warning), extent);
    if ((id == lastPaper_.first && extent.begin < lastPaper_.second.end) ||
        !acsl::hasPaperHeading(extent))
      return;
    lastPaper_ = {id, acsl::withFollowingLines(extent)};
    for (acsl::PaperClause& clause : acsl::paperClauses(lastPaper_.second, table)) {
      if (clause.tokens.empty())
        reportUnchecked(*unit_, acsl::proseWarning, clause.extent);
      else if (assertions_->isAtFileScope() && isAboutOtherCode(lastPaper_.second))
        reportUnchecked(*unit_, "this is not checked: it does not stand just before a function",
                        clause.extent);
      else
        add(acsl::Style::Paper, std::move(clause.tokens), clause.extent);
    }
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
  const auto never = [](const std::string&) { return false; };
  for (const acsl::Comment& comment :
       takeCommentsBefore(manager.getExpansionRange(location).getEnd())) {
    if (comment.style == acsl::Style::Paper &&
        acsl::isProse({comment.extent, comment.tokens}, never, never))
      reportUnchecked(*unit_, acsl::proseWarning, comment.extent);
    else
      unit_->report(Diagnostic::Severity::Error,
                    "an annotation must stand between statements, or before a function",
                    comment.extent);
  }
}

} // namespace invgen::frontend
