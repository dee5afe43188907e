#include "frontend/clang/Reader.h"

#include "frontend/Limits.h"
#include "frontend/clang/BuildWatcher.h"
#include "frontend/clang/Import.h"
#include "frontend/clang/Invocation.h"
#include "frontend/clang/StandardHeaders.h"

#include <clang/AST/ASTConsumer.h>
#include <clang/AST/ASTContext.h>
#include <clang/Basic/TargetInfo.h>
#include <clang/Frontend/CompilerInstance.h>
#include <clang/Frontend/FrontendAction.h>
#include <clang/Lex/Preprocessor.h>
#include <clang/Lex/PreprocessorOptions.h>
#include <llvm/Support/thread.h>

namespace invgen::frontend {

namespace {

using Severity = Diagnostic::Severity;

/// Only the pages that are touched take memory.
constexpr unsigned stackBytes = 256U << 20U;

std::string nestingMessage() {
  return "this code is nested past the limit of " + std::to_string(limits::nesting);
}

/// It has no place, since it is true of the run only if each file says so.
void doubtAssertion(TranslationUnit& unit, const std::string& name) {
  unit.diagnostics.push_back(
      {Severity::Warning, "'--assert=" + name + "' matches nothing in the code", {}, true});
}

/// Passes Clang's errors on to the unit.
class ErrorCollector : public clang::DiagnosticConsumer {
public:
  explicit ErrorCollector(TranslationUnit& unit) : unit_(&unit) {}

  void HandleDiagnostic(clang::DiagnosticsEngine::Level level,
                        const clang::Diagnostic& diagnostic) override {
    if (level < clang::DiagnosticsEngine::Error || isMuted)
      return;
    llvm::SmallString<128> text;
    diagnostic.FormatDiagnostic(text);
    const clang::SourceLocation location = diagnostic.getLocation();
    Diagnostic result{Severity::Error, text.str().str(), {.file = unit_->files.front().name()}};
    if (sources != nullptr && location.isValid())
      result.place = sources->extent(location).place();
    if (result.message.starts_with("bracket nesting"))
      result.message = nestingMessage();
    // What only an assertion uses is often declared under `#ifndef NDEBUG`.
    if (sources != nullptr && sources->excuseError(location, result.message))
      return;
    hasErrors = true;
    unit_->diagnostics.push_back(std::move(result));
  }

  Sources* sources = nullptr;
  bool hasErrors = false;
  bool isMuted = false;

private:
  TranslationUnit* unit_;
};

/// Sees each token on its way to the parser, and ends the input at a limit.
class TokenWatcher {
public:
  TokenWatcher(TranslationUnit& unit, ErrorCollector& errors)
      : unit_(&unit), errors_(&errors), stackBase_(stackPosition()) {}

  void operator()(const clang::Token& token) {
    sinceSeparator_ = token.isOneOf(clang::tok::semi, clang::tok::comma) ? 0 : sinceSeparator_ + 1;
    if (!errors_->isMuted)
      if (const std::optional<std::string> limit = limitPassed()) {
        unit_->report(Severity::Error, *limit, errors_->sources->extent(token.getLocation()));
        errors_->hasErrors = errors_->isMuted = true;
      }
    errors_->sources->watchToken(token);
    // Clang has no other way to stop its parser from outside.
    if (errors_->isMuted) {
      auto& end = const_cast<clang::Token&>(token);
      const clang::SourceLocation location = end.getLocation();
      end.startToken();
      end.setKind(clang::tok::eof);
      end.setLocation(location);
    } else if (unit_->options.keepsTokens) {
      errors_->sources->addToken(token);
    }
  }

private:
  static std::uintptr_t stackPosition() {
    return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  }

  std::optional<std::string> limitPassed() {
    if (++count_ > limits::tokens)
      return "the file has more than the limit of " + std::to_string(limits::tokens) + " tokens";
    if (sinceSeparator_ > limits::expressionTokens)
      return "this expression is longer than the limit of " +
             std::to_string(limits::expressionTokens) + " tokens";
    if (stackBase_ > stackPosition() + stackBytes / 4)
      return nestingMessage();
    return std::nullopt;
  }

  TranslationUnit* unit_;
  ErrorCollector* errors_;
  std::uintptr_t stackBase_;
  std::size_t count_ = 0;
  std::size_t sinceSeparator_ = 0;
};

class HeaderWatcher : public clang::PPCallbacks {
public:
  HeaderWatcher(TranslationUnit& unit, Sources& sources) : unit_(&unit), sources_(&sources) {}

