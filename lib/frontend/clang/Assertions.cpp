#include "frontend/clang/Assertions.h"

#include "frontend/clang/Sources.h"
#include "frontend/clang/StandardHeaders.h"

#include <clang/Lex/MacroArgs.h>
#include <clang/Lex/Preprocessor.h>
#include <fmt/format.h>

namespace invgen::frontend {

namespace {

namespace tok = clang::tok;

/// The comma keeps `__auto_type` from a bit-field. An empty interval must not end the run.
constexpr std::string_view helperMacros = R"(
void __invgen_assert(_Bool);
void __invgen_disabled_assert(_Bool);
#define __invgen_first(first, ...) first
#define __invgen_probe(__invgen_disabled_argument) \
  __invgen_disabled_assert((__invgen_disabled_argument))
#define __invgen_checked(sign, first, ...) \
  ({ __auto_type __invgen_value = ((void)0, first); \
     __invgen_assert(sign __invgen_value); __invgen_value; }), ##__VA_ARGS__
#define __invgen_true_arguments(...) __VA_OPT__(__invgen_checked(, __VA_ARGS__)))
#define __invgen_false_arguments(...) __VA_OPT__(__invgen_checked(!, __VA_ARGS__)))
#define __invgen_interval(type, name, low, high) \
  ({ extern type nondet_##name(void); \
     type __invgen_low = (low), __invgen_high = (high), name = nondet_##name(); \
     __builtin_assume(!(__invgen_low <= __invgen_high) || \
                      (__invgen_low <= name && name <= __invgen_high)); \
     name; })
)";

/// For `__invgen_checked`, where it loses nothing. A failure then shows the user's own variables.
constexpr auto checkWithoutCopy = "(__invgen_disabled_assert(sign(first)), first), ##__VA_ARGS__";

/// Whether an argument, which ends in an end-of-file, plainly calls and assigns nothing.
bool looksPure(const clang::Token* argument) {
  for (; argument->isNot(tok::eof); ++argument)
    if (argument->isOneOf(tok::plusplus, tok::minusminus, tok::equal) ||
        (argument->is(tok::identifier) && argument[1].is(tok::l_paren)))
      return false;
  return true;
}

/// What stands for a macro's first parameter in its expansion. The lexer takes it for a word.
constexpr auto argumentMark = "$";

/// Whether an expansion begins by testing the argument, and has no other use for it.
bool onlyTestsArgument(const Words& words) {
  std::size_t begin = std::ranges::find(words, argumentMark) - words.begin();
  const auto opens = [](const std::string& word) {
    return isOneOf(word, "do { if ( ) ! void __extension__ __builtin_expect");
  };
  if (std::ranges::count(words, argumentMark) != 1 ||
      !std::all_of(words.begin(), words.begin() + begin, opens))
    return false;
  const auto word = [&](std::size_t at) { return at < words.size() ? words[at] : ""; };
  std::size_t end = begin + 1;
  for (; word(begin - 1) == "(" && word(end) == ")"; --begin)
    ++end;
  const bool isCompared = isOneOf(word(end), "== !=") && word(end + 1) == "0";
  const bool isTested =
      isOneOf(word(begin - 1), "if !") || isCompared || isOneOf(word(end), "? && ||");
  return end - begin > 1 && isTested && !isOneOf(word(end), "[ ( . -> ++ --") &&
         !(word(end) == "?" && word(end + 1) == ":");
}

/// Whether an expansion begins with a declaration, and has no use for the argument after it.
bool onlyDeclares(const Words& words) {
  return !words.empty() && isOneOf(words[0], "_Static_assert static_assert typedef extern enum") &&
         std::find(std::ranges::find(words, ";"), words.end(), argumentMark) == words.end();
}

/// The body of a macro, with each token as `spell` gives it. An operand of `#` or `##` is quoted.
std::string
bodyOf(const clang::MacroInfo& macro,
       const std::function<std::string(const clang::Token& token, bool isQuoted)>& spell) {
  const llvm::ArrayRef<clang::Token> tokens = macro.tokens();
  std::string text;
  for (std::size_t i = 0; i < tokens.size(); ++i)
    text += spell(tokens[i], (i > 0 && tokens[i - 1].isOneOf(tok::hash, tok::hashhash)) ||
                                 (i + 1 < tokens.size() && tokens[i + 1].is(tok::hashhash))) +
            " ";
  return text;
}

} // namespace

