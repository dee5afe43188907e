// Local declarations, the lengths of their arrays, and initialisers.

#include "frontend/clang/Importer.h"

#include <clang/AST/Attr.h>

namespace invgen::frontend {

using llvm::dyn_cast;
using llvm::isa;
using Storage = Declaration::Storage;

namespace {

/// The expressions that C evaluates where a type is written.
std::vector<const clang::Expr*> operandsOf(clang::QualType type) {
  std::vector<const clang::Expr*> operands;
  const clang::Type* last = nullptr;
  for (const clang::Type* part = type.getTypePtr();
       part != last && part->isVariablyModifiedType() && !isa<clang::TypedefType>(part);) {
    last = part;
    if (const auto* of = dyn_cast<clang::TypeOfExprType>(part))
      operands.push_back(of->getUnderlyingExpr());
    else if (const auto* array = dyn_cast<clang::ArrayType>(part))
      part = array->getElementType().getTypePtr();
    else if (const auto* pointer = dyn_cast<clang::PointerType>(part))
      part = pointer->getPointeeType().getTypePtr();
    else if (const auto* function = dyn_cast<clang::FunctionType>(part))
      part = function->getReturnType().getTypePtr();
    else
      part = part->getLocallyUnqualifiedSingleStepDesugaredType().getTypePtr();
    if (const auto* array = dyn_cast<clang::VariableArrayType>(last);
        array != nullptr && array->getSizeExpr() != nullptr)
      operands.push_back(array->getSizeExpr());
  }
  return operands;
}

bool hasCall(const clang::Stmt* source) {
  return source != nullptr &&
         (isa<clang::CallExpr>(source) || llvm::any_of(source->children(), hasCall));
}

} // namespace

bool Importer::mayAct(const clang::Expr& source) const {
  return source.HasSideEffects(*context_) || hasCall(&source);
}

const Node* Importer::effectsOfType(clang::QualType written) {
  const std::vector<const clang::Expr*> operands = operandsOf(written);
  std::vector<const Node*> acting;
  for (const clang::Expr* operand : operands)
    if (mayAct(*operand))
      acting.push_back(expression(*operand));
  return acting.empty() ? nullptr
                        : unit_->add({.kind = Node::Kind::Unsupported,
                                      .children = acting,
                                      .name = "a side effect in a type of variable size",
                                      .extent = acting.front()->extent});
}

const Node* Importer::declare(Declaration& local) {
  local.previous = innermost_;
  innermost_ = &local;
  return unit_->add({.kind = Node::Kind::Declare, .declaration = &local, .extent = local.extent});
}

/// The length of a variable-length array is fixed where its type is written.
void Importer::declareLengths(clang::QualType declared, std::vector<const Node*>& statements) {
  const std::vector<const clang::Expr*> operands = operandsOf(declared);
  const bool isOneLength = operands.size() == 1 && operands[0]->getType()->isIntegerType();
  if (const Node* effects = isOneLength ? nullptr : effectsOfType(declared))
    statements.push_back(effects);
  for (clang::QualType part = declared; !part.isNull() && part->isVariablyModifiedType();) {
    const clang::ArrayType* array = context_->getAsArrayType(part);
    const auto* variable = llvm::dyn_cast_or_null<clang::VariableArrayType>(array);
    if (variable != nullptr && !hidden_.contains(variable->getSizeExpr())) {
      const Node* value = expression(*variable->getSizeExpr());
      Declaration& length = unnamed(*value->type, Storage::Local, value->extent);
      length.initialisers = {{0, value->type, value}};
      hidden_[variable->getSizeExpr()] = &length;
      statements.push_back(declare(length));
    }
    part = array != nullptr ? array->getElementType() : part->getPointeeType();
  }
}

void Importer::declareLocal(const clang::Decl& declaration, std::vector<const Node*>& statements) {
  if (const auto* alias = dyn_cast<clang::TypedefNameDecl>(&declaration))
    declareLengths(alias->getUnderlyingType(), statements);
  const auto* source = dyn_cast<clang::VarDecl>(&declaration);
  if (source != nullptr && sources_->ghosts().contains(source->getLocation()))
    if (const clang::NamedDecl* hidden = find(source->getName().str(), false, false);
        hidden != nullptr && !sources_->ghosts().contains(hidden->getLocation()))
      throw InputError("a ghost variable may not hide a name of the program",
                       sources_->extent(source->getLocation()));
  addNames(declaration, names_);
  if (source == nullptr || source->hasExternalStorage())
    return;
  declareLengths(source->getType(), statements);
  Declaration& local = variable(*source);
  if (!local.isStatic() && source->hasInit())
    local.initialisers = initialisers(*source->getInit(), *local.type);
  statements.push_back(declare(local));
  const auto* cleanup = source->getAttr<clang::CleanupAttr>();
  if (cleanup == nullptr)
    return;
  // No run comes to the call, but its properties get a verdict.
  statements.push_back(unit_->add(
      {.kind = Node::Kind::Unsupported, .name = "a cleanup function", .extent = local.extent}));
  const Function& callee = function(*cleanup->getFunctionDecl());
  statements.push_back(unit_->add({.kind = Node::Kind::Call,
                                   .type = callee.result,
                                   .function = &callee,
                                   .extent = local.extent}));
}

/// Nothing can be declared before the program starts.
std::vector<Initialiser> Importer::staticInitialisers(const clang::Expr& value, const CType& type) {
  const auto* literal = dyn_cast<clang::CompoundLiteralExpr>(value.IgnoreParenImpCasts());
  const bool isCopied = literal != nullptr && !literal->getType()->isArrayType();
  std::vector<Initialiser> result =
      initialisers(isCopied && !type.isScalar() ? *literal->getInitializer() : value, type);
  for (Initialiser& part : result)
    if (part.value != nullptr && contains(*part.value, [](const Node& node) {
          return node.kind == Node::Kind::Temporary || node.kind >= Node::Kind::Sequence;
        })) {
      const Node* constant = type.isNumber() ? evaluated(value) : nullptr;
      part.value = constant != nullptr ? constant : unsupported(value, "this initialiser", {});
    }
  return result;
}

std::vector<Initialiser> Importer::initialisers(const clang::Expr& value, const CType& type) {
  std::vector<Initialiser> result;
  flatten(value, type, 0, result);
  return result;
}

void Importer::flatten(const clang::Expr& value, const CType& type, std::uint64_t offset,
                       std::vector<Initialiser>& result) {
  const auto* list = dyn_cast<clang::InitListExpr>(&value);
  const auto* text = dyn_cast<clang::StringLiteral>(value.IgnoreParens());
  if (isa<clang::ImplicitValueInitExpr>(value))
    return;
  if (text != nullptr && type.isArray()) {
    const CType& character = *type.element;
    for (unsigned i = 0; i < text->getLength() && (i < type.count || type.count == 0); ++i)
      result.push_back(
          {offset + i * character.size, &character,
           unit_->cast(character, unit_->constant(CType::integer(), text->getCodeUnit(i), {}))});
  } else if (list == nullptr) {
    // A range designator repeats its value, which compilers evaluate once or each time.
    const bool isRepeated = mayAct(value) && !acting_.insert(&value).second;
    result.push_back({offset, &type,
                      isRepeated
                          ? unsupported(value, "a side effect in a range of initialisers", {})
                          : expression(value)});
  } else if (type.kind == CType::Kind::Opaque) {
    Node whole{.kind = Node::Kind::Arbitrary, .name = "a value of type '" + type.spelling + "'"};
    for (const clang::Expr* part : list->inits())
      for (const Initialiser& leaf : initialisers(*part, this->type(part->getType())))
        whole.children.push_back(leaf.value);
    result.push_back({offset, &type, add(value, std::move(whole))});
  } else if (list->getNumInits() == 1 &&
             (type.isScalar() || list->isStringLiteralInit() || list->isTransparent())) {
    flatten(*list->getInit(0), type, offset, result);
  } else if (type.isUnion) {
    const clang::FieldDecl* member = list->getInitializedFieldInUnion();
    const CType& given =
        member != nullptr ? *type.fields[member->getFieldIndex()].type : CType::none();
    if (given.size < type.size) {
      CType& rest = unit_->types.emplace_back(CType{.size = type.size - given.size});
      result.push_back({offset + given.size, &rest, nullptr});
    }
    if (member != nullptr && list->getNumInits() == 1)
      flatten(*list->getInit(0), given, offset, result);
  } else if (type.isArray()) {
    for (unsigned i = 0; i < list->getNumInits(); ++i)
      flatten(*list->getInit(i), *type.element, offset + i * type.element->size, result);
  } else {
    unsigned next = 0;
    for (const Field& field : type.fields)
      if (field.type != &CType::none() && next < list->getNumInits())
        flatten(*list->getInit(next++), *field.type, offset + field.offset, result);
  }
}

} // namespace invgen::frontend