  void InclusionDirective(clang::SourceLocation hash, const clang::Token&, llvm::StringRef name,
                          bool, clang::CharSourceRange, clang::OptionalFileEntryRef file,
                          llvm::StringRef, llvm::StringRef, const clang::Module*, bool,
                          clang::SrcMgr::CharacteristicKind) override {
    if (file && !sources_->isStandardPath(file->getName()))
      unit_->headers.insert(file->getFileEntry().tryGetRealPathName().str());
    else if (file && !sources_->isStandard(hash))
      unit_->standardHeaders.push_back(name.str());
  }

private:
  TranslationUnit* unit_;
  Sources* sources_;
};

/// IAR's compilers prefer a signed type for an enum, where Clang prefers an unsigned one.
class SignedEnums : public clang::ASTConsumer {
  void HandleTagDeclDefinition(clang::TagDecl* tag) override {
    auto* decl = llvm::dyn_cast<clang::EnumDecl>(tag);
    if (decl == nullptr || decl->isFixed() || decl->getIntegerType().isNull())
      return;
    const clang::ASTContext& context = decl->getASTContext();
    const clang::QualType type = decl->getIntegerType();
    if (type->isSignedIntegerType() || decl->getNumPositiveBits() >= context.getIntWidth(type))
      return;
    decl->setIntegerType(context.getCorrespondingSignedType(type));
    decl->setPromotionType(context.getCorrespondingSignedType(decl->getPromotionType()));
  }
};

class ReadAction : public clang::ASTFrontendAction, clang::CommentHandler {
public:
  ReadAction(TranslationUnit& unit, ErrorCollector& errors, Build& build)
      : unit_(&unit), errors_(&errors), build_(&build) {}

  [[nodiscard]] bool hasStarted() const { return sources_.has_value(); }

private:
  bool BeginInvocation(clang::CompilerInstance& compiler) override {
    // Clang's own flag for this keeps the alignment, and narrows `long double` too.
    if (clang::TargetInfo& target = compiler.getTarget(); build_->hasShortDouble) {
      target.DoubleWidth = target.FloatWidth;
      target.DoubleAlign = target.FloatAlign;
      target.DoubleFormat = target.FloatFormat;
    }
    return true;
  }

  std::unique_ptr<clang::ASTConsumer> CreateASTConsumer(clang::CompilerInstance& compiler,
                                                        llvm::StringRef) override {
    clang::Preprocessor& preprocessor = compiler.getPreprocessor();
    errors_->sources =
        &sources_.emplace(*unit_, preprocessor, compiler.getHeaderSearchOpts().ResourceDir);
    preprocessor.addCommentHandler(this);
    unit_->target.hasStrictAliasing = !compiler.getCodeGenOpts().RelaxedAliasing;
    auto watcher = std::make_unique<BuildWatcher>(*unit_, *build_, *sources_, preprocessor);
    buildWatcher_ = watcher.get();
    preprocessor.addPPCallbacks(std::move(watcher));
    preprocessor.setTokenWatcher(
        [this, watch = TokenWatcher(*unit_, *errors_)](const clang::Token& token) mutable {
          watch(token);
          buildWatcher_->see(token);
        });
    preprocessor.addPPCallbacks(std::make_unique<HeaderWatcher>(*unit_, *sources_));
    if (build_->family == Family::Iar)
      return std::make_unique<SignedEnums>();
    return std::make_unique<clang::ASTConsumer>();
  }

  bool HandleComment(clang::Preprocessor&, clang::SourceRange comment) override {
    return sources_->addComment(comment);
  }

  void EndSourceFileAction() override {
    clang::CompilerInstance& compiler = getCompilerInstance();
    Target& target = unit_->target;
    target.triple =
        build_->realTriple.empty() ? compiler.getTarget().getTriple().str() : build_->realTriple;
    target.signedOverflowWraps = compiler.getLangOpts().isSignedOverflowDefined();
    target.longBits = compiler.getTarget().getLongWidth();
    target.pointerBits = compiler.getTarget().getPointerWidth(clang::LangAS::Default);
    target.charIsSigned = compiler.getLangOpts().CharIsSigned;
    target.isBigEndian = compiler.getTarget().isBigEndian();
    buildWatcher_->finish(compiler.getASTContext());
    const clang::IdentifierTable& names = compiler.getPreprocessor().getIdentifierTable();
    for (const std::string& name : unit_->options.assertions)
      if (names.find(name) == names.end() && !errors_->hasErrors)
        doubtAssertion(*unit_, name);
    unit_->featureMacro = "_ISOC11_SOURCE";
    for (const char* macro : {"_DEFAULT_SOURCE", "_GNU_SOURCE"})
      if (compiler.getPreprocessor().isMacroDefined(macro))
        unit_->featureMacro = macro;
    // No exception may pass through Clang's frames.
    try {
      checkDataModel(compiler.getTarget());
      if (!errors_->hasErrors)
        importUnit(compiler.getASTContext(), *sources_, *unit_, unit_->options);
    } catch (const InputError& error) {
      unit_->diagnostics.push_back(error.diagnostic());
    }
    errors_->sources = nullptr;
  }

