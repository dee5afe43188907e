#include "frontend/clang/Importer.h"
#include "frontend/syntax/Conventions.h"

#include <clang/AST/Attr.h>
#include <clang/AST/RecordLayout.h>

namespace invgen::frontend {

using llvm::dyn_cast;
using llvm::isa;
using Storage = Declaration::Storage;

namespace {

/// By an attribute, or by the names that CMSIS and other start-up code give to their vectors.
bool isInterruptHandler(const clang::FunctionDecl& function) {
  const auto isInterrupt = [](const clang::Attr* attribute) {
    return !attribute->isImplicit() && isOneOf(attribute->getSpelling(), "interrupt signal");
  };
  const llvm::StringRef name = function.getName();
  const bool isVector = name.ends_with("_Handler") || name.ends_with("IRQHandler") ||
                        name.ends_with_insensitive("_isr") || name.starts_with("isr_") ||
                        name.starts_with("__vector_");
  return llvm::any_of(function.attrs(), isInterrupt) ||
         (isVector && function.isExternallyVisible() && function.getNumParams() == 0);
}

Symbol symbolOf(const clang::NamedDecl& latest, Symbol::Definition definition) {
  Symbol symbol{.name = latest.getName().str(),
                .isExternal = latest.isExternallyVisible(),
                .definition = definition,
                .isWeak = latest.hasAttr<clang::WeakAttr>() || latest.hasAttr<clang::WeakRefAttr>(),
                .isKept = latest.hasAttr<clang::UsedAttr>()};
  if (const auto* label = latest.getAttr<clang::AsmLabelAttr>())
    symbol.name = label->getLabel();
  for (const clang::Decl* declaration : latest.redecls())
    if (const auto* alias = declaration->getAttr<clang::AliasAttr>())
      symbol.aliasOf = alias->getAliasee();
  if (latest.hasAttr<clang::WeakAttr>() && definition != Symbol::Definition::None)
    symbol.definition = Symbol::Definition::Weak;
  return symbol;
}

/// Start-up code need not fill any other, and outside code can walk through it.
bool hasOwnSection(const clang::VarDecl& variable) {
  const auto* section = variable.getAttr<clang::SectionAttr>();
  if (section == nullptr)
    return variable.hasAttr<clang::LoaderUninitializedAttr>() ||
           variable.hasAttr<clang::PragmaClangBSSSectionAttr>() ||
           variable.hasAttr<clang::PragmaClangDataSectionAttr>();
  return !isOneOf(section->getName(), ".data .bss .rodata");
}

bool mayAliasAnything(clang::QualType type) {
  for (const auto* alias = type->getAs<clang::TypedefType>(); alias != nullptr;
       alias = alias->desugar()->getAs<clang::TypedefType>())
    if (alias->getDecl()->hasAttr<clang::MayAliasAttr>())
      return true;
  const clang::TagDecl* tag = type->getAsTagDecl();
  return tag != nullptr && tag->hasAttr<clang::MayAliasAttr>();
}

} // namespace

void importUnit(clang::ASTContext& context, Sources& sources, TranslationUnit& unit,
                const Options& options) {
  Importer(context, sources, unit, options).run();
}

Importer::Importer(clang::ASTContext& context, Sources& sources, TranslationUnit& unit,
                   const Options& options)
    : context_(&context), sources_(&sources), unit_(&unit), options_(&options),
      annotations_(unit, *this, options.realFloats) {}

void Importer::run() {
  for (const clang::Decl* declaration : context_->getTranslationUnitDecl()->decls()) {
    const auto* tag = dyn_cast<clang::TagDecl>(declaration);
    if (declaration->isImplicit() || (tag != nullptr && !tag->isFreeStanding()) ||
        sources_->isStandard(declaration->getLocation()))
      continue;
    if (const auto* function = dyn_cast<clang::FunctionDecl>(declaration)) {
      readContract(*function);
      if (function->doesThisDeclarationHaveABody()) {
        define(*function);
        unit_->definitions.push_back(&this->function(*function));
      }
    } else {
      annotations_.readGlobal(sources_->takeCommentsBefore(declaration->getBeginLoc()), nullptr);
      if (const auto* global = dyn_cast<clang::VarDecl>(declaration))
        variable(*global);
    }
    sources_->rejectCommentsBefore(declaration->getEndLoc());
  }
  annotations_.readGlobal(sources_->takeCommentsBefore({}), nullptr);
  while (!pending_.empty()) {
    const clang::FunctionDecl* definition = pending_.back();
    pending_.pop_back();
    define(*definition);
  }
  recogniseHelpers(*unit_);
  if (options_->keepsTokens)
    listOwnNames();
}

void Importer::listOwnNames() {
  std::vector<const clang::NamedDecl*> all;
  for (const clang::Decl* declaration : context_->getTranslationUnitDecl()->decls()) {
    addNames(*declaration, all);
    if (const auto* function = dyn_cast<clang::FunctionDecl>(declaration))
      all.push_back(function);
  }
  for (const clang::NamedDecl* named : all)
    if (!named->isImplicit() && !named->getName().empty())
      unit_->ownNames.insert(named->getName().str());
  for (const clang::NamedDecl* named : all)
    if (!named->isImplicit() && sources_->isStandard(named->getLocation()))
      unit_->ownNames.erase(named->getName().str());
}

void Importer::addNames(const clang::Decl& declaration,
                        std::vector<const clang::NamedDecl*>& names) {
  if (isa<clang::VarDecl, clang::TypeDecl, clang::EnumConstantDecl>(declaration))
    names.push_back(llvm::cast<clang::NamedDecl>(&declaration));
  if (const auto* tag = dyn_cast<clang::TagDecl>(&declaration))
    for (const clang::Decl* inner : tag->decls())
      addNames(*inner, names);
}

const clang::NamedDecl* Importer::find(const std::string& name, bool isTag, bool globalOnly) {
  if (!globalOnly)
    for (const clang::NamedDecl* local : llvm::reverse(names_))
      if (local->getName() == name && isa<clang::TagDecl>(local) == isTag)
        return local;
  if (globals_.empty()) {
    std::vector<const clang::NamedDecl*> all;
    for (const clang::Decl* declaration : context_->getTranslationUnitDecl()->decls())
      addNames(*declaration, all);
    for (const clang::NamedDecl* global : all)
      globals_[{global->getName().str(), isa<clang::TagDecl>(global)}] = global;
  }
  const auto found = globals_.find({name, isTag});
  return found == globals_.end() ? nullptr : found->second;
}

acsl::Scope::Meaning Importer::lookUp(const std::string& name, bool globalOnly) {
  const clang::NamedDecl* found = find(name, false, globalOnly);
  if (found == nullptr)
    return {};
  if (const auto* declaration = dyn_cast<clang::VarDecl>(found))
    return &variable(*declaration);
  if (const auto* enumerator = dyn_cast<clang::EnumConstantDecl>(found))
    return toRational(enumerator->getInitVal());
  return &type(context_->getTypeDeclType(llvm::cast<clang::TypeDecl>(found)));
}

const CType* Importer::typeNamed(const std::vector<std::string>& words) {
  const clang::ASTContext& c = *context_;
  const auto count = [&](const char* word) { return llvm::count(words, word); };
  const bool isTag = isOneOf(words[0], "struct union enum");
  if (const auto* named =
          llvm::dyn_cast_or_null<clang::TypeDecl>(find(words[isTag ? 1 : 0], isTag, false)))
    return &type(c.getTypeDeclType(named));
  if (count("void") + count("_Bool") + count("float") > 0)
    return &type(count("void") > 0 ? c.VoidTy : count("float") > 0 ? c.FloatTy : c.BoolTy);
  if (count("double") > 0)
    return &type(count("long") > 0 ? c.LongDoubleTy : c.DoubleTy);
  if (!isOneOf(words[0], "char short int long signed unsigned"))
    return nullptr;
  if (words.size() == 1 && words[0] == "char")
    return &type(c.CharTy);
  const clang::QualType base = count("char") > 0    ? c.SignedCharTy
                               : count("short") > 0 ? c.ShortTy
                               : count("long") > 1  ? c.LongLongTy
                               : count("long") > 0  ? c.LongTy
                                                    : c.IntTy;
  return &type(count("unsigned") > 0 ? c.getCorrespondingUnsignedType(base) : base);
}

const CType& Importer::type(clang::QualType qualified) {
  if (mayAliasAnything(qualified))
    unit_->target.hasStrictAliasing = false;
  const clang::QualType canonical = context_->getCanonicalType(qualified);
  if (const auto known = types_.find(canonical.getAsOpaquePtr()); known != types_.end())
    return *known->second;
  CType& result = unit_->types.emplace_back();
  types_[canonical.getAsOpaquePtr()] = &result;
  result.isConst = canonical.isConstQualified();
  result.isVolatile = canonical.isVolatileQualified();
  result.isRestrict = canonical.isRestrictQualified();
  result.spelling = canonical.getUnqualifiedType().getAsString(context_->getPrintingPolicy());
  if (canonical->isObjectType() && !canonical->isIncompleteType() &&
      !canonical->isPlaceholderType() && !canonical->isDependentType() &&
      canonical->isConstantSizeType())
    result.size = context_->getTypeSizeInChars(canonical).getQuantity();
  describe(result, canonical);
  return result;
}

void Importer::describe(CType& result, clang::QualType canonical) {
  using Kind = CType::Kind;
  const unsigned bits = result.size * 8;
  result.kind = canonical->isVoidType() ? Kind::Void : Kind::Opaque;
  result.isFloating = canonical->hasFloatingRepresentation();
  if (canonical->isIntegerType() && !canonical->isBitIntType() && bits <= 64) {
    result.kind = Kind::Number;
    result.scalar = canonical->isBooleanType()         ? Type::boolean()
                    : canonical->isSignedIntegerType() ? Type::signedInt(bits)
                                                       : Type::unsignedInt(bits);
  } else if (canonical->isRealFloatingType() &&
             (options_->realFloats || bits == 32 || bits == 64)) {
    result.kind = Kind::Number;
    result.scalar = options_->realFloats ? Type::real() : Type::floating(bits);
  } else if (canonical->isPointerType()) {
    result.kind = Kind::Pointer;
    result.scalar = addressType();
    result.element = &type(canonical->getPointeeType());
  } else if (const clang::ArrayType* array = context_->getAsArrayType(canonical)) {
    result.kind = Kind::Array;
    result.element = &type(array->getElementType());
    if (const auto* fixed = dyn_cast<clang::ConstantArrayType>(array))
      result.count = fixed->getZExtSize();
    if (const auto* variable = dyn_cast<clang::VariableArrayType>(array))
      if (const auto length = hidden_.find(variable->getSizeExpr()); length != hidden_.end())
        result.length = length->second;
  } else if (canonical->isRecordType() && !canonical->isIncompleteType()) {
    result.kind = Kind::Struct;
    result.isUnion = canonical->isUnionType();
    describeFields(result, *canonical->getAsRecordDecl()->getDefinition(),
                   canonical.getQualifiers());
  }
}

void Importer::describeFields(CType& result, const clang::RecordDecl& record,
                              clang::Qualifiers qualifiers) {
  const clang::ASTRecordLayout& layout = context_->getASTRecordLayout(&record);
  for (const clang::FieldDecl* field : record.fields()) {
    const std::uint64_t bit = layout.getFieldOffset(field->getFieldIndex());
    const CType* fieldType = &type(context_->getQualifiedType(field->getType(), qualifiers));
    if (field->isUnnamedBitField()) {
      fieldType = &CType::none();
    } else if (field->isBitField()) {
      CType& narrow = unit_->types.emplace_back(*fieldType);
      narrow.bitWidth = field->getBitWidthValue(*context_);
      narrow.bitOffset = bit % 8;
      fieldType = &narrow;
    }
    result.fields.push_back({field->getName().str(), bit / 8, fieldType});
  }
}

Declaration& Importer::unnamed(const CType& type, Storage storage, const Extent& extent) {
  return unit_->declarations.emplace_back(
      Declaration{.type = &type, .storage = storage, .extent = extent, .function = function_});
}

Declaration& Importer::variable(const clang::VarDecl& declaration) {
  Declaration*& slot = variables_[declaration.getCanonicalDecl()];
  if (slot != nullptr)
    return *slot;
  const clang::VarDecl* definition = declaration.getDefinition();
  if (definition == nullptr)
    definition = declaration.getCanonicalDecl()->getActingDefinition();
  const clang::VarDecl& best =
      definition != nullptr ? *definition : *declaration.getMostRecentDecl();
  const Storage storage = isa<clang::ParmVarDecl>(best) ? Storage::Parameter
                          : best.hasLocalStorage()      ? Storage::Local
                          : best.isStaticLocal()        ? Storage::StaticLocal
                                                        : Storage::Global;
  Declaration& result =
      unnamed(type(best.getType()), storage, sources_->extent(best.getLocation()));
  slot = &result;
  result.name = best.getName();
  result.tokens = sources_->tokens(best.getSourceRange());
  if (result.isStatic())
    result.symbol = symbolOf(*best.getMostRecentDecl(),
                             definition == nullptr ? Symbol::Definition::None
                             : best.isThisDeclarationADefinition() == clang::VarDecl::Definition
                                 ? Symbol::Definition::Strong
                                 : Symbol::Definition::Tentative);
  result.symbol.isExternal &= storage == Storage::Global;
  const bool isApart = hasOwnSection(*best.getMostRecentDecl());
  result.symbol.isKept |= isApart;
  result.isLibrary = definition == nullptr && sources_->isStandard(best.getLocation());
  if (storage != Storage::Global)
    result.previous = innermost_;
  if (result.isStatic() && definition != nullptr)
    result.initialisers =
        best.hasInit() ? initialisers(*best.getInit(), *result.type) : std::vector<Initialiser>{};
  if (result.symbol.isWeak || !result.symbol.aliasOf.empty() || (isApart && !best.hasInit()))
    result.initialisers.reset();
  return result;
}

Function& Importer::function(const clang::FunctionDecl& declaration) {
  Function*& slot = functions_[declaration.getCanonicalDecl()];
  if (slot != nullptr)
    return *slot;
  Function& result = *(slot = &unit_->functions.emplace_back());
  const clang::FunctionDecl* definition = declaration.getDefinition();
  const clang::FunctionDecl& latest = *declaration.getMostRecentDecl();
  const clang::FunctionDecl& best = definition != nullptr ? *definition : latest;
  const bool isStandard = llvm::any_of(best.redecls(), [&](const clang::FunctionDecl* other) {
    return !other->isImplicit() && sources_->isStandard(other->getLocation());
  });
  result.name = best.getName();
  result.result = &type(best.getReturnType());
  result.extent = sources_->extent(best.getLocation());
  result.neverReturns = latest.isNoReturn();
  result.writesNothing = latest.hasAttr<clang::ConstAttr>() || latest.hasAttr<clang::PureAttr>();
  result.runsUnasked = latest.hasAttr<clang::ConstructorAttr>();
  result.isIndirect = best.hasAttr<clang::IFuncAttr>();
  const bool isInlineOnly = definition != nullptr && definition->doesThisDeclarationHaveABody() &&
                            definition->isInlined() && definition->isExternallyVisible() &&
                            !definition->isInlineDefinitionExternallyVisible();
  result.symbol = symbolOf(latest, definition == nullptr ? Symbol::Definition::None
                                   : isInlineOnly        ? Symbol::Definition::Inline
                                                         : Symbol::Definition::Strong);
  result.symbol.isKept |=
      result.runsUnasked || latest.hasAttr<clang::DestructorAttr>() || isInterruptHandler(latest);
  const BlockScope scope(*this);
  innermost_ = nullptr;
  for (const clang::ParmVarDecl* source : best.parameters()) {
    Declaration& parameter = variable(*source);
    parameter.function = &result;
    result.parameters.push_back(innermost_ = &parameter);
  }
  if (definition != nullptr && definition->doesThisDeclarationHaveABody()) {
    if (sources_->isStandard(definition->getLocation()))
      pending_.push_back(definition);
    return result;
  }
  result.isLibrary = isStandard || best.getBuiltinID() != 0 || isWellKnown(result.name);
  result.isBuiltIn = best.getBuiltinID() != 0;
  result.isImplicit = best.isImplicit();
  result.role = conventionalRole(result.name);
  if (result.role == Function::Role::Math && !result.isLibrary)
    result.role = Function::Role::Ordinary;
  if (result.isImplicit && !result.isLibrary && result.role == Function::Role::Ordinary)
    unit_->report(Diagnostic::Severity::Warning,
                  "'" + result.name +
                      "' is not declared, and is taken as a function without a body",
                  result.extent);
  return result;
}

void Importer::readContract(const clang::FunctionDecl& declaration) {
  const std::vector<acsl::Comment> comments = sources_->takeCommentsBefore(
      declaration.doesThisDeclarationHaveABody() ? declaration.getBody()->getBeginLoc()
                                                 : declaration.getBeginLoc());
  if (comments.empty())
    return;
  Function& result = function(declaration);
  const BlockScope scope(*this);
  // A prototype may have its own names for the parameters.
  for (unsigned i = 0; i < declaration.getNumParams() && i < result.parameters.size(); ++i) {
    variables_[declaration.getParamDecl(i)] = const_cast<Declaration*>(result.parameters[i]);
    names_.push_back(declaration.getParamDecl(i));
  }
  annotations_.readGlobal(comments, &result);
}

void Importer::define(const clang::FunctionDecl& definition) {
  Function& result = function(definition);
  const auto& body = *llvm::cast<clang::CompoundStmt>(definition.getBody());
  const BlockScope scope(*this);
  function_ = &result;
  names_.assign(definition.param_begin(), definition.param_end());
  innermost_ = result.parameters.empty() ? nullptr : result.parameters.back();
  result.head = sources_->tokens({definition.getBeginLoc(), body.getBeginLoc()});
  result.body = block(body, CType::none());
  function_ = nullptr;
}

const Node* Importer::declare(Declaration& local) {
  local.previous = innermost_;
  innermost_ = &local;
  return unit_->add({.kind = Node::Kind::Declare, .declaration = &local, .extent = local.extent});
}

/// The length of a variable-length array is fixed where its type is written.
void Importer::declareLengths(clang::QualType declared, std::vector<const Node*>& statements) {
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
  addNames(declaration, names_);
  const auto* source = dyn_cast<clang::VarDecl>(&declaration);
  if (source == nullptr || source->hasExternalStorage())
    return;
  declareLengths(source->getType(), statements);
  Declaration& local = variable(*source);
  if (!local.isStatic() && source->hasInit())
    local.initialisers = initialisers(*source->getInit(), *local.type);
  statements.push_back(declare(local));
  if (source->hasAttr<clang::CleanupAttr>())
    statements.push_back(unit_->add(
        {.kind = Node::Kind::Unsupported, .name = "a cleanup function", .extent = local.extent}));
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
    for (unsigned i = 0; i < text->getLength() && i < type.count; ++i)
      result.push_back(
          {offset + i * character.size, &character,
           unit_->cast(character, unit_->constant(CType::integer(), text->getCodeUnit(i), {}))});
  } else if (list == nullptr) {
    result.push_back({offset, &type, expression(value)});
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