Words parametersOf(const clang::MacroInfo& macro) {
  Words names;
  for (const clang::IdentifierInfo* parameter : macro.params())
    names.push_back(parameter->getName().str());
  return names;
}

AssertionRewriter::AssertionRewriter(TranslationUnit& unit, clang::Preprocessor& preprocessor,
                                     Sources& sources)
    : unit_(&unit), preprocessor_(&preprocessor), sources_(&sources) {
  std::string text(helperMacros);
  for (const IntervalFunction& function : intervalFunctions())
    text += fmt::format("#define {0}(...) {0}(__VA_ARGS__)\n", function.name);
  // Clang then drops the one statement of an assertion that does not compile, and leaves no trace.
  const_cast<clang::LangOptions&>(preprocessor.getLangOpts()).RecoveryAST = false;
  preprocessor.setPredefines(text + preprocessor.getPredefines());
}

CheckWord AssertionRewriter::meaningOf(const clang::IdentifierInfo& name) const {
  const auto alias = aliases_.find(&name);
  return alias != aliases_.end() ? alias->second : checkWord(name.getName(), unit_->options);
}

tok::TokenKind AssertionRewriter::kindAfter(clang::SourceLocation location) const {
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  for (const clang::SourceLocation end : {location, manager.getSpellingLoc(location)})
    if (const auto next = clang::Lexer::findNextToken(end, manager, preprocessor_->getLangOpts()))
      return next->getKind();
  return tok::unknown;
}

bool AssertionRewriter::precedesDeclarator() const {
  return last_.isOneOf(tok::period, tok::arrow) ||
         (last_.getIdentifierInfo() != nullptr &&
          !last_.isOneOf(tok::kw_return, tok::kw_else, tok::kw_do, tok::kw___extension__));
}

const clang::MacroInfo& AssertionRewriter::originalOf(const clang::MacroInfo& macro) {
  const clang::MacroInfo*& original = originals_[&macro];
  if (original == nullptr)
    original = &(*preprocessor_->AllocateMacroInfo(macro.getDefinitionLoc()) = macro);
  return *original;
}

/// Clang has read the arguments by now, and is about to read the body.
void AssertionRewriter::MacroExpands(const clang::Token& name,
                                     const clang::MacroDefinition& definition,
                                     clang::SourceRange use, const clang::MacroArgs* arguments) {
  const std::string_view word = name.getIdentifierInfo()->getName();
  const CheckWord meaning = meaningOf(*name.getIdentifierInfo());
  const auto interval = std::ranges::find(intervalFunctions(), word, &IntervalFunction::name);
  clang::MacroInfo& macro = *definition.getMacroInfo();
  if (word == "__invgen_checked" && macro.getNumParams() > 1) {
    macro = originalOf(macro);
    if (looksPure(arguments->getUnexpArgument(1)))
      replaceBody(macro, checkWithoutCopy);
  }
  if (meaning == CheckWord::None && interval == intervalFunctions().end())
    return;
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  if (manager.getBufferName(macro.getDefinitionLoc()).starts_with(builtInDirectory)) {
    if (!macro.tokens_empty() &&
        preprocessor_->getSpelling(macro.tokens()[0]) == disabledAssertName)
      replaceBody(macro, "({ __invgen_probe((__VA_ARGS__)); ; })");
    return;
  }
  if (macro.isObjectLike() && meaning != CheckWord::None)
    followAlias(macro, meaning, use);
  if (macro.param_empty())
    return;
  macro = originalOf(macro);
  if (meaning != CheckWord::None) {
    if (const std::optional<std::string> body = checkingBody(macro, meaning, use))
      replaceBody(macro, *body);
  } else if (!precedesDeclarator()) {
    replaceBody(macro, fmt::format("__invgen_interval({}, {}, {})", interval->type, word,
                                   fmt::join(parametersOf(macro), ", ")));
  }
}

