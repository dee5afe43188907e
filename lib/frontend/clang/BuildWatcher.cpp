#include "frontend/clang/BuildWatcher.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/Decl.h>
#include <clang/Basic/AttributeCommonInfo.h>
#include <clang/Basic/TargetInfo.h>
#include <clang/Lex/Preprocessor.h>

#include <cstring>

namespace invgen::frontend {

namespace {

/// GCC's that Clang lacks, and that change no meaning or are read from the tokens.
constexpr std::string_view knownAttributes =
    "optimize scalar_storage_order access nonstring designated_init warn_if_not_aligned fd_arg* "
    "tainted_args null_terminated_string_arg nonnull_if_nonzero noipa noclone no_icf no_reorder "
    "noplt externally_visible no_sanitize_undefined no_stack_limit stack_protect function_return "
    "indirect_branch simd";

/// GCC makes these follow `#pragma GCC optimize` and `#pragma GCC target`, which Clang ignores.
constexpr std::string_view optimisationMacros =
    "__OPTIMIZE* __NO_INLINE__ __FAST_MATH__ __FINITE_MATH_ONLY__";
constexpr std::string_view featureMacros =
    "__SSE* __SSSE3__ __AVX* __FMA* __BMI* __F16C__ __POPCNT__ __LZCNT__ __AES__ __PCLMUL__ "
    "__SHA__ __ARM_FEATURE_* __ARM_NEON* __ARM_FP __thumb*";

/// From a place in a buffer to the end of its directive, without comments.
std::string restOfDirective(const char* text) {
  std::string line;
  for (; *text != '\0' && (*text != '\n' || line.ends_with('\\')); ++text)
    if (*text == '\n') {
      line.pop_back();
    } else if (text[0] == '/' && text[1] == '/') {
      break;
    } else if (const char* end =
                   text[0] == '/' && text[1] == '*' ? std::strstr(text + 2, "*/") : nullptr) {
      text = end + 1;
      line += ' ';
    } else if (*text != '\r') {
      line += *text;
    }
  return llvm::StringRef(line).trim().str();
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
      processor_.push_back(words[1]);

  const Predefined& macros = build_->macros;
  ProcessorMacros clangs = processor_;
  append(clangs, {"__has_feature", "__has_extension", "__has_warning", "__has_declspec_attribute",
                  "__is_identifier"});
  for (const std::string& name : clangs)
    if (isOneOf(name, macros.hidden))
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
  isInStandard_ = sources_->isStandard(location) &&
                  manager.getFileID(location) != preprocessor_->getPredefinesFileID();
  // The second kind is the C library under a system root.
  const bool isInLibrary =
      isInStandard_ || (manager.isInSystemHeader(location) &&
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

void BuildWatcher::doubt(const std::string& name, const std::string& message,
                         clang::SourceLocation location) {
  if (doubted_.insert(name).second)
    unit_->diagnostics.push_back(
        {Diagnostic::Severity::Warning, message, sources_->extent(location).place(), true});
}

/// Unless the command line defines or undefines it.
void BuildWatcher::doubtMacro(const std::string& name, clang::SourceLocation location) {
  const Words& flags = build_->flags;
  for (std::size_t i = 1; i < flags.size(); ++i)
    if (isOneOf(flags[i - 1], "-D -U") && flags[i].substr(0, flags[i].find('=')) == name)
      return;
  doubt(name,
        "what the compiler makes of '" + name + "' is a guess: say it with -D or -U after '--'",
        location);
}

/// glibc fixes these widths. Elsewhere they are the compiler's choice, and GCC's is not Clang's.
void BuildWatcher::checkFastType(const clang::Token& name) {
  const llvm::StringRef spelling = name.getIdentifierInfo()->getName();
  const bool isWide = preprocessor_->getTargetInfo().getTriple().isArch64Bit();
  if (!isOneOf(spelling, "int_fast8_t uint_fast8_t int_fast16_t uint_fast16_t INT_FAST8_M* "
                         "UINT_FAST8_M* INT_FAST16_M* UINT_FAST16_M*") &&
      !(isWide && isOneOf(spelling, "int_fast32_t uint_fast32_t INT_FAST32_M* UINT_FAST32_M*")))
    return;
  const bool isKnown =
      preprocessor_->getLangOpts().Freestanding
          ? build_->family == Family::Clang
          : build_->triple.empty() || build_->triple.find("linux-gnu") != std::string::npos;
  if (!isKnown && !preprocessor_->getSourceManager().isInSystemHeader(name.getLocation()))
    doubt("fast types", "the width of '" + spelling.str() + "' and its like is a guess",
          name.getLocation());
}

void BuildWatcher::MacroExpands(const clang::Token& name, const clang::MacroDefinition& definition,
                                clang::SourceRange, const clang::MacroArgs*) {
  if (isInLibrary_)
    return;
  const llvm::StringRef spelling = name.getIdentifierInfo()->getName();
  if (isOneOf(spelling, build_->macros.guessed))
    doubtMacro(spelling.str(), name.getLocation());
  checkFastType(name);
  if (preprocessor_->isParsingIfOrElifDirective())
    for (const clang::Token& token : definition.getMacroInfo()->tokens())
      if (token.is(clang::tok::identifier))
        checkTested(token.getIdentifierInfo()->getName().str(), name.getLocation());
}

void BuildWatcher::checkCondition(clang::SourceLocation directive) {
  if (isInLibrary_)
    return;
  const char* text = preprocessor_->getSourceManager().getCharacterData(directive);
  for (const std::string& name : splitAt(restOfDirective(text), " \t()!&|<>=+-*/,?:%^~"))
    checkTested(name, directive);
}

void BuildWatcher::checkTested(const std::string& name, clang::SourceLocation location) {
  if ((isOneOf(name, build_->macros.missing) && !preprocessor_->isMacroDefined(name)) ||
      (followsOptimize_ && isOneOf(name, optimisationMacros)) ||
      (followsTarget_ && isOneOf(name, featureMacros)))
    doubtMacro(name, location);
}

/// For `_Pragma` too, the current lexer stands before the pragma's text.
void BuildWatcher::PragmaDirective(clang::SourceLocation, clang::PragmaIntroducerKind kind) {
  if (kind == clang::PIK___pragma)
    build_->floats.contracts = true;
  if (kind == clang::PIK___pragma || isInStandard_)
    return;
  const auto* lexer = static_cast<const clang::Lexer*>(preprocessor_->getCurrentLexer());
  const std::string text = restOfDirective(lexer->getBufferLocation());
  applyPragma(*build_, unit_->target, text);
  if (const Words words = splitAt(text, " \t(\""); build_->mayBeGcc() && hasOneOf(words, "GCC")) {
    followsOptimize_ |= hasOneOf(words, "optimize");
    followsTarget_ |= hasOneOf(words, "target");
  }
}

void BuildWatcher::see(const clang::Token& token) {
  const clang::tok::TokenKind previous = std::exchange(previous_, token.getKind());
  if (isInStandard_ || token.isAnnotation())
    return;
  if (token.isOneOf(clang::tok::semi, clang::tok::l_brace))
    isAfterAttribute_ = false;
  else if (token.is(clang::tok::kw___attribute) ||
           (token.is(clang::tok::l_square) && previous == clang::tok::l_square))
    isAfterAttribute_ = true;
  if (isAfterAttribute_)
    seeAttribute(token);

  if (token.is(clang::tok::kw___attribute))
    attributeDepth_ = 0;
  else if (attributeDepth_ && token.is(clang::tok::l_paren))
    ++*attributeDepth_;
  else if (attributeDepth_ && token.is(clang::tok::r_paren) && --*attributeDepth_ <= 0)
    attributeDepth_.reset();
  if (token.isNot(clang::tok::identifier))
    return;
  checkFastType(token);
  if (attributeDepth_ == 2 || (isAfterAttribute_ && previous == clang::tok::coloncolon))
    checkAttributeName(token);
}

void BuildWatcher::checkAttributeName(const clang::Token& name) {
  using Attribute = clang::AttributeCommonInfo;
  const std::string spelling = name.getIdentifierInfo()->getName().trim('_').str();
  if (Attribute::getParsedKind(name.getIdentifierInfo(), nullptr, Attribute::AS_GNU) ==
          Attribute::UnknownAttribute &&
      !isOneOf(spelling, knownAttributes))
    doubt(spelling,
          "the attribute '" + spelling + "' is not understood: verdicts hold for code without it",
          name.getLocation());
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
    if (isOneOf(name, "optimize target target_clones scalar_storage_order"))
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
          !field->getType()->isSignedIntegerType())
        continue;
      const bool isEnum = field->getType()->isEnumeralType();
      if (isEnum && build_->family == Family::Iar)
        doubt("enum bit-fields", "that a bit-field of an enum type is signed is a guess",
              field->getLocation());
      if (!isEnum && sources_->spelling(field->getTypeSpecStartLoc()) != "signed")
        unit_->report(Diagnostic::Severity::Error,
                      "under " + build_->unsignedBitFieldsCause +
                          " this bit-field may be unsigned, which is not modelled: write "
                          "'signed' or 'unsigned'",
                      sources_->extent(field->getSourceRange()));
    }
  }
}

} // namespace invgen::frontend
