#include "frontend/clang/BuildWatcher.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/Decl.h>
#include <clang/Lex/Preprocessor.h>

namespace invgen::frontend {

namespace {

/// From a place in a buffer to the end of its directive.
std::string restOfDirective(const char* text) {
  std::string line;
  for (; *text != '\0' && (*text != '\n' || line.ends_with('\\')); ++text)
    if (*text == '\n')
      line.pop_back();
    else if (*text != '\r')
      line += *text;
  return llvm::StringRef(line).split("//").first.trim().rsplit("/*").first.trim().str();
}

} // namespace

BuildWatcher::BuildWatcher(TranslationUnit& unit, Build& build, Sources& sources,
                           clang::Preprocessor& preprocessor)
    : unit_(&unit), build_(&build), sources_(&sources), preprocessor_(&preprocessor) {
  predefine();
}

/// The build's macros go between Clang's and those of the command line.
void BuildWatcher::predefine() {
  std::string text = preprocessor_->getPredefines();
  const std::size_t end = std::min(text.find("# 1 \"<command line>\""), text.size());
  for (const std::string& line : splitAt(text.substr(0, end), "\n"))
    if (const Words words = splitAt(line, " ("); words.size() > 1 && words[0] == "#define")
      processor_.insert(words[1]);

  const Predefined& macros = build_->macros;
  ProcessorMacros clangs = processor_;
  clangs.insert({"__has_feature", "__has_extension"});
  for (const std::string& name : clangs)
    if (matches(name, macros.hidden))
      unreplaced_.insert(name);
  for (const auto& [name, value] : macros.defined)
    unreplaced_.insert(name);
  std::string own;
  for (const std::string& name : unreplaced_)
    own += "#undef " + name + "\n";
  for (const auto& [name, value] : macros.defined)
    own += "#define " + name + " " + value + "\n";
  if (usesX87(*build_, processor_, unit_->options.dataModel))
    own += "#undef __FLT_EVAL_METHOD__\n#define __FLT_EVAL_METHOD__ 2\n";
  preprocessor_->setPredefines(text.insert(end, own));
}

void BuildWatcher::MacroUndefined(const clang::Token& name,
                                  const clang::MacroDefinition& definition,
                                  const clang::MacroDirective*) {
  if (auto entry = unreplaced_.extract(name.getIdentifierInfo()->getName().str()))
    otherView_[entry.value()] = definition.getMacroInfo();
}

void BuildWatcher::FileChanged(clang::SourceLocation location, FileChangeReason,
                               clang::SrcMgr::CharacteristicKind, clang::FileID) {
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  // The second kind is the C library under a system root.
  const bool isInLibrary =
      (sources_->isStandard(location) &&
       manager.getFileID(location) != preprocessor_->getPredefinesFileID()) ||
      (manager.isInSystemHeader(location) &&
       manager.getFilename(location).contains("/usr/include/"));
  if (std::exchange(isInLibrary_, isInLibrary) == isInLibrary)
    return;
  llvm::BumpPtrAllocator& arena = preprocessor_->getPreprocessorAllocator();
  for (auto& [name, other] : otherView_) {
    clang::IdentifierInfo* identifier = preprocessor_->getIdentifierInfo(name);
    clang::MacroInfo* next = std::exchange(other, preprocessor_->getMacroInfo(identifier));
    if (next != nullptr)
      preprocessor_->appendDefMacroDirective(identifier, next, location);
    else if (other != nullptr)
      preprocessor_->appendMacroDirective(
          identifier, std::construct_at(arena.Allocate<clang::UndefMacroDirective>(), location));
  }
}

void BuildWatcher::doubtMacro(const std::string& name, clang::SourceLocation location) {
  if (doubted_.insert(name).second)
    unit_->diagnostics.push_back(
        {Diagnostic::Severity::Warning,
         "what the compiler makes of '" + name + "' is a guess: say it with -D or -U after '--'",
         sources_->extent(location).place(), true});
}

void BuildWatcher::MacroExpands(const clang::Token& name, const clang::MacroDefinition&,
                                clang::SourceRange, const clang::MacroArgs*) {
  const llvm::StringRef spelling = name.getIdentifierInfo()->getName();
  if (!isInLibrary_ && matches(spelling, build_->macros.guessed) && !isGiven(spelling))
    doubtMacro(spelling.str(), name.getLocation());
}

/// Whether the command line defines or undefines a macro.
bool BuildWatcher::isGiven(std::string_view macro) const {
  const Words& flags = build_->flags;
  for (std::size_t i = 1; i < flags.size(); ++i)
    if (matches(flags[i - 1], "-D -U") && flags[i].substr(0, flags[i].find('=')) == macro)
      return true;
  return false;
}

void BuildWatcher::checkCondition(clang::SourceLocation directive) {
  if (isInLibrary_ || build_->macros.missing.empty())
    return;
  const char* text = preprocessor_->getSourceManager().getCharacterData(directive);
  for (const std::string& name : splitAt(restOfDirective(text), " \t()!&|<>=+-*/,"))
    if (matches(name, build_->macros.missing) && !preprocessor_->isMacroDefined(name) &&
        !isGiven(name))
      doubtMacro(name, directive);
}

void BuildWatcher::If(clang::SourceLocation location, clang::SourceRange, ConditionValueKind) {
  checkCondition(location);
}

void BuildWatcher::Elif(clang::SourceLocation location, clang::SourceRange,
                        ConditionValueKind value, clang::SourceLocation) {
  if (value != CVK_NotEvaluated)
    checkCondition(location);
}

void BuildWatcher::Ifdef(clang::SourceLocation location, const clang::Token&,
                         const clang::MacroDefinition&) {
  checkCondition(location);
}

void BuildWatcher::Ifndef(clang::SourceLocation location, const clang::Token&,
                          const clang::MacroDefinition&) {
  checkCondition(location);
}

/// For `_Pragma` too, the current lexer stands before the pragma's text.
void BuildWatcher::PragmaDirective(clang::SourceLocation, clang::PragmaIntroducerKind kind) {
  if (kind == clang::PIK___pragma) {
    build_->floats.contracts = true;
  } else if (!isInLibrary_) {
    const auto* lexer = static_cast<const clang::Lexer*>(preprocessor_->getCurrentLexer());
    applyPragma(*build_, unit_->target, restOfDirective(lexer->getBufferLocation()));
  }
}

void BuildWatcher::see(const clang::Token& token) {
  const clang::tok::TokenKind previous = std::exchange(previous_, token.getKind());
  if (isInLibrary_ || token.isAnnotation())
    return;
  if (token.isOneOf(clang::tok::semi, clang::tok::l_brace))
    isAfterAttribute_ = false;
  else if (token.is(clang::tok::kw___attribute) ||
           (token.is(clang::tok::l_square) && previous == clang::tok::l_square))
    isAfterAttribute_ = true;
  if (isAfterAttribute_)
    seeAttribute(token);
}

/// Clang drops the attributes that it does not know, so they are read from the tokens.
void BuildWatcher::seeAttribute(const clang::Token& token) {
  if (!attribute_.empty()) {
    attribute_ += preprocessor_->getSpelling(token);
    if (token.is(clang::tok::r_paren))
      applyPragma(*build_, unit_->target, std::exchange(attribute_, {}));
    else if (!token.isOneOf(clang::tok::l_paren, clang::tok::comma) && !token.isLiteral())
      attribute_.clear();
  } else if (token.is(clang::tok::identifier)) {
    const llvm::StringRef name = token.getIdentifierInfo()->getName().trim('_');
    if (matches(name, "optimize target target_clones scalar_storage_order"))
      attribute_ = "GCC " + name.split("_clones").first.str();
  }
}

void BuildWatcher::finish(const clang::ASTContext& context) {
  setFloats(unit_->target, *build_, processor_, unit_->options.dataModel);
  if (build_->unsignedBitFieldsCause.empty())
    return;
  for (const clang::Type* type : context.getTypes()) {
    const auto* record = llvm::dyn_cast<clang::RecordType>(type);
    if (record == nullptr || sources_->isStandard(record->getDecl()->getLocation()))
      continue;
    for (const clang::FieldDecl* field : record->getDecl()->fields()) {
      if (!field->isBitField() || field->isUnnamedBitField() ||
          !field->getType()->isSignedIntegerType() || field->getType()->isEnumeralType())
        continue;
      if (sources_->spelling(field->getTypeSpecStartLoc()) != "signed")
        unit_->report(Diagnostic::Severity::Error,
                      "under " + build_->unsignedBitFieldsCause +
                          " this bit-field may be unsigned, which is not modelled: write "
                          "'signed' or 'unsigned'",
                      sources_->extent(field->getSourceRange()));
    }
  }
}

} // namespace invgen::frontend