  void checkDataModel(const clang::TargetInfo& target) const {
    const unsigned bits = unit_->options.dataModel == DataModel::ILP32 ? 32 : 64;
    if (unit_->options.dataModel != DataModel::Target &&
        (target.getIntWidth() != 32 || target.getLongWidth() != bits))
      throw InputError("the target " + target.getTriple().str() + " lacks this data model",
                       Place{.file = unit_->files.front().name()});
  }

  TranslationUnit* unit_;
  ErrorCollector* errors_;
  Build* build_;
  /// The preprocessor owns it.
  BuildWatcher* buildWatcher_ = nullptr;
  std::optional<Sources> sources_;
};

void runClang(TranslationUnit& unit, Build& build) {
  const SourceFile& file = unit.files.front();
  const std::shared_ptr<clang::CompilerInvocation> invocation =
      invocationFor(file.name(), build, unit.options.dataModel);
  if (!invocation)
    return;
  invocation->getFrontendOpts().Inputs = {{file.name(), clang::InputKind(clang::Language::C)}};
  invocation->getFrontendOpts().DisableFree = false;
  invocation->getPreprocessorOpts().DisablePragmaDebugCrash = true;
  invocation->getPreprocessorOpts().addRemappedFile(
      file.name(), llvm::MemoryBuffer::getMemBuffer(file.text(), file.name()).release());

  ErrorCollector errors(unit);
  ReadAction action(unit, errors, build);
  clang::CompilerInstance compiler;
  compiler.setInvocation(invocation);
  compiler.createDiagnostics(&errors, false);
  compiler.createFileManager(filesWithBuiltInHeaders());
  compiler.ExecuteAction(action);
  if (!action.hasStarted())
    build.errors.emplace_back("Clang cannot use the compiler flags");
}

/// The name of an encoding in which ASCII characters take more than a byte.
std::optional<std::string> wideEncoding(std::string_view text) {
  using namespace std::string_view_literals;
  if (text.substr(0, 4).find("\0\0"sv) != std::string_view::npos &&
      text.substr(0, 4).find_first_not_of('\0') != std::string_view::npos)
    return "UTF-32";
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF") ||
      (text.size() >= 2 && (text[0] == '\0') != (text[1] == '\0')))
    return "UTF-16";
  return std::nullopt;
}

void readAsBuilt(TranslationUnit& unit, Build build) {
  const Options& options = unit.options;
  const Place whole{.file = unit.files.front().name()};
  const auto report = [&](Severity severity, const std::string& message, bool doubts = false) {
    unit.diagnostics.push_back({severity, message, whole, doubts});
  };
  if (build.language == Language::Cxx && options.skipsCxx) {
    report(Severity::Warning, "this is not checked: the file is compiled as C++");
    unit.diagnostics.back().saysNotChecked = true;
    unit.unchecked.insert(whole);
    for (const std::string& name : options.assertions)
      doubtAssertion(unit, name);
    return;
  }
  if (build.language != Language::C)
    build.errors = {build.language == Language::Cxx
                        ? "the file is compiled as C++, and invgen reads only C"
                        : "'-x' names a language other than C"};
  else if (const std::optional<std::string> encoding = wideEncoding(unit.files.front().text()))
    build.errors = {"the file is encoded as " + *encoding + "; save it as UTF-8"};
  if (!options.buildNote.empty())
    report(Severity::Note, options.buildNote);
  if (build.errors.empty())
    runClang(unit, build);
  for (const std::string& error : build.errors)
    report(Severity::Error, error);
  for (const std::string& doubt : build.errors.empty() ? build.doubts : Words())
    report(Severity::Warning, doubt, true);
}

} // namespace

TranslationUnit readC(const std::string& text, const std::string& name, const Options& options) {
  TranslationUnit unit{.options = options};
  unit.files.emplace_back(name, text);
  try {
    readAsBuilt(unit, readBuild(name, options));
  } catch (const InputError& error) {
    unit.diagnostics.push_back(error.diagnostic());
  }
  return unit;
}

void withLargeStack(const std::function<void()>& work) {
  std::exception_ptr failure;
  llvm::thread(std::optional<unsigned>(stackBytes), [&] {
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
  }).join();
  if (failure)
    std::rethrow_exception(failure);
}

} // namespace invgen::frontend
