#include "frontend/clang/Importer.h"
#include "frontend/syntax/Conventions.h"

#include <clang/AST/Attr.h>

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

bool isInStandardHeader(const clang::Decl& declaration, Sources& sources) {
  return llvm::any_of(declaration.redecls(), [&](const clang::Decl* other) {
    return !other->isImplicit() && sources.isStandard(other->getLocation());
  });
}

/// The type of a parameter such as `int p[static 4]`, or null.
const clang::ArrayType* staticArrayOf(const clang::VarDecl& variable) {
  const auto* parameter = dyn_cast<clang::ParmVarDecl>(&variable);
  const clang::ArrayType* array =
      parameter != nullptr ? parameter->getOriginalType()->getAsArrayTypeUnsafe() : nullptr;
  return array != nullptr && array->getSizeModifier() == clang::ArraySizeModifier::Static ? array
                                                                                          : nullptr;
}

std::uint64_t leastElementsOf(const clang::VarDecl& variable) {
  const auto* array = llvm::dyn_cast_or_null<clang::ConstantArrayType>(staticArrayOf(variable));
  return array != nullptr ? array->getZExtSize() : 0;
}

/// By `nonnull`, or as in `int p[static 4]`.
bool isNeverNull(const clang::VarDecl& variable) {
  const auto* parameter = dyn_cast<clang::ParmVarDecl>(&variable);
  const auto* function = dyn_cast<clang::FunctionDecl>(variable.getDeclContext());
  if (parameter == nullptr || function == nullptr || !variable.getType()->isPointerType())
    return false;
  return staticArrayOf(variable) != nullptr || parameter->hasAttr<clang::NonNullAttr>() ||
         llvm::any_of(function->specific_attrs<clang::NonNullAttr>(), [&](const auto* attribute) {
           return attribute->isNonNull(parameter->getFunctionScopeIndex());
         });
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
  sources_->ghosts().check(*context_);
  for (const clang::Decl* declaration : context_->getTranslationUnitDecl()->decls())
    if (const auto* record = dyn_cast<clang::RecordDecl>(declaration))
      noteUnion(*record);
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
  linkLabels();
  recogniseHelpers(*unit_);
  if (options_->keepsTokens)
    listOwnNames();
}

/// An assembler label may make a declaration name a `static` of its own file.
void Importer::linkLabels() {
  std::set<std::string> internal;
  std::vector<Symbol*> undefined;
  const auto add = [&](Symbol& symbol) {
    if (symbol.definition == Symbol::Definition::None)
      undefined.push_back(&symbol);
    else if (!symbol.isExternal && !symbol.name.empty())
      internal.insert(symbol.name);
  };
  for (Declaration& variable : unit_->declarations)
    add(variable.symbol);
  for (Function& function : unit_->functions)
    add(function.symbol);
  for (Symbol* symbol : undefined)
    if (internal.contains(symbol->name) && symbol->aliasOf.empty())
      symbol->aliasOf = symbol->name;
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

Declaration& Importer::unnamed(const CType& type, Storage storage, const Extent& extent) {
  return unit_->declarations.emplace_back(
      Declaration{.type = &type, .storage = storage, .extent = extent, .function = function_});
}

Declaration& Importer::variable(const clang::VarDecl& declaration) {
  Declaration*& slot = variables_[declaration.getCanonicalDecl()];
  if (slot != nullptr)
    return *slot;
  const clang::VarDecl* definition = declaration.getDefinition();
  for (const clang::VarDecl* other : declaration.redecls())
    if (definition == nullptr)
      definition = other->getActingDefinition();
  if (declaration.getStorageClass() == clang::SC_Register && !declaration.isLocalVarDeclOrParm())
    definition = nullptr;
  const clang::VarDecl& best =
      definition != nullptr ? *definition : *declaration.getMostRecentDecl();
  const Storage storage = isa<clang::ParmVarDecl>(best) ? Storage::Parameter
                          : best.hasLocalStorage()      ? Storage::Local
                          : best.isStaticLocal()        ? Storage::StaticLocal
                                                        : Storage::Global;
  Declaration& result = unnamed(typeOfObject(best, definition != nullptr), storage,
                                sources_->extent(best.getLocation()));
  slot = &result;
  result.name = best.getName();
  result.tokens = sources_->tokens(best.getSourceRange());
  if (result.isStatic())
    result.symbol = symbolOf(*best.getMostRecentDecl(),
                             definition == nullptr ? Symbol::Definition::None
                             : best.isThisDeclarationADefinition() == clang::VarDecl::Definition
                                 ? Symbol::Definition::Strong
                                 : Symbol::Definition::Tentative);
  if (storage != Storage::Global && !best.hasAttr<clang::AsmLabelAttr>())
    result.symbol.name.clear();
  result.symbol.isExternal &= storage == Storage::Global;
  result.symbol.isGhost = sources_->ghosts().contains(best.getLocation());
  const bool isApart = hasOwnSection(*best.getMostRecentDecl());
  result.symbol.isKept |= isApart;
  result.isLibrary = definition == nullptr && storage == Storage::Global &&
                     (isInStandardHeader(best, *sources_) || isLibraryVariable(result.name) ||
                      best.getStorageClass() == clang::SC_Register);
  result.isNeverNull = isNeverNull(best);
  result.leastElements = leastElementsOf(best);
  result.hasVariableLength = staticArrayOf(best) != nullptr && result.leastElements == 0;
  if (storage != Storage::Global)
    result.previous = innermost_;
  if (result.isStatic() && definition != nullptr)
    result.initialisers = best.hasInit() ? staticInitialisers(*best.getInit(), *result.type)
                                         : std::vector<Initialiser>{};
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
  result.name = best.getName();
  result.result = &type(best.getReturnType());
  result.extent = sources_->extent(best.getLocation());
  result.neverReturns = latest.isNoReturn();
  result.writesNothing = latest.hasAttr<clang::ConstAttr>() || latest.hasAttr<clang::PureAttr>();
  result.runsUnasked = latest.hasAttr<clang::ConstructorAttr>();
  result.returnsTwice = latest.hasAttr<clang::ReturnsTwiceAttr>();
  result.mayBeHook = !latest.isReferenced() && isHookName(result.name);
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
  // With an assembler label of the program's own, its name says nothing of what it does.
  if (const auto* label = latest.getAttr<clang::AsmLabelAttr>();
      label != nullptr && !sources_->isStandard(label->getLocation()) &&
      !("_" + result.symbol.name).ends_with("_" + result.name))
    return result;
  result.isLibrary =
      isInStandardHeader(best, *sources_) || best.getBuiltinID() != 0 || isWellKnown(result.name);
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
  std::vector<const Node*> items;
  for (const clang::ParmVarDecl* parameter : definition.parameters())
    if (const Node* effects = effectsOfType(parameter->getOriginalType()))
      items.push_back(effects);
  items.push_back(block(body, CType::none()));
  result.body = items.size() == 1 ? items[0] : add(body, {.children = items});
  function_ = nullptr;
  earlierLabels_.clear();
}

} // namespace invgen::frontend
