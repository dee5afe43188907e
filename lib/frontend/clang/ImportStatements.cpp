#include "frontend/Limits.h"
#include "frontend/clang/Importer.h"

#include <llvm/Support/SaveAndRestore.h>

namespace invgen::frontend {

using llvm::cast;
using llvm::dyn_cast;
using llvm::isa;
using Kind = Node::Kind;

namespace {

/// The statement under a label or an attribute, or else null.
const clang::Stmt* under(const clang::Stmt& source) {
  if (const auto* attributed = dyn_cast<clang::AttributedStmt>(&source))
    return attributed->getSubStmt();
  if (const auto* labelled = dyn_cast<clang::LabelStmt>(&source))
    return labelled->getSubStmt();
  const auto* alternative = dyn_cast<clang::SwitchCase>(&source);
  return alternative != nullptr ? alternative->getSubStmt() : nullptr;
}

bool isLoop(const clang::Stmt& source) {
  return isa<clang::WhileStmt, clang::DoStmt, clang::ForStmt>(source);
}

bool leadsToLoop(const clang::Stmt& source) {
  const clang::Stmt* inner = &source;
  while (under(*inner) != nullptr)
    inner = under(*inner);
  return isLoop(*inner);
}

} // namespace

Importer::Nesting::Nesting(Importer& importer, const clang::Stmt& statement)
    : depth_(&importer.depth_) {
  if (++*depth_ > limits::nesting)
    throw InputError("this code is nested past the limit of " + std::to_string(limits::nesting),
                     importer.sources_->extent(statement.getBeginLoc()));
}

const Node* Importer::sequence(std::vector<const Node*> items) {
  return unit_->add({.kind = Kind::Sequence, .children = std::move(items)});
}

Label& Importer::label(const void* key) {
  Label*& slot = labels_[key];
  if (slot == nullptr)
    slot = &unit_->labels.emplace_back();
  return *slot;
}

const Label* Importer::labelNamed(const std::string& name) {
  if (const auto found = earlierLabels_.find(name); found != earlierLabels_.end())
    return found->second;
  if (loopEntry_ == nullptr)
    return nullptr;
  return name == loopEntry_->name          ? loopEntry_
         : name == loopEntry_->round->name ? loopEntry_->round
                                           : nullptr;
}

Importer::Comments Importer::addAnnotations(clang::SourceLocation before, bool beforeLoop,
                                            bool inBlock, std::vector<const Node*>& items) {
  if (before.isInvalid())
    return {};
  Comments comments = sources_->takeCommentsBefore(before);
  for (Node& node : annotations_.readStatements(comments, beforeLoop)) {
    node.isPlain = inBlock;
    items.push_back(unit_->add(std::move(node)));
  }
  return comments;
}

void Importer::addStatement(const clang::Stmt& source, bool inBlock,
                            std::vector<const Node*>& items, Comments earlier) {
  const Nesting nesting(*this, source);
  for (acsl::Comment& comment :
       addAnnotations(source.getBeginLoc(), leadsToLoop(source), inBlock, items))
    earlier.push_back(std::move(comment));
  if (const clang::Stmt* inner = under(source)) {
    if (!isa<clang::AttributedStmt>(source))
      items.push_back(marker(source, inBlock));
    addStatement(*inner, inBlock, items, std::move(earlier));
    return;
  }
  if (inBlock && !isa<clang::NullStmt>(source) && sources_->ghosts().contains(source.getBeginLoc()))
    items.push_back(unit_->add({.kind = Kind::Ghost}));
  if (const auto* declarations = dyn_cast<clang::DeclStmt>(&source))
    for (const clang::Decl* declaration : declarations->decls())
      declareLocal(*declaration, items);
  else if (!isa<clang::NullStmt>(source))
    items.push_back(isLoop(source) ? loop(source, earlier) : statement(source));
  sources_->rejectCommentsBefore(source.getEndLoc());
}

const Node* Importer::nested(const clang::Stmt* source, clang::SourceLocation previous) {
  std::vector<const Node*> items;
  if (source != nullptr) {
    // Within a macro, the annotations that follow may belong to the statement around it.
    if (previous.isFileID())
      sources_->rejectCommentsBefore(previous);
    addStatement(*source, false, items);
  }
  return items.size() == 1 && items[0]->kind != Kind::Label ? items[0] : sequence(std::move(items));
}

const Node* Importer::block(const clang::CompoundStmt& source, const CType& type) {
  const BlockScope scope(*this);
  std::vector<const Node*> items;
  for (const clang::Stmt* item : source.body())
    addStatement(*item, true, items);
  if (type.kind == CType::Kind::Void)
    addAnnotations(source.getRBracLoc(), false, true, items);
  return add(
      source,
      {.kind = Kind::Sequence, .type = &type, .children = std::move(items), .isBlock = true});
}

const Node* Importer::loop(const clang::Stmt& source, const Comments& comments) {
  const BlockScope scope(*this);
  std::vector<const Node*> items;
  const auto* counted = dyn_cast<clang::ForStmt>(&source);
  if (counted != nullptr && counted->getInit() != nullptr)
    addStatement(*counted->getInit(), false, items);
  const Label& round =
      unit_->labels.emplace_back(Label{.name = "LoopCurrent", .scope = innermost_});
  const llvm::SaveAndRestore<const Label*> nearest(
      loopEntry_, &unit_->labels.emplace_back(Label{"LoopEntry", &round, innermost_}));
  Node result{.kind = isa<clang::DoStmt>(source) ? Kind::DoWhile : Kind::While,
              .label = loopEntry_,
              .annotation = annotations_.readLoop(comments),
              .scope = innermost_,
              .extent = sources_->extent(source.getBeginLoc()),
              .tokens = sources_->tokens(source.getSourceRange()),
              .isPlain = source.getBeginLoc().isFileID() &&
                         !sources_->ghosts().contains(source.getBeginLoc())};
  if (counted != nullptr) {
    result.children = {counted->getCond() != nullptr ? condition(*counted->getCond())
                                                     : unit_->constant(CType::boolean(), 1, {}),
                       nested(counted->getBody(), counted->getRParenLoc()),
                       counted->getInc() != nullptr ? expression(*counted->getInc())
                                                    : sequence({})};
  } else if (const auto* plain = dyn_cast<clang::WhileStmt>(&source)) {
    result.children = {condition(*plain->getCond()),
                       nested(plain->getBody(), plain->getRParenLoc()), sequence({})};
  } else {
    const auto& repeated = cast<clang::DoStmt>(source);
    const Node* body = nested(repeated.getBody(), repeated.getDoLoc());
    result.children = {condition(*repeated.getCond()), body, sequence({})};
  }
  items.push_back(unit_->add(std::move(result)));
  return items.size() == 1 ? items[0] : sequence(std::move(items));
}

/// A label or a case, without the statement under it.
const Node* Importer::marker(const clang::Stmt& source, bool inBlock) {
  const auto* named = dyn_cast<clang::LabelStmt>(&source);
  Label& target = named != nullptr ? label(named->getDecl()) : label(&source);
  target.scope = innermost_;
  target.isDefined = true;
  target.isInBlock = inBlock;
  if (named != nullptr && !named->getDecl()->isGnuLocal())
    earlierLabels_[target.name = named->getName()] = &target;
  target.tokens = sources_->tokens(under(source)->getBeginLoc());
  Node result{.kind = named != nullptr ? Kind::Label : Kind::Case,
              .label = &target,
              .scope = innermost_,
              .extent = sources_->extent(source.getBeginLoc())};
  if (const auto* alternative = dyn_cast<clang::CaseStmt>(&source))
    for (const clang::Expr* end : {alternative->getLHS(), alternative->getRHS()})
      result.children.push_back(
          end == nullptr ? result.children.front()
                         : unit_->constant(CType::integer(),
                                           toRational(end->EvaluateKnownConstInt(*context_)), {}));
  return unit_->add(std::move(result));
}

const Node* Importer::jump(const clang::GotoStmt& source) {
  Label& target = label(source.getLabel());
  target.hasBackwardJump |= target.isDefined;
  return add(source, {.kind = Kind::Goto, .label = &target});
}

const Node* Importer::statement(const clang::Stmt& source) {
  if (const auto* value = dyn_cast<clang::Expr>(&source))
    return expression(*value);
  if (const auto* compound = dyn_cast<clang::CompoundStmt>(&source))
    return block(*compound, CType::none());
  if (const auto* choice = dyn_cast<clang::IfStmt>(&source))
    return add(source, {.kind = Kind::If,
                        .children = {condition(*choice->getCond()),
                                     nested(choice->getThen(), choice->getRParenLoc()),
                                     nested(choice->getElse(), choice->getElseLoc())}});
  if (const auto* choice = dyn_cast<clang::SwitchStmt>(&source))
    return add(source, {.kind = Kind::Switch,
                        .children = {expression(*choice->getCond()),
                                     nested(choice->getBody(), choice->getRParenLoc())}});
  if (const auto* leave = dyn_cast<clang::ReturnStmt>(&source)) {
    Node result{.kind = Kind::Return};
    if (leave->getRetValue() != nullptr)
      result.children = {expression(*leave->getRetValue())};
    return add(source, std::move(result));
  }
  if (const auto* transfer = dyn_cast<clang::GotoStmt>(&source))
    return jump(*transfer);
  if (isa<clang::BreakStmt, clang::ContinueStmt>(source))
    return add(source, {.kind = isa<clang::BreakStmt>(source) ? Kind::Break : Kind::Continue});
  if (const auto* gnu = dyn_cast<clang::GCCAsmStmt>(&source))
    return assembly(*gnu);
  if (isa<clang::AsmStmt>(source))
    return unsupported(source, "inline assembly");
  return unsupported(source, isa<clang::IndirectGotoStmt>(source) ? "a computed goto"
                                                                  : "this kind of statement");
}

} // namespace invgen::frontend