void AssertionRewriter::followAlias(const clang::MacroInfo& macro, CheckWord meaning,
                                    clang::SourceRange use) {
  if (macro.getNumTokens() == 1 && macro.tokens().front().is(tok::identifier))
    aliases_.emplace(macro.tokens().front().getIdentifierInfo(), meaning);
  else if (meaning != CheckWord::Assumption && kindAfter(use.getEnd()) == tok::l_paren)
    reportUnchecked(*unit_, "this is not checked: its macro has no parameter for the condition",
                    sources_->extent(use));
}

Words AssertionRewriter::expansionOf(const clang::MacroInfo& macro) const {
  // The lexer of annotations knows neither strings nor `#`, and what they give does not matter.
  const auto describe = [&](const clang::MacroInfo& any) {
    const auto spell = [&](const clang::Token& token, bool isQuoted) -> std::string {
      if (token.is(tok::hash) || token.is(tok::hashhash))
        return "";
      const std::string text = preprocessor_->getSpelling(token);
      return isQuoted || text.find_first_of("\"'") != std::string::npos ? "text" : text;
    };
    return acsl::Macro{any.isFunctionLike() ? std::optional(parametersOf(any)) : std::nullopt,
                       any.isVariadic(), bodyOf(any, spell)};
  };
  const auto table = [&](const std::string& name) -> std::optional<acsl::Macro> {
    if (name == "$macro")
      return describe(macro);
    const clang::MacroInfo* inner =
        preprocessor_->getMacroInfo(preprocessor_->getIdentifierInfo(name));
    if (inner == nullptr || inner == &macro || inner->isBuiltinMacro())
      return std::nullopt;
    return describe(originals_.contains(inner) ? *originals_.at(inner) : *inner);
  };
  std::string call = std::string("$macro(") + argumentMark;
  for (unsigned i = 1; i < macro.getNumParams(); ++i)
    call += ", other";
  Words words;
  try {
    for (acsl::Token& token : acsl::expandMacros(acsl::lexText(call + ")", {}), table))
      words.push_back(std::move(token.text));
  } catch (const InputError&) {
    return {};
  }
  return words;
}

std::optional<std::string> AssertionRewriter::checkingBody(const clang::MacroInfo& macro,
                                                           CheckWord meaning,
                                                           clang::SourceRange use) {
  const Words words = expansionOf(macro);
  const auto isProperty = [&](const std::string& word) {
    return checkWord(word, unit_->options) == CheckWord::Property ||
           conventionalRole(word) == Function::Role::Assert ||
           conventionalRole(word) == Function::Role::Fail;
  };
  const bool declaresLocal =
      !isAtFileScope() && meaning != CheckWord::Assumption && !words.empty() &&
      isOneOf(words[0], "typedef extern enum static const volatile struct union _Bool char short "
                        "int long signed unsigned float double");
  // The compiler checks the first kind. The second is an assertion, whatever its name.
  if ((onlyDeclares(words) && !declaresLocal) ||
      (meaning == CheckWord::Assumption && std::ranges::any_of(words, isProperty)))
    return std::nullopt;

  const clang::IdentifierInfo* parameter = macro.params().front();
  const bool takesAll = macro.isVariadic() && macro.getNumParams() == 1;
  const bool isNegated = meaning == CheckWord::NegatedProperty;
  const std::string condition =
      fmt::format("{}({}({}{}))", isNegated ? "!" : "", takesAll ? "__invgen_first" : "",
                  parameter->getName().str(), takesAll ? ", 0" : "");
  // A constant in place of the argument lets the code for a failure fold away.
  const bool isInPlace = meaning != CheckWord::Assumption && !takesAll && onlyTestsArgument(words);
  std::string body = bodyOf(macro, [&](const clang::Token& token, bool isQuoted) {
    return isInPlace && !isQuoted && token.getIdentifierInfo() == parameter
               ? fmt::format("({}({}), {})", assertName, condition, isNegated ? 0 : 1)
               : preprocessor_->getSpelling(token);
  });
  if (isInPlace)
    return body;
  // Braces would end the scope of what it declares.
  if (declaresLocal)
    return fmt::format("__invgen_probe({}); {}", condition, body);
  // A macro that is empty or a whole statement may be used without a semicolon.
  const bool endsStatement =
      llvm::is_contained({tok::raw_identifier, tok::l_brace, tok::r_brace, tok::hash, tok::star,
                          tok::l_paren, tok::plusplus, tok::minusminus},
                         kindAfter(use.getEnd()));
  return fmt::format("({{ {}({}); {}; }}){}",
                     meaning == CheckWord::Assumption ? "__builtin_assume" : "__invgen_probe",
                     condition, body, endsStatement ? ";" : "");
}

