#include "frontend/clang/Ghosts.h"

#include "frontend/acsl/Lexer.h"

#include <clang/AST/ASTContext.h>
#include <clang/AST/Expr.h>
#include <clang/Basic/CharInfo.h>
#include <clang/Lex/Preprocessor.h>

namespace invgen::frontend {

using clang::SourceLocation;
using llvm::dyn_cast;
using llvm::isa;

namespace {

constexpr const char* misplacedGhost =
    "ghost code must be whole statements among those of a block, or declarations of variables";

/// What follows the word `ghost` at the start of a comment.
std::optional<llvm::StringRef> ghostCodeOf(const Extent& comment) {
  llvm::StringRef text = acsl::bytesOf(comment).substr(2);
  if (!text.starts_with("@"))
    return std::nullopt;
  text = text.ltrim("@ \t\r\n");
  if (!text.consume_front("ghost") || (!text.empty() && clang::isAsciiIdentifierContinue(text[0])))
    return std::nullopt;
  return text;
}

/// By the text after the start of a comment.
bool isAnnotation(llvm::StringRef text) {
  return text.starts_with("@") || text.ltrim().starts_with("Pre:") ||
         text.ltrim().starts_with("Post:");
}

bool isInDirective(const Extent& comment) {
  llvm::StringRef before = llvm::StringRef(comment.file->text()).take_front(comment.begin);
  for (;;) {
    const std::size_t start = before.rfind('\n') + 1;
    const llvm::StringRef earlier = before.take_front(start > 0 ? start - 1 : 0).rtrim('\r');
    if (!earlier.ends_with("\\"))
      return before.drop_front(start).ltrim().starts_with("#");
    before = earlier;
  }
}

/// Why some tokens can be no ghost code, or null.
const char* objectionTo(const std::vector<clang::Token>& tokens) {
  using namespace clang::tok;
  if (tokens.front().is(kw_else) || (tokens.front().is(l_paren) && tokens.back().is(r_paren)))
    return "a ghost 'else', parameter or argument is not supported";
  if (!tokens.back().isOneOf(semi, r_brace, colon))
    return "ghost code must end with ';'";
  for (std::size_t i = 0; i + 2 < tokens.size(); ++i)
    if (tokens[i].isOneOf(kw_struct, kw_union, kw_enum) &&
        (tokens[i + 1].is(l_brace) || tokens[i + 2].is(l_brace)))
      return "ghost code may declare only variables";
  return nullptr;
}

} // namespace

bool Ghosts::isGhost(const Extent& comment) { return ghostCodeOf(comment).has_value(); }

bool Ghosts::enter(clang::SourceRange range, const Extent& comment) {
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  const clang::FileID id = manager.getFileID(range.getBegin());
  const llvm::StringRef file = manager.getBufferData(id);
  const std::size_t end = comment.end - (acsl::bytesOf(comment).starts_with("/*") ? 2 : 0);
  clang::Lexer lexer(manager.getLocForStartOfFile(id), preprocessor_->getLangOpts(), file.begin(),
                     file.begin() + comment.end - ghostCodeOf(comment)->size(), file.end());
  lexer.SetCommentRetentionState(true);
  std::vector<clang::Token> tokens;
  bool hasAnnotation = false;
  for (;;) {
    clang::Token token;
    lexer.LexFromRawLexer(token);
    const std::size_t offset = manager.getFileOffset(token.getLocation());
    if (token.is(clang::tok::eof) || offset >= end)
      break;
    hasAnnotation |= file.substr(offset).starts_with("/@") ||
                     (token.is(clang::tok::comment) && isAnnotation(file.substr(offset + 2)));
    if (token.is(clang::tok::comment) || offset + token.getLength() > end)
      continue;
    if (token.is(clang::tok::raw_identifier))
      preprocessor_->LookUpIdentifierInfo(token);
    if (file[offset] != '@')
      tokens.push_back(token);
  }
  const char* objection = hasAnnotation    ? "an annotation inside ghost code is not supported"
                          : tokens.empty() ? "this ghost code is empty"
                          : isInDirective(comment) ? misplacedGhost
                                                   : objectionTo(tokens);
  if (objection != nullptr) {
    unit_->report(Diagnostic::Severity::Error, objection, comment);
    return false;
  }
  pieces_[tokens.front().getLocation()] = {comment, tokens.back().getEndLoc()};
  auto owned = std::make_unique<clang::Token[]>(tokens.size());
  std::ranges::copy(tokens, owned.get());
  preprocessor_->EnterTokenStream(std::move(owned), tokens.size(), false, false);
  return true;
}

const Ghosts::Piece* Ghosts::pieceAt(SourceLocation location) const {
  if (pieces_.empty())
    return nullptr;
  location = preprocessor_->getSourceManager().getExpansionLoc(location);
  const auto next = pieces_.upper_bound(location);
  return next != pieces_.begin() && location < std::prev(next)->second.end
             ? &std::prev(next)->second
             : nullptr;
}

bool Ghosts::contains(SourceLocation location) const { return pieceAt(location) != nullptr; }

void Ghosts::reject(SourceLocation ghost, const std::string& why) const {
  // What Clang adds by itself has no location.
  const Piece* piece = pieceAt(ghost);
  throw InputError(why, (piece != nullptr ? *piece : pieces_.begin()->second).comment);
}

bool Ghosts::place(clang::SourceRange item) {
  const clang::SourceManager& manager = preprocessor_->getSourceManager();
  const SourceLocation begin = manager.getExpansionLoc(item.getBegin());
  const SourceLocation end = manager.getExpansionRange(item.getEnd()).getEnd();
  if (pieceAt(begin) != pieceAt(end))
    reject(contains(begin) ? begin : end, misplacedGhost);
  if (const auto piece = pieces_.find(begin); piece != pieces_.end())
    piece->second.isPlaced = true;
  return contains(begin);
}

void Ghosts::check(const clang::ASTContext& context) {
  if (pieces_.empty())
    return;
  for (const clang::Decl* declaration : context.getTranslationUnitDecl()->decls()) {
    const auto* variable = dyn_cast<clang::VarDecl>(declaration);
    const auto* function = dyn_cast<clang::FunctionDecl>(declaration);
    if (declaration->isImplicit())
      continue;
    if (place(declaration->getSourceRange())) {
      checkGhost(*declaration);
      checkGhost(variable != nullptr ? variable->getInit() : nullptr, {});
    } else if (variable != nullptr) {
      checkProgram(variable->getInit());
    } else if (function != nullptr && function->doesThisDeclarationHaveABody()) {
      checkProgram(function->getBody());
    }
  }
  for (const auto& [first, piece] : pieces_)
    if (!piece.isPlaced)
      reject(first, misplacedGhost);
}

void Ghosts::checkItem(const clang::Stmt& item) {
  if (const auto* labelled = dyn_cast<clang::LabelStmt>(&item)) {
    place(labelled->getIdentLoc());
    checkItem(*labelled->getSubStmt());
  } else if (const auto* alternative = dyn_cast<clang::SwitchCase>(&item);
             alternative != nullptr && !contains(item.getBeginLoc())) {
    for (const clang::Stmt* child : item.children())
      if (child == alternative->getSubStmt())
        checkItem(*child);
      else
        checkProgram(child);
  } else if (place(item.getSourceRange())) {
    checkGhost(&item, {});
  } else {
    checkProgram(&item);
  }
}

void Ghosts::checkProgram(const clang::Stmt* source) {
  if (source == nullptr)
    return;
  for (const SourceLocation end : {source->getBeginLoc(), source->getEndLoc()})
    if (contains(end))
      reject(end, misplacedGhost);
  const clang::NamedDecl* named = nullptr;
  if (const auto* reference = dyn_cast<clang::DeclRefExpr>(source))
    named = reference->getDecl();
  else if (const auto* jump = dyn_cast<clang::GotoStmt>(source))
    named = jump->getLabel();
  if (named != nullptr && contains(named->getLocation()))
    reject(named->getLocation(),
           "the program itself uses the ghost '" + named->getName().str() + "'");
  // Not among the items of a statement expression, as the last is its value.
  const auto* valued = dyn_cast<clang::StmtExpr>(source);
  for (const clang::Stmt* child : (valued != nullptr ? valued->getSubStmt() : source)->children())
    if (isa<clang::CompoundStmt>(source))
      checkItem(*child);
    else
      checkProgram(child);
}

void Ghosts::checkGhost(const clang::Decl& declaration) const {
  const SourceLocation location = declaration.getBeginLoc();
  if (!isa<clang::VarDecl>(declaration) || declaration.hasAttrs())
    reject(location, "ghost code may declare only variables, with no attributes");
  for (const clang::Decl* other : declaration.redecls())
    if (!contains(other->getLocation()))
      reject(location, "the program itself declares this ghost variable too");
}

bool Ghosts::isGhostVariable(const clang::Expr& lvalue) const {
  const clang::Expr* whole = lvalue.IgnoreParens();
  if (const auto* member = dyn_cast<clang::MemberExpr>(whole))
    return !member->isArrow() && isGhostVariable(*member->getBase());
  if (const auto* element = dyn_cast<clang::ArraySubscriptExpr>(whole)) {
    const clang::Expr& base = *element->getBase()->IgnoreParenImpCasts();
    return base.getType()->isArrayType() && isGhostVariable(base);
  }
  const auto* reference = dyn_cast<clang::DeclRefExpr>(whole);
  return reference != nullptr && contains(reference->getDecl()->getLocation());
}

void Ghosts::checkGhost(const clang::Stmt* source, Around around) const {
  if (source == nullptr)
    return;
  const auto forbid = [&](bool isSo, const char* what) {
    if (isSo)
      reject(source->getBeginLoc(), std::string("ghost code may not ") + what);
  };
  forbid(isa<clang::CallExpr, clang::AtomicExpr, clang::VAArgExpr, clang::AsmStmt>(source),
         "call a function, or use assembly");
  forbid(
      isa<clang::ReturnStmt, clang::GotoStmt, clang::IndirectGotoStmt, clang::StmtExpr>(source) ||
          (isa<clang::BreakStmt>(source) && !around.hasLoop && !around.hasSwitch) ||
          (isa<clang::ContinueStmt>(source) && !around.hasLoop) ||
          (isa<clang::SwitchCase>(source) && !around.hasSwitch),
      "change where the program goes");
  const auto* value = dyn_cast<clang::Expr>(source);
  forbid(value != nullptr && !value->getType().isNull() &&
             (value->getType().isVolatileQualified() || value->getType()->isAtomicType()),
         "use what is volatile or atomic");
  const auto* binary = dyn_cast<clang::BinaryOperator>(source);
  const auto* unary = dyn_cast<clang::UnaryOperator>(source);
  forbid((binary != nullptr && binary->isAssignmentOp() && !isGhostVariable(*binary->getLHS())) ||
             (unary != nullptr && unary->isIncrementDecrementOp() &&
              !isGhostVariable(*unary->getSubExpr())),
         "write anything but ghost variables, by their names");
  if (const auto* declarations = dyn_cast<clang::DeclStmt>(source))
    for (const clang::Decl* declaration : declarations->decls())
      checkGhost(*declaration);
  around.hasLoop |= isa<clang::WhileStmt, clang::DoStmt, clang::ForStmt>(source);
  around.hasSwitch |= isa<clang::SwitchStmt>(source);
  for (const clang::Stmt* child : source->children())
    checkGhost(child, around);
}

} // namespace invgen::frontend