void AssertionRewriter::replaceBody(clang::MacroInfo& macro, const std::string& body) {
  std::vector<clang::Token>& tokens = bodies_[body];
  if (tokens.empty()) {
    clang::SourceManager& manager = preprocessor_->getSourceManager();
    const clang::FileID file =
        manager.createFileID(llvm::MemoryBuffer::getMemBufferCopy(body, "<assertion>"),
                             clang::SrcMgr::C_User, 0, 0, macro.getDefinitionLoc());
    clang::Lexer lexer(file, manager.getBufferOrFake(file), manager, preprocessor_->getLangOpts());
    clang::Token token{};
    for (lexer.LexFromRawLexer(token); token.isNot(tok::eof); lexer.LexFromRawLexer(token)) {
      if (token.is(tok::raw_identifier))
        preprocessor_->LookUpIdentifierInfo(token);
      token.clearFlag(clang::Token::StartOfLine);
      tokens.push_back(token);
    }
  }
  // A macro's tokens can be set only once, so it is overwritten with a new one.
  clang::MacroInfo& fresh = *preprocessor_->AllocateMacroInfo(macro.getDefinitionLoc());
  fresh.setIsFunctionLike();
  if (macro.isC99Varargs())
    fresh.setIsC99Varargs();
  if (macro.isGNUVarargs())
    fresh.setIsGNUVarargs();
  if (macro.hasCommaPasting())
    fresh.setHasCommaPasting();
  fresh.setParameterList({macro.param_begin(), macro.param_end()},
                         preprocessor_->getPreprocessorAllocator());
  fresh.setTokens(tokens, preprocessor_->getPreprocessorAllocator());
  fresh.setDefinitionEndLoc(macro.getDefinitionEndLoc());
  macro = fresh;
}

void AssertionRewriter::watch(const clang::Token& token) {
  if (token.isAnnotation())
    return;
  const std::optional<clang::Token> callee = std::exchange(callee_, std::nullopt);
  if (callee && token.is(tok::l_paren))
    checkFirstArgument(*callee, token);
  if (isInOperand_ && token.is(tok::r_paren))
    callee_ = callee;
  braces_ += token.is(tok::l_brace) ? 1 : token.is(tok::r_brace) ? -1 : 0;
  if (token.is(tok::identifier)) {
    const clang::IdentifierInfo* name = token.getIdentifierInfo();
    const CheckWord meaning = meaningOf(*name);
    if (meaning == CheckWord::Property || meaning == CheckWord::NegatedProperty) {
      // With no declaration there is no body either, and the role is enough.
      if (braces_ == 0 || precedesDeclarator())
        declared_.insert(name);
      else if (declared_.contains(name) ||
               conventionalRole(name->getName()) != Function::Role::Assert)
        callee_ = token;
    }
  }
  if (!token.isOneOf(tok::star, tok::identifier))
    isInOperand_ = token.is(tok::l_paren) && !precedesDeclarator();
  last_ = token;
}

/// The parser has the parenthesis of the call. A macro takes the rest, and gives it back changed.
void AssertionRewriter::checkFirstArgument(const clang::Token& name,
                                           const clang::Token& parenthesis) {
  auto tokens = std::make_unique<clang::Token[]>(2);
  tokens[0] = name;
  tokens[0].clearFlag(clang::Token::DisableExpand);
  tokens[0].setIdentifierInfo(preprocessor_->getIdentifierInfo(
      meaningOf(*name.getIdentifierInfo()) == CheckWord::Property ? "__invgen_true_arguments"
                                                                  : "__invgen_false_arguments"));
  tokens[1] = parenthesis;
  preprocessor_->EnterTokenStream(std::move(tokens), 2, false, false);
}

} // namespace invgen::frontend
